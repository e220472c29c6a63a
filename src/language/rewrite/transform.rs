//! The textbook's transformations (Aho, Lam, Sethi and Ullman, section 4.3). Each keeps the language.

use pathfinding::prelude::bfs_reach;
use rustc_hash::FxHashSet;

use crate::grammar::{Nonterminal, Symbol, WrittenRule};
use crate::language::budget::{Budget, Spent};
use crate::language::rules::{Body, Rules};

/// What one step of a rewrite did. Nonterminals are given by name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    DroppedUseless,
    RemovedEpsilon,
    /// Nonterminals that derive one another became one.
    MergedCycle {
        kept: String,
    },
    /// Where a rule of `head` started with `leading`, the right sides of `leading` took its place.
    Substituted {
        head: String,
        leading: String,
    },
    RemovedLeftRecursion {
        head: String,
    },
    Factored {
        head: String,
    },
    /// Each level of precedence got a nonterminal.
    Layered {
        head: String,
    },
}

pub(in crate::language) struct Rewriter {
    pub rules: Rules,
    /// Each change with the rules that it wrote, if they are being kept.
    pub steps: Option<Vec<(Change, Vec<WrittenRule>)>>,
    /// In symbols written.
    budget: Budget,
}

impl Rewriter {
    /// Substitution and the removal of ε can each make a grammar exponentially larger.
    const BUDGET: usize = 20_000;

    pub fn new(rules: Rules) -> Self {
        Self { rules, steps: None, budget: Budget::of(Self::BUDGET) }
    }

    pub fn showing_steps(rules: Rules) -> Self {
        Self { steps: Some(Vec::new()), ..Self::new(rules) }
    }

    /// `heads` are the nonterminals whose rules the change wrote.
    pub(super) fn record(&mut self, change: Change, heads: &[Nonterminal]) {
        if let Some(steps) = &mut self.steps {
            steps.push((change, self.rules.written(heads)));
        }
    }

    fn record_all(&mut self, change: Change) {
        self.record(change, &self.rules.order.clone());
    }

    pub(super) fn name(&self, nonterminal: Nonterminal) -> String {
        self.rules.name(nonterminal.into()).to_owned()
    }

    fn set(&mut self, head: Nonterminal, bodies: Vec<Body>) -> Result<(), Spent> {
        self.budget.spend(bodies.iter().map(|body| 1 + body.len()).sum())?;
        self.rules.set(head, bodies);
        Ok(())
    }

    pub fn drop_useless(&mut self) {
        if self.rules.trim() {
            self.record_all(Change::DroppedUseless);
        }
    }

    /// Leaves no ε-rule but that of a start symbol which is on no right side.
    pub fn remove_epsilon(&mut self) -> Result<(), Spent> {
        let start = self.rules.start();
        if self.rules.iter().all(|(_, body)| !body.is_empty()) {
            return Ok(());
        }
        if self.exclude_empty_string()? {
            if self.rules.iter().any(|(_, body)| body.contains(&start.into())) {
                let added = self.rules.add(format!("{}0", self.name(start)), 0);
                self.rules.set(added, [vec![start.into()]]);
            }
            let start = self.rules.start();
            self.rules.bodies[start.index()].push(Body::new());
        }
        self.record_all(Change::RemovedEpsilon);
        Ok(())
    }

    /// Makes every nonterminal derive what it did but for ε, and tells whether the language had ε.
    pub fn exclude_empty_string(&mut self) -> Result<bool, Spent> {
        let nullable = self.rules.nullable();
        for head in self.rules.order.clone() {
            let mut bodies = Vec::new();
            for body in self.rules.of_head(head) {
                let mut variants = vec![Body::new()];
                for &symbol in body {
                    let may_go = symbol.nonterminal().is_some_and(|each| nullable[each.index()]);
                    let without = if may_go { variants.clone() } else { Vec::new() };
                    self.budget.spend(variants.len())?;
                    variants.iter_mut().for_each(|variant| variant.push(symbol));
                    variants.extend(without);
                }
                bodies.extend(variants.into_iter().filter(|body| !body.is_empty() && *body != [head.into()]));
            }
            self.rules.set(head, bodies);
        }
        self.rules.trim();
        Ok(nullable[self.rules.start().index()])
    }

    /// The nonterminals that `head` leads to by steps from a head to the first symbol of a body that `counts`.
    fn leading(
        &mut self,
        head: Nonterminal,
        counts: fn(&Body) -> bool,
    ) -> Result<FxHashSet<Nonterminal>, Spent> {
        let firsts = |&head: &Nonterminal| {
            let bodies = self.rules.of_head(head).iter().filter(move |body| counts(body));
            bodies.filter_map(|body| body.first()?.nonterminal())
        };
        let reached: FxHashSet<Nonterminal> = bfs_reach(head, firsts).collect();
        self.budget.spend(reached.len() / 4)?;
        Ok(reached)
    }

    /// Merges the nonterminals on each cycle of rules `A -> B`.
    pub fn merge_cycles(&mut self) -> Result<(), Spent> {
        let is_unit: fn(&Body) -> bool = |body| body.len() == 1;
        for head in self.rules.order.clone() {
            let below = self.leading(head, is_unit)?;
            let mut cycle = Vec::new();
            for other in self.rules.order.clone() {
                if other != head && below.contains(&other) && self.leading(other, is_unit)?.contains(&head) {
                    cycle.push(Symbol::from(other));
                }
            }
            if cycle.is_empty() {
                continue;
            }
            self.rules.replace(|symbol| if cycle.contains(&symbol) { head.into() } else { symbol });
            let members = std::iter::once(head).chain(cycle.iter().filter_map(|each| each.nonterminal()));
            let bodies = members.flat_map(|member| self.rules.of_head(member));
            self.set(head, bodies.filter(|body| **body != [head.into()]).cloned().collect())?;
            self.rules.trim();
            self.record_all(Change::MergedCycle { kept: self.name(head) });
        }
        Ok(())
    }

    /// Paull's algorithm. It is sure to leave no left recursion only in a grammar with no cycle and no ε-rule.
    pub fn remove_left_recursion(&mut self) -> Result<(), Spent> {
        let order = self.rules.order.clone();
        for (index, &head) in order.iter().enumerate() {
            for &earlier in &order[..index] {
                let starts_a_rule =
                    self.rules.of_head(head).iter().any(|body| body.first() == Some(&earlier.into()));
                if starts_a_rule && self.leading(earlier, |_| true)?.contains(&head) {
                    self.substitute(head, earlier)?;
                }
            }
            self.remove_direct_left_recursion(head)?;
        }
        Ok(())
    }

    /// Turns each `head -> leading γ` into `head -> δ γ` for every `leading -> δ`.
    pub fn substitute(&mut self, head: Nonterminal, leading: Nonterminal) -> Result<(), Spent> {
        let mut bodies = Vec::new();
        for body in self.rules.of_head(head) {
            match body.strip_prefix(&[leading.into()]) {
                Some(rest) => {
                    self.budget.spend(self.rules.of_head(leading).len())?;
                    bodies.extend(self.rules.of_head(leading).iter().map(|first| [first, rest].concat()));
                }
                None => bodies.push(body.clone()),
            }
        }
        self.set(head, bodies)?;
        self.record(Change::Substituted { head: self.name(head), leading: self.name(leading) }, &[head]);
        Ok(())
    }

    /// Turns `A -> A α | β` into `A -> β A'` and `A' -> α A' | ε`.
    fn remove_direct_left_recursion(&mut self, head: Nonterminal) -> Result<(), Spent> {
        let (recursive, others): (Vec<Body>, Vec<Body>) =
            self.rules.of_head(head).iter().cloned().partition(|body| body.first() == Some(&head.into()));
        if recursive.is_empty() {
            return Ok(());
        }
        let repeated: Vec<&[Symbol]> =
            recursive.iter().map(|body| &body[1..]).filter(|rest| !rest.is_empty()).collect();
        let mut written = vec![head];
        if repeated.is_empty() {
            self.set(head, others)?;
        } else {
            let tail = self.rules.add_after(head);
            let with_tail = |body: &[Symbol]| [body, &[tail.into()]].concat();
            self.set(head, others.iter().map(|body| with_tail(body)).collect())?;
            self.set(tail, repeated.into_iter().map(with_tail).chain([Body::new()]).collect())?;
            written.push(tail);
        }
        self.record(Change::RemovedLeftRecursion { head: self.name(head) }, &written);
        Ok(())
    }

    /// Turns `A -> α β | α γ` into `A -> α A'` and `A' -> β | γ`, until no two rules start alike.
    pub fn left_factor(&mut self) -> Result<(), Spent> {
        let mut index = 0;
        while let Some(&head) = self.rules.order.get(index) {
            let bodies = self.rules.of_head(head).to_vec();
            let mut firsts = FxHashSet::default();
            let Some(&first) =
                bodies.iter().filter_map(|body| body.first()).find(|&first| !firsts.insert(first))
            else {
                index += 1;
                continue;
            };
            let alike: Vec<&Body> = bodies.iter().filter(|body| body.first() == Some(&first)).collect();
            let is_shared = |&at: &usize| alike.iter().all(|body| body.get(at) == alike[0].get(at));
            let shared = (0..alike[0].len()).take_while(is_shared).count();
            let tail = self.rules.add_after(head);
            let factored = [&alike[0][..shared], &[tail.into()]].concat();
            let kept = bodies.iter().map(|body| if body.first() == Some(&first) { &factored } else { body });
            self.set(head, kept.cloned().collect())?;
            self.set(tail, alike.iter().map(|body| body[shared..].to_vec()).collect())?;
            self.record(Change::Factored { head: self.name(head) }, &[head, tail]);
        }
        Ok(())
    }
}
