//! The labels that LaTeX prints before the items of its lists, and of those of the class `exam`.

use super::macros::Macros;
use crate::document::characters::numeral;
use crate::document::markup::tex;

/// The commands that print a counter, each with the first numeral of its style.
pub(super) const STYLES: [(&str, char); 5] =
    [("\\arabic", '1'), ("\\alph", 'a'), ("\\Alph", 'A'), ("\\roman", 'i'), ("\\Roman", 'I')];

/// The counter and the label of an `enumerate`, by how many others are around it.
const DEFAULTS: [(&str, &str); 4] = [("enumi", "1."), ("enumii", "(a)"), ("enumiii", "i."), ("enumiv", "A.")];

/// The lists that have not ended.
#[derive(Default)]
pub(super) struct Lists {
    open: Vec<List>,
    /// The number at which the list that ended last would go on.
    resumed: u32,
}

struct List {
    environment: String,
    /// A list of bullets has none.
    label: Option<Label>,
    counter: &'static str,
    next: u32,
}

/// The text before the numeral, the first numeral of its style, and the text after it.
struct Label(String, char, String);

impl Label {
    /// Reads `(\alph*)`, `\arabic{enumi})`, or a first label such as `(a)` or `Q1.`.
    fn of(source: &str) -> Option<Self> {
        /// No label is longer, and every item would repeat it.
        const LONGEST: usize = 100;
        let source = Some(source).filter(|source| source.len() <= LONGEST)?;
        if let Some((style, (before, rest))) =
            STYLES.iter().find_map(|(name, style)| Some((*style, source.split_once(name)?)))
        {
            return Some(Self(tex::convert(before, ' '), style, tex::to_text(tex::argument(rest).1)));
        }
        let text = tex::to_text(source);
        let at = text.rfind(STYLES.map(|(_, style)| style))?;
        Some(Self(text[..at].to_owned(), char::from(text.as_bytes()[at]), text[at + 1..].to_owned()))
    }
}

impl Lists {
    /// Opens a list if `environment` is one, and says whether it was. `options` stood in brackets after it.
    pub fn begin(&mut self, environment: &str, options: &str, macros: &Macros) -> bool {
        let depth = self.open.iter().filter(|list| list.counter.starts_with("enum")).count();
        let (counter, default) = match environment.trim_end_matches('*') {
            "enumerate" | "compactenum" | "inparaenum" => DEFAULTS[depth.min(DEFAULTS.len() - 1)],
            "questions" => ("question", "1."),
            "parts" => ("partno", "(a)"),
            "subparts" => ("subpart", "i."),
            "itemize" | "compactitem" | "description" => ("", ""),
            _ => return false,
        };
        let redefined = macros.body(&format!("label{counter}")).and_then(Label::of);
        let (mut label, mut next) = (redefined.or(Label::of(default)), 1);
        for option in options.split(',').map(str::trim).filter(|_| !counter.is_empty()) {
            match option.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
                Some(("label", value)) => label = Label::of(value).filter(|_| value.contains('*')),
                Some(("start", value)) => next = value.parse().unwrap_or(1),
                None if option.starts_with("resume") => next = self.resumed,
                // Any other word, such as `noitemsep`, is a setting and not a first label.
                None if !option.chars().all(char::is_alphabetic) || option.len() == 1 => {
                    label = Label::of(option).or(label)
                }
                _ => {}
            }
        }
        self.open.push(List { environment: environment.to_owned(), label, counter, next });
        true
    }

    /// Closes the innermost list if it is `environment`.
    pub fn end(&mut self, environment: &str) {
        if let Some(list) =
            self.open.pop_if(|list| list.environment == environment).filter(|list| list.label.is_some())
        {
            self.resumed = list.next;
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Does what `\setcounter{counter}{value}` does.
    pub fn set_counter(&mut self, counter: &str, value: &str) {
        let list = self.open.iter_mut().rfind(|list| list.counter == counter);
        if let (Some(list), Ok(value)) = (list, value.trim().parse::<i32>()) {
            list.next = value.saturating_add(1).try_into().unwrap_or(0);
        }
    }

    /// Counts an item and returns its label, which for a bullet is empty.
    pub fn next_label(&mut self) -> String {
        let Some(List { label: Some(Label(before, style, after)), next, .. }) = self.open.last_mut() else {
            return String::new();
        };
        let number = std::mem::replace(next, next.saturating_add(1));
        format!("{before}{}{after}", numeral(number, *style))
    }
}
