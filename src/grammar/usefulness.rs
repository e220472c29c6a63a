//! What makes a grammar unsound for an exercise: symbols that cannot be reached, and cycles.

use pathfinding::prelude::{bfs, bfs_loop, bfs_reach};

use super::{Grammar, Nonterminal, RuleId, Symbol};

impl Grammar {
    /// The nonterminals that no derivation from the start symbol mentions.
    pub fn unreachable(&self) -> Vec<Nonterminal> {
        let mut reached = vec![false; self.nonterminals().len()];
        let used = |&head: &Nonterminal| self.used_by(head, |_, _| true).map(|(_, used)| used);
        bfs_reach(self.start(), used).for_each(|nonterminal| reached[nonterminal.index()] = true);
        self.nonterminals().filter(|nonterminal| !reached[nonterminal.index()]).collect()
    }

    /// Whether some `A` derives `α A β` in one step or more, where `fits` holds of the symbols before
    /// and after the nonterminal in each step.
    pub fn recurses(&self, fits: impl Fn(&[Symbol], &[Symbol]) -> bool + Copy) -> bool {
        self.nonterminals().any(|start| self.recursion(start, fits).is_some())
    }

    /// The fewest rules of a derivation `A =>+ A α` that begins with `rule`. The recursion may be direct,
    /// indirect or behind nullable symbols.
    pub fn left_recursion(&self, rule: RuleId) -> Option<Vec<RuleId>> {
        let head = self.rule(rule).head;
        let corners = |rule: RuleId| {
            let body = &self.rule(rule).body;
            let vanishing = body.iter().take_while(|&&symbol| self.vanishes(&[symbol])).count();
            body.iter().take(vanishing + 1).filter_map(|symbol| symbol.nonterminal())
        };
        let mut is_opened = vec![false; self.nonterminals().len()];
        let next = |&rule: &RuleId| -> Vec<RuleId> {
            let new = corners(rule).filter(|corner| !std::mem::replace(&mut is_opened[corner.index()], true));
            new.flat_map(|corner| self.rules_of(corner)).copied().collect()
        };
        bfs(&rule, next, |&rule| corners(rule).any(|corner| corner == head))
    }

    /// The rules of derivations `A =>+ A`, enough to name every nonterminal that has one.
    pub fn cycles(&self) -> Vec<Vec<RuleId>> {
        let alone = |before: &[Symbol], after: &[Symbol]| self.vanishes(before) && self.vanishes(after);
        // What no remaining nonterminal leads to is on no cycle. That spares a long chain its searches.
        let mut uses = vec![0; self.nonterminals().len()];
        self.nonterminals()
            .flat_map(|head| self.used_by(head, alone))
            .for_each(|(_, used)| uses[used.index()] += 1);
        let mut unused: Vec<Nonterminal> =
            self.nonterminals().filter(|each| uses[each.index()] == 0).collect();
        while let Some(head) = unused.pop() {
            for (_, used) in self.used_by(head, alone) {
                uses[used.index()] -= 1;
                unused.extend((uses[used.index()] == 0).then_some(used));
            }
        }
        let mut covered: Vec<bool> = uses.iter().map(|&count| count == 0).collect();
        let mut cycles = Vec::new();
        for start in self.nonterminals() {
            if !covered[start.index()]
                && let Some(cycle) = self.recursion(start, alone)
            {
                cycle.iter().for_each(|&rule| covered[self.rule(rule).head.index()] = true);
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// Whether the symbols derive ε.
    pub fn vanishes(&self, symbols: &[Symbol]) -> bool {
        symbols
            .iter()
            .all(|symbol| symbol.nonterminal().is_some_and(|each| self.firsts()[each.index()].nullable))
    }

    /// The fewest rules that lead from `start` back to it.
    fn recursion(
        &self,
        start: Nonterminal,
        fits: impl Fn(&[Symbol], &[Symbol]) -> bool + Copy,
    ) -> Option<Vec<RuleId>> {
        let path = bfs_loop(&start, |&head| self.used_by(head, fits).map(|(_, used)| used))?;
        let rule =
            |step: &[Nonterminal]| Some(self.used_by(step[0], fits).find(|&(_, used)| used == step[1])?.0);
        path.windows(2).map(rule).collect()
    }

    fn used_by(
        &self,
        head: Nonterminal,
        fits: impl Fn(&[Symbol], &[Symbol]) -> bool + Copy,
    ) -> impl Iterator<Item = (RuleId, Nonterminal)> {
        self.rules_of(head).iter().flat_map(move |&rule| {
            let body = &self.rule(rule).body;
            let used = (0..body.len()).filter_map(|at| Some((at, body[at].nonterminal()?)));
            used.filter(move |&(at, _)| fits(&body[..at], &body[at + 1..])).map(move |(_, used)| (rule, used))
        })
    }
}
