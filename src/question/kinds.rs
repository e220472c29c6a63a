//! The kinds of question, by name.

use super::{Setting, Task, class, language, ll, lr, manual, nullable, sets};
use crate::document::{Fields, Node, nearest};
use crate::marking::SetKind;

/// Reads a kind's own fields. `None` means that it has reported a fault.
type Load = fn(&mut Setting<'_, '_>) -> Option<Box<dyn Task>>;

/// In the order of marking: an answer may follow from those of the kinds before it.
pub(super) const KINDS: &[(&str, Load)] = &[
    ("grammar", language::grammar::load),
    ("augmented", lr::augmented::load),
    ("items", lr::items::load),
    ("nullable", nullable::load),
    ("first", |setting| sets::load(setting, SetKind::First)),
    ("follow", |setting| sets::load(setting, SetKind::Follow)),
    ("closure", lr::closure::load),
    ("goto", lr::goto::load),
    ("nfa", lr::nfa::load),
    ("automaton", lr::automaton::load),
    ("valid-items", lr::valid_items::load),
    ("contexts", lr::contexts::load),
    ("table", |setting| if setting.is_ll1() { ll::table::load(setting) } else { lr::table::load(setting) }),
    (
        "conflicts",
        |setting| if setting.is_ll1() { ll::conflicts::load(setting) } else { lr::conflicts::load(setting) },
    ),
    ("class", class::load),
    ("trace", |setting| if setting.is_ll1() { ll::trace::load(setting) } else { lr::trace::load(setting) }),
    ("handle", lr::handle::load),
    ("derivation", language::derivation::load),
    ("tree", language::tree::load),
    ("ambiguity", language::ambiguity::load),
    ("membership", language::membership::load),
    (manual::KIND, manual::load),
];

/// The place in [`KINDS`] of the kind that an author calls `name`.
pub(super) fn named(name: &str) -> Option<usize> {
    KINDS.iter().position(|(kind, _)| kind.eq_ignore_ascii_case(&name.trim().replace('_', "-")))
}

/// The place in [`KINDS`] of the `kind` of `question`.
pub(super) fn read(fields: &mut Fields<'_>, question: &Node) -> Option<usize> {
    let name = fields.required_text("kind", "table")?;
    let found = named(name);
    if found.is_none() {
        let names: Vec<&str> = KINDS.iter().map(|(name, _)| *name).collect();
        let near = nearest(name, names.iter().copied()).unwrap_or_default();
        fields.fault(
            question.get("kind").unwrap_or(question).place,
            format!("there is no kind of question `{name}`"),
            format!("did you mean `{near}`? The kinds are: {}", names.join(", ")),
        );
    }
    found
}
