//! A student's files as they were handed in, for a person to look at.

use crate::course::class::{Student, Upload};
use crate::course::grading::{fetch, guarded};
use crate::document::{self, Contents, Fault, Limits, Node, Place, Sizes, Source};
use crate::exercise::Exercise;

/// Zips inside zips are opened this deep.
const DEEPEST_ZIP: usize = 2;

pub(crate) struct Original {
    pub source: Source,
    /// What the reader sees in it.
    pub contents: Result<Node, Fault>,
    /// Whether it belongs to an attempt before the latest.
    pub is_earlier: bool,
}

/// A stretch of a file that a TA should look at.
pub(crate) struct Spot {
    pub file: String,
    /// Its first and its last place.
    pub places: [Place; 2],
    pub is_problem: bool,
}

/// In an order that depends only on the files, so that a page can ask for one by its index.
pub(super) fn of(student: &Student, exercise: &Exercise) -> Vec<Original> {
    let mut collector =
        Collector { limits: exercise.limits(), sizes: Sizes::default(), originals: Vec::new() };
    let attempts: [(&[Upload], bool); 2] = [(&student.files, false), (&student.earlier_files, true)];
    for (uploads, is_earlier) in attempts {
        for upload in uploads {
            match fetch(upload, exercise) {
                Ok(source) => collector.add(source, is_earlier, 0),
                Err(fault) => collector.originals.push(Original {
                    source: Source { name: upload.name.clone(), bytes: Vec::new() },
                    contents: Err(fault),
                    is_earlier,
                }),
            }
        }
    }
    collector.originals
}

struct Collector<'a> {
    limits: &'a Limits,
    sizes: Sizes,
    originals: Vec<Original>,
}

impl Collector<'_> {
    fn add(&mut self, mut source: Source, is_earlier: bool, depth: usize) {
        if self.originals.len() >= self.limits.entries {
            return;
        }
        // Past the limits a file is only named. The first is kept whatever its size, as it may be all there is.
        let room = self.sizes.add(&source, self.limits);
        if room.is_err() && !self.originals.is_empty() {
            source.bytes = Vec::new();
        }
        let contents = match room.and_then(|()| guarded(|| document::open(&source, self.limits))?) {
            Ok(Contents::Files(files)) if depth < DEEPEST_ZIP => {
                return files.into_iter().for_each(|file| self.add(file, is_earlier, depth + 1));
            }
            Ok(Contents::Files(_)) => {
                Err(Fault::new(Place::default(), "this zip lies inside two others", ""))
            }
            Ok(Contents::Document(node)) => Ok(node),
            Err(fault) => Err(fault),
        };
        self.originals.push(Original { source, contents, is_earlier });
    }
}
