//! The shortest strings of terminals that symbols derive, for examples and witnesses.

use super::{Grammar, Item, RuleId, Symbol, Terminal};

/// An example longer than this would teach nothing, and lengths can grow exponentially.
const LONGEST_EXAMPLE: usize = 500;

/// For each nonterminal that derives anything: the length and first rule of its shortest yield.
#[derive(Clone, Debug)]
pub(crate) struct Shortest(Vec<Option<(usize, RuleId)>>);

/// For each nonterminal: its shortest yield that starts with one given terminal, as a length and
/// the item whose dot stands before the symbol that supplies the terminal.
#[derive(Clone, Debug)]
pub(crate) struct Starting {
    terminal: Terminal,
    best: Vec<Option<(usize, Item)>>,
}

impl Shortest {
    pub fn of(grammar: &Grammar) -> Self {
        let mut shortest = Self(vec![None; grammar.nonterminals().len()]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in grammar.rules() {
                let head = grammar.rule(rule).head.index();
                let Some(length) = shortest.length(&grammar.rule(rule).body) else { continue };
                if shortest.0[head].is_none_or(|(known, _)| length < known) {
                    shortest.0[head] = Some((length, rule));
                    changed = true;
                }
            }
        }
        shortest
    }

    /// `None` when the symbols derive no string of terminals.
    pub fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0usize, |sum, symbol| match symbol {
            Symbol::Terminal(_) => Some(sum.saturating_add(1)),
            Symbol::Nonterminal(nonterminal) => Some(sum.saturating_add(self.0[nonterminal.index()]?.0)),
        })
    }

    /// A shortest string that `symbols` derive, if there is one of a sensible length.
    pub fn yield_of(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        self.length(symbols).filter(|&length| length <= LONGEST_EXAMPLE)?;
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        let mut terminals = Vec::new();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => terminals.push(terminal),
                Symbol::Nonterminal(nonterminal) => match self.0[nonterminal.index()]? {
                    (0, _) => {}
                    (_, rule) => pending.extend(grammar.rule(rule).body.iter().rev()),
                },
            }
        }
        Some(terminals)
    }

    pub fn starting(&self, grammar: &Grammar, terminal: Terminal) -> Starting {
        let mut starting = Starting { terminal, best: vec![None; self.0.len()] };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in grammar.rules() {
                let head = grammar.rule(rule).head.index();
                let Some(found) = starting.supplier(grammar, self, grammar.item(rule, 0)) else { continue };
                if starting.best[head].is_none_or(|(known, _)| found.0 < known) {
                    starting.best[head] = Some(found);
                    changed = true;
                }
            }
        }
        starting
    }
}

impl Starting {
    /// The cheapest way for the rest of `item` to start with the terminal: the yield's length, and
    /// the later item whose next symbol supplies the terminal once those before it have vanished.
    pub fn supplier(&self, grammar: &Grammar, shortest: &Shortest, mut item: Item) -> Option<(usize, Item)> {
        let mut best: Option<(usize, Item)> = None;
        while let Some(symbol) = grammar.after_dot(item) {
            let own = match symbol {
                Symbol::Terminal(terminal) => (terminal == self.terminal).then_some(1),
                Symbol::Nonterminal(nonterminal) => self.best[nonterminal.index()].map(|(length, _)| length),
            };
            let total =
                own.and_then(|own| Some(own.saturating_add(shortest.length(grammar.rest(item.advanced()))?)));
            best = best.into_iter().chain(total.map(|total| (total, item))).min();
            if shortest.length(&[symbol]) != Some(0) {
                break;
            }
            item = item.advanced();
        }
        best
    }

    /// What the rest of `item` derives on its way to that yield: a string that starts with the terminal.
    pub fn expand(&self, grammar: &Grammar, shortest: &Shortest, item: Item) -> Option<Vec<Symbol>> {
        let mut item = self.supplier(grammar, shortest, item)?.1;
        let mut tails = vec![grammar.rest(item.advanced())];
        while let Symbol::Nonterminal(nonterminal) = grammar.after_dot(item)? {
            item = self.best[nonterminal.index()]?.1;
            tails.push(grammar.rest(item.advanced()));
        }
        Some(
            std::iter::once(self.terminal.into()).chain(tails.into_iter().rev().flatten().copied()).collect(),
        )
    }
}
