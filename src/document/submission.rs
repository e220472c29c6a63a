//! A student's files, sorted into one answer per question.

use super::format::{self, Contents};
use super::sections::{self, Section};
use super::{Block, Entry, Error, Fault, Limits, Node, Place, Source, Value, nearest};

/// What a student handed in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Submission {
    pub student: Option<String>,
    /// Another name than `student`, if the files do not agree on it.
    pub other_student: Option<String>,
    /// Whether some question is answered in more than one place, alike or not.
    pub is_doubled: bool,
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

/// What a question makes of an answer's layout. Only the exercise can tell.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Only what a template prints.
    Blank,
    /// The same text for two answers that say the same.
    Answer(String),
    Doubtful,
}

/// The reading of an answer to the question with this index.
pub(crate) type Reader<'a> = &'a dyn Fn(usize, &Node) -> Reading;

impl Submission {
    /// Fails only when nothing at all can be opened. `reader` is asked only where a question has two answers.
    pub fn read(files: &[Source], ids: &[&str], limits: &Limits, reader: Reader<'_>) -> Result<Self, Error> {
        let mut sorter = Sorter {
            submission: Self::default(),
            candidates: vec![Vec::new(); ids.len()],
            ids,
            limits,
            reader,
            strays: Vec::new(),
            bare: Vec::new(),
            is_open: false,
            unpacked: 0,
            values: 0,
        };
        for file in files {
            sorter.file(file, 0)?;
        }
        sorter.finish()
    }
}

struct Sorter<'a> {
    submission: Submission,
    /// For each question, all that may be its answer.
    candidates: Vec<Vec<Answer>>,
    ids: &'a [&'a str],
    limits: &'a Limits,
    reader: Reader<'a>,
    /// What belongs to no question. It matters only if some question is left without an answer.
    strays: Vec<Fault>,
    /// Files that name no question. One of them may be the answer to an exercise's only question.
    bare: Vec<Answer>,
    /// Whether anything has been recognised as a submission or an answer.
    is_open: bool,
    /// Bytes and values in all the files so far.
    unpacked: usize,
    values: usize,
}

impl Sorter<'_> {
    /// Zips inside zips are opened this deep.
    const DEEPEST_ZIP: usize = 2;

    fn file(&mut self, file: &Source, depth: usize) -> Result<(), Fault> {
        let in_file = |fault: Fault| fault.in_file(&file.name);
        let question = sections::named_id(file.stem(), self.ids);
        match format::read(file, self.limits).map_err(in_file) {
            Ok(Contents::Files(files)) if depth < Self::DEEPEST_ZIP && !files.is_empty() => {
                self.unpacked += files.iter().map(|file| file.bytes.len()).sum::<usize>();
                self.limits.check_unpacked_bytes(self.unpacked).map_err(in_file)?;
                files.iter().try_for_each(|file| self.file(file, depth + 1))?;
            }
            Ok(Contents::Files(_)) => {
                let fix = "put the answers' files directly in one zip";
                self.strays.push(in_file(Fault::new(
                    Place::default(),
                    "this zip is empty or lies inside two others",
                    fix,
                )));
            }
            Ok(Contents::Document(node)) => {
                // Many files, each within the limit, must not add up to more.
                if depth > 0 || self.is_open || !self.bare.is_empty() {
                    self.values += node.size();
                    self.limits.check_nodes(self.values, Place::default()).map_err(in_file)?;
                }
                self.document(node, &file.name, question);
            }
            Err(fault) => match question {
                Some(question) => self.answer(question, &file.name, Node::unreadable(fault)),
                None => self.strays.push(fault),
            },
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
        match node.value {
            Value::Map(entries) if is_sheet => self.sheet(entries, file),
            Value::Page(blocks) => self.page(blocks, file, question),
            _ => self.whole(node, file, question),
        }
    }

    fn id(&self, key: &str) -> Option<usize> {
        let exact = self.ids.iter().position(|&id| id == key);
        exact.or_else(|| self.ids.iter().position(|id| id.to_lowercase() == key.trim().to_lowercase()))
    }

    fn whole(&mut self, node: Node, file: &str, question: Option<usize>) {
        match question {
            Some(question) => self.answer(question, file, node),
            None => self.bare.push(Answer { file: file.to_owned(), node }),
        }
    }

    /// The top level of JSON or YAML. Answers stand under `answers`, or beside `student`.
    fn sheet(&mut self, entries: Vec<Entry>, file: &str) {
        self.is_open = true;
        let has_answers = entries.iter().any(|entry| is_key(entry, "answers"));
        for entry in entries {
            if is_key(&entry, "student") && self.id(&entry.key).is_none() {
                let name = entry.node.as_text().map(str::trim).filter(|name| !name.is_empty());
                self.sign(name.map(str::to_owned));
            } else if is_key(&entry, "answers") {
                match entry.node.value {
                    Value::Map(answers) => answers.into_iter().for_each(|answer| self.entry(answer, file)),
                    Value::Null => {}
                    _ if self.ids.len() == 1 => self.answer(0, file, entry.node),
                    _ => {
                        let fix = format!(
                            "put each answer under its question's id, as in \"answers\": {{\"{}\": ...}}",
                            self.example()
                        );
                        self.submission
                            .faults
                            .push(Fault::new(entry.place, "`answers` names no questions", fix).in_file(file));
                    }
                }
            } else if self.id(&entry.key).is_some() || (!has_answers && entry.node.as_text().is_none()) {
                self.entry(entry, file);
            } else if !entry.node.is_null() {
                self.strays.extend(self.misspelled(&entry.key, entry.place).map(|fault| fault.in_file(file)));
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
            Some(question) => self.answer(question, file, node),
            None => self.submission.faults.push(self.unknown_id(&key, place).in_file(file)),
        }
    }

    fn page(&mut self, blocks: Vec<Block>, file: &str, question: Option<usize>) {
        let page = |blocks: Vec<Block>, place: Place| Node::from(Value::Page(blocks)).at(place);
        let divided = sections::divide(blocks, self.ids, question);
        let start = divided.as_ref().map_or_else(|blocks| blocks, |sections| &sections[0].blocks);
        self.sign(sections::student(start));
        let mut sections = match divided.map_err(<[Block; 1]>::try_from) {
            Ok(sections) => sections,
            Err(Ok([Block::Data(node)])) => return self.document(node, file, question),
            Err(blocks) => {
                let blocks: Vec<Block> = blocks.map_or_else(|blocks| blocks, Vec::from);
                let place = blocks.first().map(Block::place).unwrap_or_default();
                return self.whole(page(blocks, place), file, question);
            }
        };
        let preamble = sections.remove(0).blocks;
        let is_continued = sections.first().is_some_and(|section| {
            ["continued", "cont.", "续"].iter().any(|word| section.title.to_lowercase().contains(word))
        });
        let mut merged: Vec<(Vec<Block>, Place)> = vec![Default::default(); self.ids.len()];
        for Section { question, others, title, place, mut blocks } in sections {
            for other in others {
                merged[other].0.extend_from_slice(&blocks);
                merged[other].1 = place;
            }
            match question {
                Some(question) if merged[question].0.is_empty() => merged[question] = (blocks, place),
                Some(question) => merged[question].0.append(&mut blocks),
                None if blocks.is_empty() => {}
                None => self.strays.push(self.unknown_id(&title, place).in_file(file)),
            }
        }
        let is_drawn = |block: &Block| {
            matches!(block, Block::Graph(_)) || matches!(block, Block::Grid(grid) if grid.rows.len() > 2)
        };
        match (preamble.iter().find(|block| is_drawn(block)), merged.as_mut_slice()) {
            // In a file of one answer the id may be a word in any heading, even one below the answer.
            (Some(_), [(blocks, _)]) if is_continued || !blocks.iter().any(is_drawn) => {
                drop(blocks.splice(0..0, preamble))
            }
            (Some(block), _) => {
                let fault =
                    Fault::new(block.place(), "this stands under no question's heading", self.how_to_name());
                self.strays.push(fault.in_file(file));
            }
            (None, _) => {}
        }
        for (question, (blocks, place)) in merged.into_iter().enumerate() {
            self.answer(question, file, page(blocks, place));
        }
    }

    fn answer(&mut self, question: usize, file: &str, node: Node) {
        self.is_open |= is_readable(&node);
        let is_blank = match &node.value {
            Value::Null => true,
            Value::Text(text) => text.trim().is_empty(),
            Value::Page(blocks) => blocks.is_empty(),
            _ => false,
        };
        if !is_blank {
            self.candidates[question].push(Answer { file: file.to_owned(), node });
        }
    }

    /// The one answer among a question's candidates. A blank template is none, a copy is no other, and a
    /// picture or a PDF beside a typed answer is a copy of it.
    fn choose(&mut self, question: usize, mut candidates: Vec<Answer>) -> Option<Answer> {
        if candidates.len() < 2 {
            return candidates.pop();
        }
        let (typed, mut pictures): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|answer| is_readable(&answer.node));
        let read = typed.into_iter().map(|answer| ((self.reader)(question, &answer.node), answer));
        let mut read = read.filter(|(reading, _)| *reading != Reading::Blank);
        let Some((reading, mut first)) = read.next() else { return pictures.pop() };
        for (other, second) in read {
            self.submission.is_doubled = true;
            if reading == Reading::Doubtful || reading != other {
                first.node = Node::unreadable(two_answers(self.ids[question], &first, &second));
                break;
            }
        }
        Some(first)
    }

    fn finish(mut self) -> Result<Submission, Error> {
        let is_alone =
            matches!(&self.candidates[..], [only] if !only.iter().any(|answer| is_readable(&answer.node)));
        for Answer { file, node } in std::mem::take(&mut self.bare) {
            if is_alone && !file.to_lowercase().contains("readme") {
                self.answer(0, &file, node);
            } else {
                let fix = self.how_to_name();
                self.strays.push(
                    Fault::new(Place::default(), "nothing in this file names a question", fix).in_file(&file),
                );
            }
        }
        let candidates = std::mem::take(&mut self.candidates).into_iter().enumerate();
        self.submission.answers =
            candidates.map(|(question, candidates)| self.choose(question, candidates)).collect();
        let Self { mut submission, mut strays, is_open, .. } = self;
        if !is_open {
            strays.extend(submission.answers.into_iter().flatten().filter_map(
                |answer| match answer.node.value {
                    Value::Unreadable(fault) => Some(*fault),
                    _ => None,
                },
            ));
            if strays.is_empty() {
                strays.push(Fault::new(
                    Place::default(),
                    "no file was handed in",
                    "hand in a file with your answers",
                ));
            }
            return Err(strays.into());
        }
        if submission.answers.iter().any(Option::is_none) {
            submission.faults.append(&mut strays);
        }
        Ok(submission)
    }

    fn how_to_name(&self) -> String {
        format!(
            "put each answer under its question's id: a heading such as `## {0}`, a key `{0}`, or a file `{0}.txt`; the ids are {1}",
            self.example(),
            self.ids.join(", ")
        )
    }

    fn example(&self) -> &str {
        self.ids.first().copied().unwrap_or_default()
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

fn is_readable(node: &Node) -> bool {
    !matches!(node.value, Value::Unreadable(_))
}

fn two_answers(id: &str, first: &Answer, second: &Answer) -> Fault {
    let other = Fault::new(second.node.place, "", "").in_file(&second.file).location();
    let cause = format!("there are two answers to `{id}`, here and at {other}");
    Fault::new(first.node.place, cause, "keep the one that is to be marked").in_file(&first.file)
}

fn is_key(entry: &Entry, key: &str) -> bool {
    entry.key.trim().eq_ignore_ascii_case(key)
}
