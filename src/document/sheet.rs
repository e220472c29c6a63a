//! CSV files that staff keep, in whatever encoding and with whatever separator a spreadsheet saved them.

use std::borrow::Cow;
use std::path::Path;

use super::files::decode::decode_exactly;
use super::{Fault, Limits, Place, load_file, printable};

pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A gradebook of a large course is far larger than a submission may be.
const MOST_BYTES: usize = 256 << 20;

/// What makes a spreadsheet take a cell for a formula, by OWASP's list.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub line: u32,
    pub cells: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub file: String,
    /// The header first. Every cell is exactly as it was written.
    pub records: Vec<Record>,
    separator: u8,
    has_crlf: bool,
    has_mark: bool,
}

impl Record {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    /// The column with this heading, whatever the letter case.
    pub fn column(&self, heading: &str) -> Option<usize> {
        let heading = heading.trim().to_lowercase();
        self.cells.iter().position(|cell| cell.trim().to_lowercase() == heading)
    }
}

impl Sheet {
    pub fn load(path: &Path) -> Result<Self, Fault> {
        Self::load_with(path, Self::read)
    }

    /// As `load`, for a list in which a line that starts with `#` may be a comment.
    pub fn load_commented(path: &Path) -> Result<Self, Fault> {
        Self::load_with(path, Self::read_commented)
    }

    fn load_with(path: &Path, read: fn(&str, &str) -> Result<Self, Fault>) -> Result<Self, Fault> {
        let source = load_file(path, &Limits { file_bytes: MOST_BYTES, ..Limits::default() })?;
        let text =
            decode_exactly(&source).map_err(|fault| Fault { fix: "save it as CSV".to_owned(), ..fault })?;
        // Without the mark, Excel would not know that what was in a code page is now UTF-8.
        let has_mark = text.as_bytes() != source.bytes;
        Ok(Self { has_mark, ..read(&source.name, &text)? })
    }

    /// A `#` that is a whole cell heads a column of numbers, and is no comment.
    pub fn read_commented(file: &str, text: &str) -> Result<Self, Fault> {
        let is_comment = |line: &str| {
            let rest = line.trim_start_matches([' ', '"']).strip_prefix('#');
            rest.is_some_and(|rest| !rest.trim_start_matches('"').starts_with([',', ';', '\t']))
        };
        // Blank lines keep the line numbers true.
        let lines = text.split_inclusive('\n').map(|line| if is_comment(line) { "\n" } else { line });
        Self::read(file, &lines.collect::<String>())
    }

    pub fn read(file: &str, text: &str) -> Result<Self, Fault> {
        let declared = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
        let records = |separator: u8| {
            let mut reader = csv::ReaderBuilder::new();
            reader.has_headers(false).flexible(true).delimiter(separator);
            let records = reader.from_reader(text.as_bytes()).into_records();
            records.map_while(Result::ok).skip(usize::from(declared.is_some()))
        };
        let width = |&separator: &u8| records(separator).next().map_or(0, |header| header.len());
        let separator = declared.or(b"\t;,".iter().copied().max_by_key(width)).unwrap_or(b',');
        let (mut counted, mut line) = (0, 1);
        let record = |record: csv::StringRecord| {
            // The reader's position is before the line ends that it has yet to skip.
            let after_last = record.position().map_or(counted, |position| position.byte() as usize);
            let start = text.len()
                - text.get(after_last..).unwrap_or_default().trim_start_matches(['\r', '\n']).len();
            line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count() as u32;
            Record { line, cells: record.iter().map(str::to_owned).collect() }
        };
        let records: Vec<Record> = records(separator).map(record).collect();
        let has_crlf = text.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r'));
        let sheet = Self { file: file.to_owned(), records, separator, has_crlf, has_mark: false };
        match sheet.records.last() {
            None => Err(sheet.fault(0, "the file is empty", "its first line must name the columns")),
            // An open quote swallows every line after it.
            Some(last)
                if last.cells.last().is_some_and(|cell| cell.trim_end().contains('\n'))
                    && text[counted..].matches('"').count() % 2 == 1 =>
            {
                Err(sheet.fault(
                    last.line,
                    "a quote is opened and never closed",
                    "close it, or write `\"\"` for a quote",
                ))
            }
            Some(_) => Ok(sheet),
        }
    }

    pub fn header(&self) -> &Record {
        &self.records[0]
    }

    pub fn fault(&self, line: u32, cause: impl Into<String>, fix: impl Into<String>) -> Fault {
        Fault::new(Place::on_line(line), cause, fix).in_file(&self.file)
    }

    /// Other `records` in UTF-8, with the separator and the line ends that this sheet came with.
    pub fn write_alike(&self, records: &[Vec<String>]) -> std::io::Result<Vec<u8>> {
        let start = if self.has_mark { BYTE_ORDER_MARK } else { "" };
        let end = if self.has_crlf { csv::Terminator::CRLF } else { csv::Terminator::Any(b'\n') };
        let mut builder = csv::WriterBuilder::new();
        let mut writer =
            builder.flexible(true).delimiter(self.separator).terminator(end).from_writer(Vec::from(start));
        records.iter().try_for_each(|record| writer.write_record(record))?;
        writer.into_inner().map_err(csv::IntoInnerError::into_error)
    }
}

/// `text` on one line, such that no spreadsheet takes any of it for a formula. Where Excel expects
/// semicolons it splits a line at each, quoted or not, so what follows one is guarded too.
pub(crate) fn inert(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return Cow::Borrowed(text);
    }
    let guard = |part: &str| match part.trim_start_matches([' ', '"']).starts_with(FORMULA_STARTS) {
        true => format!("'{part}"),
        false => part.to_owned(),
    };
    Cow::Owned(printable(text).replace('\n', " ").split(';').map(guard).collect::<Vec<_>>().join(";"))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("=A1", "'=A1")]
    #[case("\t\r\n@x", "'   @x")]
    #[case("＋1", "'＋1")]
    #[case("a;-1", "a;'-1")]
    #[case("a-b = c", "a-b = c")]
    fn no_text_is_a_formula(#[case] text: &str, #[case] expected: &str) {
        assert_eq!(inert(text), expected);
    }

    #[rstest]
    #[case("a,b\r\n\r\n\"1,5\",\"x\ny\"\r\nz,\r\n")]
    #[case("a;b\n\n1,5;\"x\ny\"\nz;")]
    #[case("sep=|\na|b\n1,5|\"x\ny\"\nz|")]
    #[case("a\tb\n\n1,5\t\"x\ny\"\nz\t")]
    fn any_separator_gives_the_same_cells_and_lines(#[case] text: &str) {
        let records = Sheet::read("f", text).unwrap().records;
        assert_eq!(records[1].cells, ["1,5", "x\ny"]);
        assert_eq!([records[1].line, records[2].line], [3, 5]);
    }

    #[test]
    fn an_open_quote_is_refused() {
        assert_eq!(Sheet::read("f", "a,b\n1,\"x\n2,y\n").unwrap_err().line(), Some(2));
    }
}
