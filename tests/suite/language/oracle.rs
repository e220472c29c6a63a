//! Grammars as plain lists of rules: their sentences by enumeration, and rewrites that keep or damage them.
//! A name that starts with a capital is a nonterminal.

use std::collections::{BTreeMap, BTreeSet};

use crate::random::{self, Random, Shape};

pub type Words = Vec<String>;

#[derive(Clone, Debug, PartialEq)]
pub struct Rules(pub Vec<(String, Words)>);

pub fn is_nonterminal(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

pub fn words(text: &str) -> Words {
    text.split_whitespace().filter(|word| *word != "ε").map(str::to_owned).collect()
}

pub fn spelt(words: &[String]) -> String {
    if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
}

impl Rules {
    pub fn parse(text: &str) -> Self {
        let lines = text.lines().filter_map(|line| line.split_once("->"));
        Self(
            lines
                .flat_map(|(head, right)| right.split('|').map(|body| (head.trim().to_owned(), words(body))))
                .collect(),
        )
    }

    pub fn random(seed: u64) -> Self {
        Self::parse(&random::grammar(seed, Shape::Reduced))
    }

    /// The start symbol's rules come first, and each head's stand together.
    pub fn text(&self) -> String {
        let line = |head: &String| {
            format!(
                "{head} -> {}\n",
                self.bodies(head).iter().map(|body| spelt(body)).collect::<Vec<_>>().join(" | ")
            )
        };
        self.heads().iter().map(line).collect()
    }

    pub fn heads(&self) -> Words {
        let mut seen = BTreeSet::new();
        self.0.iter().map(|rule| rule.0.clone()).filter(|head| seen.insert(head.clone())).collect()
    }

    pub fn bodies(&self, head: &str) -> Vec<Words> {
        self.0.iter().filter(|rule| rule.0 == head).map(|rule| rule.1.clone()).collect()
    }

    /// Every sentence of at most `longest` tokens, as a least fixed point. Strings are kept as bytes for speed.
    pub fn sentences(&self, longest: usize) -> BTreeSet<Words> {
        let terminals = self.terminals();
        let mut derived: BTreeMap<&str, BTreeSet<Vec<u8>>> = BTreeMap::new();
        derived.extend(
            terminals.iter().zip(0..).map(|(name, byte)| (name.as_str(), BTreeSet::from([vec![byte]]))),
        );
        let mut grows = true;
        while std::mem::take(&mut grows) {
            for (head, body) in &self.0 {
                let mut strings = BTreeSet::from([Vec::new()]);
                for symbol in body {
                    let mut ends: Vec<&Vec<u8>> =
                        derived.get(symbol.as_str()).into_iter().flatten().collect();
                    ends.sort_by_key(|end| end.len());
                    let ends = &ends;
                    let longer = strings.iter().flat_map(|start: &Vec<u8>| {
                        ends.iter()
                            .take_while(|end| start.len() + end.len() <= longest)
                            .map(|end| [&start[..], end].concat())
                    });
                    strings = longer.collect();
                }
                strings
                    .into_iter()
                    .for_each(|string| grows |= derived.entry(head).or_default().insert(string));
            }
        }
        let named =
            |string: &Vec<u8>| string.iter().map(|&byte| terminals[usize::from(byte)].clone()).collect();
        derived.get(self.0[0].0.as_str()).into_iter().flatten().map(named).collect()
    }

    /// Whether the sentence is derived: the least set of spans of it that each symbol derives.
    pub fn derives(&self, sentence: &[String]) -> bool {
        let mut spans: BTreeSet<(&str, usize, usize)> =
            sentence.iter().zip(0..).map(|(token, at)| (token.as_str(), at, at + 1)).collect();
        let mut grows = true;
        while std::mem::take(&mut grows) {
            for ((head, body), from) in
                self.0.iter().flat_map(|rule| (0..=sentence.len()).rev().map(move |from| (rule, from)))
            {
                let step = |ends: BTreeSet<usize>, symbol: &String| {
                    ends.into_iter()
                        .flat_map(|at| spans.range((symbol.as_str(), at, 0)..(symbol.as_str(), at + 1, 0)))
                        .map(|span| span.2)
                        .collect()
                };
                let ends = body.iter().fold(BTreeSet::from([from]), step);
                ends.into_iter().for_each(|end| grows |= spans.insert((head, from, end)));
            }
        }
        spans.contains(&(self.0[0].0.as_str(), 0, sentence.len()))
    }

    pub fn terminals(&self) -> Words {
        let names: BTreeSet<&String> =
            self.0.iter().flat_map(|rule| &rule.1).filter(|name| !is_nonterminal(name)).collect();
        names.into_iter().cloned().collect()
    }

    fn new_name(&self) -> String {
        (1..).map(|number| format!("N{number}")).find(|name| !self.heads().contains(name)).unwrap()
    }

    /// Gives `head` these rules in the place of its own.
    fn set(&mut self, head: &str, bodies: impl IntoIterator<Item = Words>) {
        let at = self.0.iter().position(|rule| rule.0 == head).unwrap_or(self.0.len());
        self.0.retain(|rule| rule.0 != head);
        self.0.splice(at..at, bodies.into_iter().map(|body| (head.to_owned(), body)));
    }

    /// One of the textbook's transformations, at a random place. Each keeps the language.
    pub fn rewrite(&mut self, random: &mut Random) {
        let (head, body) = random.pick(&self.0).clone();
        let (bodies, new) = (self.bodies(&head), self.new_name());
        let others = || bodies.iter().filter(|other| **other != body).cloned();
        let with_new = |body: &[String]| [body, std::slice::from_ref(&new)].concat();
        let at = random.below(body.len().max(1));
        match random.below(4) {
            // Substitute for a nonterminal.
            0 if body.get(at).is_some_and(|name| is_nonterminal(name)) => {
                let expanded = self
                    .bodies(&body[at])
                    .into_iter()
                    .map(|inner| [&body[..at], &inner, &body[at + 1..]].concat());
                self.set(&head, others().chain(expanded));
            }
            // Remove direct left recursion.
            1 => {
                let (recursive, plain): (Vec<_>, Vec<_>) =
                    bodies.iter().partition(|body| body.first() == Some(&head));
                self.set(&head, plain.iter().map(|body| with_new(body)));
                self.set(&new, recursive.iter().map(|body| with_new(&body[1..])).chain([Vec::new()]));
            }
            // Left-factor.
            2 if !body.is_empty() => {
                let (alike, rest): (Vec<_>, Vec<_>) =
                    bodies.iter().cloned().partition(|other| other.first() == body.first());
                self.set(&head, rest.into_iter().chain([with_new(&body[..1])]));
                self.set(&new, alike.iter().map(|body| body[1..].to_vec()));
            }
            // Name the end of a right side.
            _ => {
                self.set(&head, others().chain([with_new(&body[..at])]));
                self.set(&new, [body[at..].to_vec()]);
            }
        }
    }

    /// One slip: a rule or a symbol dropped, added, replaced or moved. The language may well stay.
    pub fn damage(&mut self, random: &mut Random) {
        let symbol = random.pick(&[self.heads(), self.terminals()].concat()).clone();
        let index = random.below(self.0.len());
        let (head, mut body) = self.0[index].clone();
        let at = random.below(body.len().max(1));
        match random.below(6) {
            0 if self.bodies(&head).len() > 1 => {
                let mut bodies = self.bodies(&head);
                bodies.retain(|other| *other != body);
                return self.set(&head, if bodies.is_empty() { vec![body] } else { bodies });
            }
            1 => return self.0.push((head, vec![symbol])),
            2 if !body.is_empty() => _ = body.remove(at),
            3 if !body.is_empty() => body[at] = symbol,
            4 if at > 0 => body.swap(at - 1, at),
            _ => body.insert(at, symbol),
        }
        self.0[index].1 = body;
    }

    /// A random parse tree of at most this depth, if the choices happen to end by then.
    pub fn tree(&self, symbol: &str, depth: usize, random: &mut Random) -> Option<Tree> {
        let mut children = Vec::new();
        if is_nonterminal(symbol) {
            for child in random.pick(&self.bodies(symbol)).clone() {
                children.push(self.tree(&child, depth.checked_sub(1)?, random)?);
            }
        }
        Some(Tree { label: symbol.to_owned(), children })
    }

    pub fn is_parse_tree(&self, tree: &Tree) -> bool {
        let body = tree.children.iter().map(|child| child.label.clone()).collect();
        let is_rule = self.0.contains(&(tree.label.clone(), body));
        (is_rule || (!is_nonterminal(&tree.label) && tree.children.is_empty()))
            && tree.children.iter().all(|child| self.is_parse_tree(child))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    pub label: String,
    pub children: Vec<Self>,
}

impl Tree {
    pub fn leaves(&self) -> Words {
        if is_nonterminal(&self.label) {
            self.children.iter().flat_map(Self::leaves).collect()
        } else {
            vec![self.label.clone()]
        }
    }

    pub fn brackets(&self) -> String {
        let children: Words = self.children.iter().map(Self::brackets).collect();
        if is_nonterminal(&self.label) {
            format!("[{} {}]", self.label, spelt(&children))
        } else {
            self.label.clone()
        }
    }

    pub fn outline(&self, depth: usize) -> String {
        let below: String = self.children.iter().map(|child| child.outline(depth + 1)).collect();
        format!("{}{}\n{below}", "  ".repeat(depth), self.label)
    }

    /// The forms of its leftmost or rightmost derivation.
    pub fn forms(&self, is_leftmost: bool) -> Vec<String> {
        let (mut form, mut forms) = (vec![self], Vec::new());
        loop {
            forms.push(spelt(&form.iter().map(|node| node.label.clone()).collect::<Words>()));
            let mut inner = (0..form.len()).filter(|&at| is_nonterminal(&form[at].label));
            let Some(at) = (if is_leftmost { inner.next() } else { inner.next_back() }) else { return forms };
            let node = form[at];
            form.splice(at..=at, &node.children);
        }
    }

    /// Relabels a node at random.
    pub fn damage(&mut self, rules: &Rules, random: &mut Random) {
        match random.below(self.children.len() + 1).checked_sub(1) {
            Some(child) => self.children[child].damage(rules, random),
            None if is_nonterminal(&self.label) => self.label = random.pick(&rules.heads()).clone(),
            None => self.label = random.pick(&rules.terminals()).clone(),
        }
    }
}
