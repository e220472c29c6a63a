//! Gathers the definitions on a page into answers.

use super::definition::Definition;
use crate::document::Fault;
use crate::notation::{Answer, WrittenMembers, print};
use crate::reading::assemble::sets::set;
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, is_close};

/// The sets of one answer, each with its latest definition and what could not be read in it.
type Gathering = Vec<(Definition, WrittenMembers, Vec<Fault>)>;

/// Sets grow as the work goes on, so a later one that holds an earlier one replaces it. Any other second definition
/// opens another answer, as does one that comes after a table, an automaton or a trace.
pub(super) fn gathered(
    context: Context<'_>,
    pieces: &[Piece<'_>],
    definitions: Vec<Definition>,
) -> Vec<Find> {
    let (mut finds, mut open, mut blocks): (Vec<Find>, Gathering, Vec<usize>) = Default::default();
    let mut close = |open: Gathering, blocks: Vec<usize>| {
        let is_plain = open.iter().any(|(definition, ..)| definition.is_plain);
        let (mut sets, mut faults) = (Vec::new(), Vec::new());
        for (definition, written, unread) in open {
            let name = || print::form(context.lexicon.grammar(), &definition.of);
            let is_unclear = definition.members.is_none() && context.wanted.about.contains(&definition.of);
            faults.extend(is_unclear.then(|| {
                context.fault(
                    definition.line.place,
                    format!("it is not clear what the set of `{}` holds", name()),
                )
            }));
            faults.extend(unread);
            sets.extend(definition.members.map(|_| written));
        }
        let standing = if is_plain { Standing::Plain } else { Standing::Bare };
        finds.extend(
            (!sets.is_empty())
                .then(|| Find::new(Answer::Sets(sets), faults).in_blocks(blocks).standing(standing)),
        );
    };
    let taken_above = |block: usize| block - pieces.partition_point(|piece| piece.index < block);
    for definition in definitions {
        let mut faults = Vec::new();
        let written = set(
            context,
            definition.of.clone(),
            definition.members.as_deref().map(|text| (definition.line.place, text)),
            &mut faults,
        );
        let earlier = open.iter().position(|(earlier, ..)| earlier.of == definition.of);
        let is_close = blocks.last().is_some_and(|&last| is_close(last, definition.line.block));
        let is_near = is_close
            && blocks.last().map(|&last| taken_above(last)) == Some(taken_above(definition.line.block))
            && !definition.is_alternative
            && open.iter().any(|(earlier, ..)| earlier.line.passage == definition.line.passage);
        let is_complete =
            context.wanted.about.iter().all(|of| open.iter().any(|(earlier, ..)| earlier.of == *of));
        let replaces = |&at: &usize| {
            let mut both = written.members.clone();
            both.absorb(&open[at].1.members);
            let is_unclear = open[at].0.members.is_none();
            is_near && (both == written.members || !open[at].2.is_empty()) || (is_unclear && is_close)
        };
        let is_mention = |at: usize| {
            definition.members.is_none() || (is_near && !faults.is_empty() && open[at].2.is_empty())
        };
        if earlier.is_some_and(is_mention) {
            continue;
        }
        let replaced = earlier.filter(replaces);
        let changes_manner = open.last().is_some_and(|(last, ..)| {
            last.is_plain != definition.is_plain && last.line.block + 1 < definition.line.block
        });
        if replaced.is_none() && (earlier.is_some() || (is_complete && !is_near) || changes_manner) {
            close(std::mem::take(&mut open), std::mem::take(&mut blocks));
        }
        blocks.extend(definition.line.block..=definition.last_block);
        match replaced {
            Some(at) => {
                // What could not be read is no round of this set, and may be another grammar's.
                let (earlier, _, unread) = std::mem::replace(&mut open[at], (definition, written, faults));
                let is_shared = open.iter().any(|(other, ..)| other.line.block == earlier.line.block);
                if !unread.is_empty() && !is_shared {
                    blocks.retain(|&block| block != earlier.line.block);
                }
            }
            None => open.push((definition, written, faults)),
        }
    }
    close(open, blocks);
    finds
}
