//! Gradescope's export: a folder `submission_<number>` each, and one file that says whose they are.

use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use serde::Deserialize;
use serde_yaml::Value;

use super::claim::{Claim, is_number};
use crate::course::class::listing::Listed;
use crate::course::class::lms::Lms;
use crate::course::class::student::Student;
use crate::document::{Fault, Place};

const METADATA: &str = "submission_metadata.yml";

/// It holds every result of every attempt, so it is far larger than any submission.
const LONGEST_METADATA: usize = 1 << 30;

#[derive(Deserialize)]
struct Record {
    #[serde(rename = ":submitters", default)]
    submitters: Vec<Submitter>,
    #[serde(rename = ":created_at")]
    created_at: Option<String>,
}

#[derive(Deserialize)]
struct Submitter {
    #[serde(rename = ":name", default)]
    name: Value,
    #[serde(rename = ":sid")]
    sid: Option<String>,
    #[serde(rename = ":email")]
    email: Option<String>,
}

pub(super) fn claim(part: &str) -> Option<Claim<'_>> {
    is_number(part.strip_prefix("submission_")?).then(|| Claim { id: part, ..Claim::default() })
}

/// A file of this name in a student's own folder is not the export's.
pub(super) fn is_metadata(file: &Listed) -> bool {
    file.path.rsplit('/').next() == Some(METADATA) && file.name().split('/').all(|part| claim(part).is_none())
}

/// An attempt for each member of each submission's group.
pub(super) fn by_submitter(
    folders: Vec<Student>,
    unowned: &mut Vec<&Listed>,
    strays: &mut Vec<Fault>,
) -> Vec<Student> {
    let mut records = BTreeMap::new();
    for file in unowned.extract_if(.., |file| is_metadata(file)) {
        match read(file) {
            Ok(found) => records.extend(found),
            Err(fault) => strays.push(fault.in_file(&file.path)),
        }
    }
    let mut folders: BTreeMap<String, Student> =
        folders.into_iter().map(|folder| (folder.id.clone(), folder)).collect();
    // A roster may give several students a placeholder such as `N/A`, which is then nobody's id.
    let (mut holders, mut shared) = (BTreeMap::new(), BTreeSet::new());
    for Submitter { name, sid, email } in records.values().flat_map(|record| &record.submitters) {
        let holder = email.clone().or_else(|| text(name));
        if *holders.entry(sid).or_insert_with(|| holder.clone()) != holder {
            shared.insert(sid.clone());
        }
    }
    let mut attempts = Vec::new();
    for (key, record) in records.into_iter().filter(|(_, record)| !record.submitters.is_empty()) {
        let empty = || Student { lms: Some(Lms::Gradescope), source: key.clone(), ..Student::default() };
        let folder = folders.remove(&key).unwrap_or_else(empty);
        for (Submitter { name, sid, email }, member) in record.submitters.into_iter().zip(1..) {
            let sid = if shared.contains(&sid) { None } else { sid };
            let id = [sid, email].into_iter().flatten().find(|id| !id.trim().is_empty());
            attempts.push(Student {
                id: id.map_or_else(|| format!("{key}-{member}"), |id| id.trim().to_owned()),
                name: text(&name).unwrap_or_default(),
                submitted: record.created_at.clone().unwrap_or_default(),
                ..folder.clone()
            });
        }
    }
    for mut folder in folders.into_values() {
        folder.doubt(format!("{METADATA} does not say whose submission this is"), "look it up in Gradescope");
        attempts.push(folder);
    }
    attempts
}

fn read(file: &Listed) -> Result<BTreeMap<String, Record>, Fault> {
    let bytes = file.read(LONGEST_METADATA)?;
    // Some exports end a document between records. Blank lines keep the line numbers true.
    let text = String::from_utf8_lossy(&bytes);
    let lines = text.trim_start_matches('\u{feff}').lines();
    let lines = lines.map(|line| if matches!(line.trim_end(), "..." | "---") { "" } else { line });
    serde_yaml::from_str(&lines.collect::<Vec<_>>().join("\n")).map_err(|error| {
        Fault::new(Place::default(), format!("cannot be read: {error}"), "export the submissions again")
    })
}

/// Ruby writes a name that is not ASCII in base 64, under the tag `!binary`.
fn text(value: &Value) -> Option<String> {
    let written = value.as_str()?;
    if !matches!(value, Value::Tagged(tagged) if tagged.tag == "binary") {
        return Some(written.to_owned());
    }
    let bytes =
        base64::prelude::BASE64_STANDARD.decode(written.split_whitespace().collect::<String>()).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
