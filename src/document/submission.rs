//! A student's files, sorted into one answer per question.

use super::{Entry, Error, Fault, Limits, Node, Place, Source, Value, archive, format, nearest};

/// What a student handed in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Submission {
    pub student: Option<String>,
    /// One for each question id. `None` is unanswered.
    pub answers: Vec<Option<Answer>>,
    /// What could not be read, or belongs to no question.
    pub faults: Vec<Fault>,
}

/// One question's answer, as it was written.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub file: String,
    pub node: Node,
}

impl Submission {
    /// Fails only when nothing at all can be opened.
    pub fn read(files: &[Source], ids: &[&str], limits: &Limits) -> Result<Self, Error> {
        let mut submission = Self { answers: vec![None; ids.len()], ..Self::default() };
        let mut sources = Vec::new();
        for file in files.iter().filter(|file| archive::is_zip(&file.bytes)) {
            sources.extend(archive::unpack(file, limits).map_err(|fault| fault.in_file(&file.name))?);
        }
        for file in files.iter().filter(|file| !archive::is_zip(&file.bytes)).chain(&sources) {
            let node = format::read(file, limits).map_err(|fault| fault.in_file(&file.name))?;
            let Value::Map(entries) = node.value else { continue };
            for entry in entries {
                match entry.node.value {
                    Value::Text(student) if entry.key == "student" => submission.student = Some(student),
                    Value::Map(answers) => {
                        answers.into_iter().for_each(|entry| submission.place(entry, file, ids));
                    }
                    _ => {}
                }
            }
        }
        Ok(submission)
    }

    fn place(&mut self, Entry { key, place, node }: Entry, file: &Source, ids: &[&str]) {
        let is_blank = node.is_null() || node.as_text().is_some_and(|text| text.trim().is_empty());
        match ids.iter().position(|id| id.eq_ignore_ascii_case(key.trim())) {
            _ if is_blank => {}
            Some(index) => self.answers[index] = Some(Answer { file: file.name.clone(), node }),
            None => self.faults.push(unknown_id(&key, place, ids).in_file(&file.name)),
        }
    }
}

fn unknown_id(id: &str, place: Place, ids: &[&str]) -> Fault {
    let fix = nearest(id, ids.iter().copied()).map(|id| format!("did you mean `{id}`?"));
    Fault::new(place, format!("the exercise has no question `{id}`"), fix.unwrap_or_default())
}
