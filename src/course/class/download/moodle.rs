//! Moodle: `<name>_<participant id>_assignsubmission_<plugin>`, as a folder or before a file's name.

use super::claim::{Claim, is_number};

const MARK: &str = "_assignsubmission_";

pub(super) fn claim(part: &str) -> Option<Claim<'_>> {
    let (owner, plugin) = part.split_once(MARK)?;
    // Sites put what they like in the name, and the default group has no number.
    let (name, id) = owner.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((owner, owner));
    let file = plugin.split_once('_').map_or("", |(_, file)| file);
    Some(Claim { id, name, file, ..Claim::default() })
}
