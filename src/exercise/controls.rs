//! Control characters in an exercise. XML cannot hold them, so they would spoil its pictures and workbooks.

use crate::document::{Fault, Node, Place, Value};

/// Where Unicode has the signs `␀` to `␟`, in the order of the characters that they stand for.
const CONTROL_PICTURES: u32 = 0x2400;

/// Replaces every control character in the tree by its sign, and gives a warning for each text that had one.
pub(super) fn make_visible(node: &mut Node) -> Vec<Fault> {
    match &mut node.value {
        Value::Text(text) => replace(text, node.place).into_iter().collect(),
        Value::List(nodes) => nodes.iter_mut().flat_map(make_visible).collect(),
        Value::Map(entries) => entries
            .iter_mut()
            .flat_map(|entry| {
                replace(&mut entry.key, entry.place).into_iter().chain(make_visible(&mut entry.node))
            })
            .collect(),
        _ => Vec::new(),
    }
}

fn replace(text: &mut String, place: Place) -> Option<Fault> {
    let (first, sign) = text.chars().find_map(|character| Some((character, stand_in(character)?)))?;
    *text = text.chars().map(|character| stand_in(character).unwrap_or(character)).collect();
    let cause = format!("the control character U+{:04X} is shown as `{sign}`", u32::from(first));
    Some(Fault::new(place, cause, "remove it; between double quotes, a backslash is written `\\\\`"))
}

fn stand_in(character: char) -> Option<char> {
    match character {
        '\t' | '\n' | '\r' => None,
        '\u{b}' | '\u{c}' => Some(' '),
        '\0'..='\u{1f}' => char::from_u32(CONTROL_PICTURES + u32::from(character)),
        '\u{fffe}' | '\u{ffff}' => Some(char::REPLACEMENT_CHARACTER),
        _ => None,
    }
}
