//! Corrects the class once its files have been read, since a plain file's student is known only then.

use rustc_hash::{FxHashMap, FxHashSet};

use super::row::Row;
use crate::course::class::{Class, Student, parted};
use crate::notation::excerpt;

/// Parts the files that `rows` show to be several students', as those of a section's folder are, and
/// says whether there were any.
pub(crate) fn part_several(class: &mut Class, rows: &[Row]) -> bool {
    let is_several = |student: &Student, row: &Row| row.is_several && student.files.len() > 1;
    if !class.students.iter().zip(rows).any(|(student, row)| is_several(student, row)) {
        return false;
    }
    for (student, row) in std::mem::take(&mut class.students).into_iter().zip(rows) {
        match is_several(&student, row) {
            true => class.students.append(&mut parted(student, &mut class.strays)),
            false => class.students.push(student),
        }
    }
    class.students.sort_by(|a, b| a.id.cmp(&b.id));
    true
}

/// Parts the students whose `rows` came out with one id, and says whether there were any. Nothing
/// shows which file is the true one, so all of them need a review.
pub(crate) fn part_namesakes(class: &mut Class, rows: &[Row]) -> bool {
    let mut by_id: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    rows.iter()
        .enumerate()
        .for_each(|(index, row)| by_id.entry(row.id.to_lowercase()).or_default().push(index));
    let mut groups: Vec<Vec<usize>> = by_id.values().filter(|group| group.len() > 1).cloned().collect();
    groups.sort_unstable();
    for group in &mut groups {
        let ids: FxHashSet<&str> = group.iter().map(|&index| rows[index].id.as_str()).collect();
        if ids.len() == group.len() && group.iter().all(|&index| rows[index].lms.is_some()) {
            group
                .iter()
                .zip(1..)
                .for_each(|(&index, number)| class.students[index].report_number = Some(number));
            continue;
        }
        // The id stays with whoever has it from an LMS, or else from the file's own name.
        group.sort_by_key(|&index| (rows[index].lms.is_none(), class.students[index].id != rows[index].id));
        let mut numbers = 2..;
        for &index in group.iter() {
            let (student, id) = (&mut class.students[index], &rows[index].id);
            let mut numbered = numbers.by_ref().map(|number| format!("{id} ({number})"));
            let free =
                (index != group[0]).then(|| numbered.find(|id| !by_id.contains_key(&id.to_lowercase())));
            (student.id, student.is_provisional) = (free.flatten().unwrap_or_else(|| id.clone()), false);
            student.doubt(
                format!("{} submissions have the id `{}`", group.len(), excerpt(id)),
                "keep the one that counts, or correct the `student` field of the others",
            );
        }
    }
    !groups.is_empty()
}
