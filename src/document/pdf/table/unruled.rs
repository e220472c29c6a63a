//! Finds the tables that have no vertical rules: runs of lines whose wide gaps line up.

use super::breaks::repeated_header;
use crate::document::characters::is_bullet;
use crate::document::pdf::text::{Phrase, TextLine, Word, is_arrow};

/// Rows further apart than so many ems belong to different tables, unless a rule lies between them.
const WIDEST_PITCH: f64 = 3.2;
/// The words of a heading over several columns are shorter than this, in ems. Prose is longer.
const LONGEST_HEADING: f64 = 12.0;

/// The table that starts with the first of `lines`, and how many of them it takes.
pub(in crate::document::pdf) fn unruled_at(lines: &[TextLine]) -> Option<(Vec<TextLine>, usize)> {
    let mut fullest = entries(lines.first()?);
    if fullest.len() < 2 || is_list_item(&fullest) {
        return None;
    }
    // `sure` counts the rows up to the last that has several entries.
    let (mut rows, mut sure) = (vec![0], 1);
    let mut pitch: Option<f64> = None;
    let mut at = 1;
    while let Some(line) = lines.get(at) {
        let above = &lines[at - 1];
        if line.page != above.page {
            match repeated_header(lines, &lines[at..]) {
                None => break,
                Some(0) if entries(line).len() < 2 => break,
                Some(0) => {}
                Some(header) => {
                    at += header;
                    continue;
                }
            }
        }
        let (here, step) = (entries(line), line.baseline - above.baseline);
        let usual = pitch.unwrap_or(2.0 * line.size);
        let widest = match (line.is_under_rule, here.len()) {
            (true, _) => (usual + line.size).max(WIDEST_PITCH * line.size),
            (false, 1) => 1.3 * usual,
            (false, _) => pitch.map_or(WIDEST_PITCH * line.size, |pitch| 1.7 * pitch),
        };
        let is_fuller = here.len() >= fullest.len() + 2;
        let is_new_table = is_fuller && (rows.len() > 2 || fullest.iter().any(is_long));
        let is_other_size = (line.size / lines[0].size - 1.0).abs() > 0.15 && here.len() == 1;
        // A heading's number stands well before its title.
        let is_heading = line.size > 1.15 * lines[0].size && here.len() == 2 && step > 1.5 * line.size;
        if line.page == above.page && !(0.0..=widest).contains(&step)
            || is_new_table
            || is_other_size
            || is_heading
            || opens_question(line) && !opens_question(above)
            || !fits(&here, &fullest)
        {
            break;
        }
        if line.page == above.page && step > 0.9 * line.size && here.len() > 1 && !line.is_under_rule {
            pitch = Some(pitch.map_or(step, |pitch| pitch.max(step)));
        }
        rows.push(at);
        sure = if here.len() > 1 { rows.len() } else { sure };
        if here.len() > fullest.len() {
            fullest = here;
        }
        at += 1;
    }
    if sure < 2 {
        return None;
    }
    // Lines of one entry at the end are rows if they keep to a column and stand above the closing rule.
    let is_row = |&&row: &&usize| {
        let (line, first) = (&lines[row], &lines[rows[sure - 1]]);
        !line.is_under_rule && line.rect.x0 > first.rect.x0.min(lines[0].rect.x0) - line.size
    };
    rows.truncate(sure + rows[sure..].iter().take_while(is_row).count());
    let taken = rows.last().map_or(0, |last| last + 1);
    Some((rows.into_iter().map(|row| lines[row].clone()).collect(), taken))
}

/// Whether a line starts with a label such as `(b)` or `b)`.
fn opens_question(line: &TextLine) -> bool {
    matches!(line.words[0].text.as_bytes(), [b'(', b'a'..=b'h', b')'] | [b'a'..=b'h', b')'])
        && line.words.len() < 4
}

fn is_long(phrase: &Phrase<'_>) -> bool {
    phrase.rect.width() > LONGEST_HEADING * phrase.words[0].size
}

/// Whether a line keeps to the columns of the fullest line so far.
fn fits(line: &[Phrase<'_>], fullest: &[Phrase<'_>]) -> bool {
    let bridges = |words: &[Word]| {
        let rect = Phrase::new(words).rect;
        let next = fullest.partition_point(|column| column.rect.x1 <= rect.x0) + 1;
        fullest.get(next).is_some_and(|column| column.rect.x0 < rect.x1)
    };
    // The longest entries of two columns may stand close together.
    let is_space = |a: &Word, b: &Word| b.rect.x0 - a.rect.x1 < if a.has_space { 0.7 } else { 0.55 } * a.size;
    let keeps_apart = !line.iter().flat_map(|phrase| phrase.words.chunk_by(is_space)).any(bridges);
    // With tabs, a long entry pushes the others along. That is plain only where there are several columns.
    let is_pushed = line.len() >= fullest.len().max(3);
    is_pushed || keeps_apart && (fullest.len() > 2 || !is_list_item(line))
}

/// Whether the line is a bullet or a label such as `(a)` or `2.`, and then its text.
fn is_list_item(line: &[Phrase<'_>]) -> bool {
    let [label, _] = line else { return false };
    let label = label.text();
    let is_number = label.contains('.') && label.chars().all(|c| c.is_ascii_digit() || c == '.');
    is_number
        || label.chars().count() <= 5
            && label.ends_with(|c| ['.', ')', '）'].contains(&c) || (!c.is_ascii() && is_bullet(c)))
}

/// The phrases of a line. Space around the sign of a rule or an equation lines it up, and parts no columns.
pub(super) fn entries(line: &TextLine) -> Vec<Phrase<'_>> {
    let phrases = line.phrases();
    if !line.walls.is_empty() {
        return phrases;
    }
    // A table that is typed with bars is cut at those.
    if line.is_typewritten()
        && line.words.iter().filter(|word| matches!(word.text.as_str(), "|" | "│")).count() > 1
    {
        return vec![Phrase::new(&line.words)];
    }
    let is_sign = |at: usize| match phrases[at].words {
        [word] => {
            is_arrow(&word.text)
                || at + 2 == phrases.len()
                    && matches!((at, word.text.as_str()), (0 | 1, "|") | (1, "=" | ":"))
        }
        _ => false,
    };
    let (mut entries, mut start, mut end) = (Vec::new(), 0, 0);
    for (at, phrase) in phrases.iter().enumerate() {
        end += phrase.words.len();
        let so_far = &line.words[start..end];
        if !phrases
            .get(at + 1)
            .is_some_and(|next| is_sign(at) || is_sign(at + 1) || goes_on(so_far, next.words))
        {
            entries.push(Phrase::new(so_far));
            start = end;
        }
    }
    entries
}

/// Whether `next` goes on with the formula that `words` begin.
fn goes_on(words: &[Word], next: &[Word]) -> bool {
    let (last, first) = (&words[words.len() - 1], &next[0]);
    let is_near = first.rect.x0 - last.rect.x1 < 2.5 * last.size;
    let meets_arrow = is_near && (is_arrow(&last.text) || is_arrow(&first.text));
    // Items are often lined up on the commas before their lookaheads, and sets on their equals signs.
    let is_lookahead =
        first.text.starts_with(',') && words.iter().rev().take(20).any(|word| is_arrow(&word.text));
    let is_value =
        first.text == "=" && last.text.ends_with(')') && words[0].text.starts_with(char::is_alphabetic);
    meets_arrow || is_lookahead || is_value
}
