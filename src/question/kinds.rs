//! The kinds of question, by name.

use super::{Setting, Task, class, derivation, lr, manual, sets};
use crate::document::{Fields, Node, nearest};
use crate::marking::SetKind;

/// Reads a kind's own fields. `None` means that it has reported a fault.
type Load = fn(&mut Setting<'_, '_>) -> Option<Box<dyn Task>>;

/// In the order of marking: an answer may follow from those of the kinds before it.
pub(super) const KINDS: &[(&str, Load)] = &[
    ("augmented", lr::augmented::load),
    ("items", lr::items::load),
    ("first", |setting| sets::load(setting, SetKind::First)),
    ("follow", |setting| sets::load(setting, SetKind::Follow)),
    ("closure", lr::closure::load),
    ("goto", lr::goto::load),
    ("nfa", lr::nfa::load),
    ("automaton", lr::automaton::load),
    ("valid-items", lr::valid_items::load),
    ("contexts", lr::contexts::load),
    ("table", lr::table::load),
    ("conflicts", lr::conflicts::load),
    ("class", class::load),
    ("trace", lr::trace::load),
    ("handle", lr::handle::load),
    ("derivation", derivation::load),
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
