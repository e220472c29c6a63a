//! CLOSURE, computed per nonterminal: all the rules of one nonterminal join a state together and
//! share their lookaheads, so the work does not grow with the number of rules.

use super::Method;
use crate::grammar::{First, Grammar, Item, Nonterminal, Symbol, TerminalSet};

/// Reusable scratch space for closing many kernels of one grammar.
pub(super) struct Closer<'g> {
    grammar: &'g Grammar,
    method: Method,
    /// For each `A`: every `B` with a rule `A -> B β`, and FIRST of all those β. Filled on first use.
    left_corners: Vec<Option<Vec<(Nonterminal, First)>>>,
    lookaheads: Vec<TerminalSet>,
    is_added: Vec<bool>,
    added: Vec<Nonterminal>,
    pending: Vec<Nonterminal>,
}

impl<'g> Closer<'g> {
    pub fn new(grammar: &'g Grammar, method: Method) -> Self {
        let count = grammar.nonterminals().len();
        Self {
            grammar,
            method,
            left_corners: vec![None; count],
            lookaheads: vec![TerminalSet::default(); count],
            is_added: vec![false; count],
            added: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// Closes `kernel`. With empty lookaheads in the kernel and `track` off, only the cores are found.
    pub fn close<'k>(&mut self, kernel: impl Iterator<Item = (Item, &'k TerminalSet)>, track: bool) {
        self.start(kernel, track);
        self.finish(track);
    }

    /// Adds only the nonterminals that stand after a dot in `kernel`. They decide all the rest.
    pub fn start<'k>(&mut self, kernel: impl Iterator<Item = (Item, &'k TerminalSet)>, track: bool) {
        self.pending.clear();
        for nonterminal in self.added.drain(..) {
            self.is_added[nonterminal.index()] = false;
            self.lookaheads[nonterminal.index()].clear();
        }
        for (item, lookaheads) in kernel {
            if let Some(Symbol::Nonterminal(next)) = self.grammar.after_dot(item) {
                self.add(next, self.grammar.first_of_rest(item.advanced()), track.then_some(lookaheads));
            }
        }
    }

    /// Adds the rest of the closure that was started.
    pub fn finish(&mut self, track: bool) {
        let mut done = 0;
        while let Some(&head) = self.pending.get(done) {
            done += 1;
            let corners =
                self.left_corners[head.index()].take().unwrap_or_else(|| left_corners(self.grammar, head));
            let inherited = self.lookaheads[head.index()].clone();
            for (corner, beta) in &corners {
                self.add(*corner, beta, track.then_some(&inherited));
            }
            self.left_corners[head.index()] = Some(corners);
        }
    }

    /// `[A -> α . B β, a]` adds `[B -> . γ, b]` for each `b` in FIRST(β a), so none if that is empty.
    fn add(&mut self, nonterminal: Nonterminal, beta: &First, inherited: Option<&TerminalSet>) {
        if self.method.has_lookaheads() && beta.is_dead_end() {
            return;
        }
        let mut grew = !std::mem::replace(&mut self.is_added[nonterminal.index()], true);
        if grew {
            self.added.push(nonterminal);
        }
        if let Some(inherited) = inherited {
            let lookaheads = &mut self.lookaheads[nonterminal.index()];
            grew |= lookaheads.absorb(&beta.terminals);
            grew |= beta.nullable && lookaheads.absorb(inherited);
        }
        if grew {
            self.pending.push(nonterminal);
        }
    }

    /// The nonterminals whose rules the last closure added, each with its lookaheads.
    pub fn added(&self) -> impl Iterator<Item = (Nonterminal, &TerminalSet)> {
        self.added.iter().map(|&nonterminal| (nonterminal, &self.lookaheads[nonterminal.index()]))
    }
}

fn left_corners(grammar: &Grammar, head: Nonterminal) -> Vec<(Nonterminal, First)> {
    let mut corners: Vec<(Nonterminal, First)> = Vec::new();
    for &rule in grammar.rules_of(head) {
        let item = grammar.item(rule, 0);
        let Some(Symbol::Nonterminal(corner)) = grammar.after_dot(item) else { continue };
        let beta = grammar.first_of_rest(item.advanced());
        match corners.iter_mut().find(|(known, _)| *known == corner) {
            Some((_, first)) => {
                first.terminals.absorb(&beta.terminals);
                first.nullable |= beta.nullable;
            }
            None => corners.push((corner, beta.clone())),
        }
    }
    corners
}
