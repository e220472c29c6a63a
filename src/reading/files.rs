//! A student's files, opened: the answers that stand under their ids, and the pages that hold the others.

use super::outline::{Naming, Outline, Passage, named_id};
use crate::document::{
    self, Block, Contents, Entry, Error, Fault, Limits, Node, Place, Sizes, Source, Value, nearest,
};

/// What a student handed in. No grammar has been applied to it yet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Submission {
    pub student: Option<String>,
    /// Another name than `student`, if the files do not agree on it.
    pub other_student: Option<String>,
    /// What could not be read, and belongs to no question.
    pub faults: Vec<Fault>,
    /// For each question, the data under its id, with the file's name.
    pub(super) keyed: Vec<Vec<(String, Node)>>,
    pub(super) outline: Outline,
    /// Files and keys that could not be made out. They matter only if some question is left without an answer.
    pub(super) strays: Vec<Fault>,
    /// Whether some file is plainly a submission, even if a blank one.
    pub(super) is_recognised: bool,
    /// The questions whose answers a person has put in place of the student's.
    pub(super) replaced: Vec<usize>,
}

impl Submission {
    /// Fails only when nothing at all can be opened, or nothing but photos.
    pub fn open(files: &[Source], ids: &[&str], limits: &Limits) -> Result<Self, Error> {
        let submission = Self { keyed: vec![Vec::new(); ids.len()], ..Self::default() };
        let mut opener = Opener { submission, ids, limits, sizes: Sizes::default(), values: None };
        files.iter().try_for_each(|file| opener.file(file, 0))?;
        let mut submission = opener.submission;
        let is_photo = |block: &Block| *block == Block::Picture(Place::default());
        if !submission.is_recognised && submission.outline.blocks.iter().all(is_photo) {
            let photos = std::mem::take(&mut submission.outline);
            let photos = (0..photos.blocks.len())
                .map(|block| document::not_text("a photo").in_file(photos.file(block)));
            submission.strays.extend(photos);
        }
        let least = |passage: &Passage| if passage.is_numbered { Naming::Number } else { Naming::Opening };
        submission.is_recognised |=
            submission.outline.passages.iter().any(|passage| passage.named(least(passage)).next().is_some());
        if submission.is_recognised || !submission.outline.blocks.is_empty() {
            return Ok(submission);
        }
        let refused = submission.keyed.into_iter().flatten().filter_map(|(_, node)| match node.value {
            Value::Unreadable(fault) => Some(*fault),
            _ => None,
        });
        let mut faults: Vec<Fault> = submission.strays.into_iter().chain(refused).collect();
        faults.extend(faults.is_empty().then(|| {
            Fault::new(Place::default(), "no file was handed in", "hand in a file with your answers")
        }));
        Err(faults.into())
    }

    /// Takes `answer` for the answer to a question, whatever the files hold.
    pub fn replace(&mut self, question: usize, file: &str, answer: Node) {
        self.keyed.resize(self.keyed.len().max(question + 1), Vec::new());
        self.keyed[question] = vec![(file.to_owned(), answer)];
        self.replaced.push(question);
        self.is_recognised = true;
    }

    /// Whether two files answer the same question, or may do so.
    pub fn is_doubled(&self) -> bool {
        let names = |file: usize, question: usize| {
            let mut own = self.outline.passages.iter().filter(move |passage| passage.file == file);
            own.clone().all(|passage| passage.named(Naming::Opening).next().is_none())
                || own.any(|passage| passage.naming(question) >= Some(Naming::Opening))
        };
        let pages =
            |question: usize| (0..self.outline.files.len()).filter(|&file| names(file, question)).count();
        self.keyed.iter().enumerate().any(|(question, keyed)| keyed.len() + pages(question) > 1)
    }
}

struct Opener<'a> {
    submission: Submission,
    ids: &'a [&'a str],
    limits: &'a Limits,
    sizes: Sizes,
    /// How many values the documents after the first hold.
    values: Option<usize>,
}

impl Opener<'_> {
    /// Zips inside zips are opened this deep.
    const DEEPEST_ZIP: usize = 2;

    fn file(&mut self, file: &Source, depth: usize) -> Result<(), Fault> {
        let in_file = |fault: Fault| fault.in_file(&file.name);
        let question = named_id(file.stem(), self.ids);
        match (document::open(file, self.limits), question) {
            (Ok(Contents::Files(files)), _) if depth < Self::DEEPEST_ZIP && !files.is_empty() => {
                files.iter().try_for_each(|file| self.sizes.add(file, self.limits)).map_err(in_file)?;
                files.iter().try_for_each(|file| self.file(file, depth + 1))?;
            }
            (Ok(Contents::Files(_)), _) => {
                let (cause, fix) = (
                    "this zip is empty or lies inside two others",
                    "put the answers' files directly in one zip",
                );
                self.submission.strays.push(in_file(Fault::new(Place::default(), cause, fix)));
            }
            (Ok(Contents::Document(node)), _) => {
                // Many files, each within the limit, must not add up to more.
                let values = self.values.map_or(0, |values| values + node.size());
                self.limits.check_nodes(values, Place::default()).map_err(in_file)?;
                self.values = Some(values);
                self.document(node, &file.name, question);
            }
            (Err(fault), Some(question)) => self.keyed(question, &file.name, Node::unreadable(fault)),
            (Err(fault), None) => self.submission.strays.push(fault),
        }
        Ok(())
    }

    /// `question` is the one that the file is named after.
    fn document(&mut self, node: Node, file: &str, question: Option<usize>) {
        let is_known = |entry: &Entry| self.id(&entry.key).is_some();
        let is_sheet = node.as_map().is_some_and(|entries| {
            let mut entries = entries.iter().filter(|entry| !is_key(entry, "student"));
            match question {
                _ if node.get("answers").is_some() => true,
                // A table's own `goto` part is not the question of that name.
                Some(question) => node.get(self.ids[question]).is_some() && entries.all(is_known),
                None if self.ids.len() == 1 => entries.all(is_known),
                None => entries.any(is_known),
            }
        });
        match (node.value, question.or((self.ids.len() == 1).then_some(0))) {
            (Value::Map(entries), _) if is_sheet => self.sheet(entries, file),
            (Value::Page(blocks), _) => match <[Block; 1]>::try_from(blocks) {
                Ok([Block::Data(node)]) => self.document(node, file, question),
                blocks => self.page(blocks.map_or_else(|blocks| blocks, Vec::from), file, question),
            },
            (value, Some(question)) => self.keyed(question, file, Node { value, ..node }),
            (value, None) => self.page(vec![Block::Data(Node { value, ..node })], file, None),
        }
    }

    fn page(&mut self, blocks: Vec<Block>, file: &str, question: Option<usize>) {
        self.sign(student_named(&blocks[..blocks.len().min(20)]));
        self.submission.outline.add(file, blocks, self.ids, question);
    }

    fn keyed(&mut self, question: usize, file: &str, node: Node) {
        self.submission.is_recognised |= !matches!(node.value, Value::Unreadable(_));
        if !node.is_null() && node.as_text().is_none_or(|text| !text.trim().is_empty()) {
            self.submission.keyed[question].push((file.to_owned(), node));
        }
    }

    fn id(&self, key: &str) -> Option<usize> {
        let exact = self.ids.iter().position(|&id| id == key);
        exact.or_else(|| self.ids.iter().position(|id| id.to_lowercase() == key.trim().to_lowercase()))
    }

    /// The top level of JSON or YAML. Answers stand under `answers`, or beside `student`.
    fn sheet(&mut self, entries: Vec<Entry>, file: &str) {
        self.submission.is_recognised = true;
        let has_answers = entries.iter().any(|entry| is_key(entry, "answers"));
        for entry in entries {
            if is_key(&entry, "student") && self.id(&entry.key).is_none() {
                let name = entry.node.as_text().map(str::trim).filter(|name| !name.is_empty());
                self.sign(name.map(str::to_owned));
            } else if is_key(&entry, "answers") {
                match entry.node.value {
                    Value::Map(answers) => answers.into_iter().for_each(|answer| self.entry(answer, file)),
                    Value::Null => {}
                    _ if self.ids.len() == 1 => self.keyed(0, file, entry.node),
                    _ => {
                        let fix = format!(
                            "put each answer under its question's id, as in \"answers\": {{\"{}\": ...}}",
                            self.ids.first().unwrap_or(&"")
                        );
                        self.submission
                            .faults
                            .push(Fault::new(entry.place, "`answers` names no questions", fix).in_file(file));
                    }
                }
            } else if self.id(&entry.key).is_some() || (!has_answers && entry.node.as_text().is_none()) {
                self.entry(entry, file);
            } else if !entry.node.is_null() {
                self.submission
                    .strays
                    .extend(self.misspelled(&entry.key, entry.place).map(|fault| fault.in_file(file)));
            }
        }
    }

    fn sign(&mut self, name: Option<String>) {
        let Submission { student, other_student, .. } = &mut self.submission;
        match (&student, name) {
            (Some(first), Some(name)) if first.to_lowercase() != name.to_lowercase() => {
                *other_student = Some(name)
            }
            (None, name) => *student = name,
            _ => {}
        }
    }

    fn entry(&mut self, Entry { key, place, node }: Entry, file: &str) {
        match self.id(&key) {
            Some(question) => self.keyed(question, file, node),
            None => self.submission.faults.push(self.unknown_id(&key, place).in_file(file)),
        }
    }

    fn unknown_id(&self, id: &str, place: Place) -> Fault {
        let fix = nearest(id, self.ids.iter().copied()).map(|id| format!("did you mean `{id}`?"));
        let id: String = id.chars().take(60).collect();
        Fault::new(place, format!("the exercise has no question `{id}`"), fix.unwrap_or_default())
    }

    /// A fault if `key` is nearly an id. Other keys, such as `name` or `date`, are the student's own affair.
    fn misspelled(&self, key: &str, place: Place) -> Option<Fault> {
        let is_near = |id: &&str| key.len() < 64 && strsim::damerau_levenshtein(id, key) <= id.len() / 3;
        self.ids.iter().any(is_near).then(|| self.unknown_id(key, place))
    }
}

fn is_key(entry: &Entry, key: &str) -> bool {
    entry.key.trim().eq_ignore_ascii_case(key)
}

/// The name in a line or row such as `Student: s1234567`.
fn student_named(blocks: &[Block]) -> Option<String> {
    let name = |text: &str| {
        let (key, name) = text.split_once(':')?;
        let is_key = ["student", "student id"].iter().any(|known| key.trim().eq_ignore_ascii_case(known));
        Some(name.trim_matches([' ', '"', ':']).to_owned()).filter(|name| is_key && !name.is_empty())
    };
    blocks.iter().find_map(|block| match block {
        Block::Line(line) => name(&line.text),
        Block::Grid(grid) => match grid.rows.first()?.as_slice() {
            [key, value, rest @ ..] if !rest.iter().any(|cell| cell.is_filled()) => {
                name(&format!("{}:{}", key.text, value.text))
            }
            _ => None,
        },
        _ => None,
    })
}
