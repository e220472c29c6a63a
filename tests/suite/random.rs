//! Seeded random grammars. The library's unit tests include this file too, so it stands alone.

#![allow(dead_code, reason = "each of the two test binaries uses a part")]

/// SplitMix64: the same numbers on every platform.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// May have unreachable and unproductive symbols, and duplicate rules.
    Any,
    /// Every symbol is reachable and productive, and no rule is repeated.
    Reduced,
}

pub type Rule = (&'static str, Vec<&'static str>);

/// A grammar as text, one rule a line. Either shape may have ε-rules, cycles and conflicts.
pub fn grammar(seed: u64, shape: Shape) -> String {
    let line = |(head, body): &Rule| {
        format!("{head} -> {}\n", if body.is_empty() { "ε".to_owned() } else { body.join(" ") })
    };
    rules(seed, shape).iter().map(line).collect()
}

/// The rules of [`grammar`]: up to five of the nonterminals `S A B C D` and four of the terminals `a b c d`.
pub fn rules(seed: u64, shape: Shape) -> Vec<Rule> {
    let mut random = Random::new(seed);
    let heads = &["S", "A", "B", "C", "D"][..1 + random.below(5)];
    let terminals = &["a", "b", "c", "d"][..1 + random.below(4)];
    loop {
        let mut rules = Vec::new();
        for &head in heads {
            for _ in 0..*random.pick(&[1, 2, 2, 3]) {
                let length = *random.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4]);
                let symbol = |_| {
                    let pool = *random.pick(&[heads, terminals]);
                    *random.pick(pool)
                };
                rules.push((head, (0..length).map(symbol).collect()));
            }
        }
        if shape == Shape::Any || is_reduced(&rules, heads) {
            return rules;
        }
    }
}

fn is_reduced(rules: &[Rule], heads: &[&str]) -> bool {
    let (mut productive, mut reachable) = (Vec::new(), vec!["S"]);
    for _ in heads {
        for (head, body) in rules {
            if body.iter().all(|symbol| !heads.contains(symbol) || productive.contains(symbol)) {
                productive.push(head);
            }
            if reachable.contains(head) {
                reachable.extend(body);
            }
        }
    }
    heads.iter().all(|head| productive.contains(head) && reachable.contains(head))
        && (0..rules.len()).all(|index| !rules[..index].contains(&rules[index]))
}
