//! Spellings, as data. Within a list, a spelling comes before any that it starts with.

pub(crate) const ARROWS: &[&str] = &[
    "-->", "->", "→", "::=", "⟶", "==>", "=>", "⇒", "↦", "➝", "➔", "⟹", ":=", "—>", "🡪", "🠂", "➜", "⭢", "−>",
    "–>",
];

/// Dots that are never anything else. A full stop is a dot too, but may be a terminal.
pub(crate) const DOTS: &[&str] = &["·", "•", "∙", "⋅", "●", "・", "‧", "▪", "◦", "∘", "○", "。"];

/// The empty string.
pub(crate) const EMPTY: &[&str] = &["ε", "ϵ", "λ", "epsilon", "%empty", "''", "\"\"", "𝜀", "𝜖", "ɛ", "Ɛ"];

/// Also the empty string in an answer, where the grammar has no such symbol.
pub(crate) const LOOSE_EMPTY: &[&str] = &["lambda", "empty", "eps", "Epsilon", "EPSILON", "Λ", "є", "∈", "e"];

/// The end marker, where the grammar has no such symbol.
pub(crate) const END_MARKERS: &[&str] = &["$end", "$", "#", "EOF", "eof", "⊣", "⊥"];

/// The empty set, or nothing in a cell.
pub(crate) const NOTHING: &[&str] = &["∅", "Ø", "ø", "{}", "[]", "none", "None", "empty", "-", "—", "–"];

/// Marks that may wrap a symbol.
pub(crate) const DECORATIONS: &[(&str, &str)] =
    &[("'", "'"), ("\"", "\""), ("<", ">"), ("⟨", "⟩"), ("〈", "〉"), ("‹", "›"), ("«", "»"), ("「", "」")];

/// Emphasis that may wrap a symbol, where the grammar has no use for the mark.
pub(crate) const EMPHASIS: &[&str] = &["**", "*", "__", "_"];

/// What may stand before a state's number.
pub(crate) const STATE_PREFIXES: &[&str] =
    &["state", "estado", "état", "etat", "zustand", "stato", "状态", "cc", "i", "s", "q", "c", "z", "e"];

/// Little words between an action's name and its state or rule.
pub(crate) const FILLERS: &[&str] = &[
    "and",
    "then",
    "go to",
    "goto",
    "go",
    "to",
    "push",
    "state",
    "by",
    "using",
    "with",
    "via",
    "rule",
    "production",
    "no.",
    "por",
    "la",
    "the",
    "con",
    "pela",
    "par",
    "mit",
    "nach",
    "e",
    "y",
    "ir a",
    "并",
    "转到",
    "regla",
    "regra",
    "règle",
    "regel",
    "根据",
    "按照",
    "按",
    "使用",
    "用",
    "产生式",
    "进行",
    "到",
    "状态",
];

/// Words that keep a sentence from being taken for the action that it mentions.
pub(crate) const DENIALS: &[&str] =
    &["no", "not", "cannot", "can't", "or", "não", "pas", "nicht", "不", "无", "或"];

/// What an action's name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Shift,
    Goto,
    Reduce,
    Accept,
    Error,
    /// The row that opens a trace before anything is done.
    Initial,
}

#[rustfmt::skip]
const VERBS: &[(Verb, &[&str])] = &[
    (Verb::Shift, &[
        "shift", "sh", "s", "移入", "移进", "移進", "desplazar", "desplaza", "desplazamiento", "d", "carrega", "c",
        "empilha", "empilhar", "desloca", "deslocar", "décalage", "décaler", "decalage", "déc", "dec", "lecture",
        "schieben", "schiebe", "lesen", "empilhamento", "deslocamento",
        "сдвиг", "перенос", "シフト", "이동",
    ]),
    (Verb::Goto, &["goto", "go to", "go", "g", "ir a", "ir_a", "转到", "转移"]),
    (Verb::Reduce, &[
        "reduce", "reduction", "red", "re", "r", "归约", "规约", "歸約", "reducir", "reducción", "reduz", "reduzir",
        "redução", "réduction", "réduire", "reduzieren", "reduziere", "réd", "свертка", "свёртка", "還元", "감축",
    ]),
    (Verb::Accept, &[
        "accept", "accepted", "acc", "acpt", "ac", "a", "ok", "success", "done", "✓", "接受", "接收", "aceptar",
        "acepta", "aceita", "aceitar", "aceito", "accepter", "accepte", "acceptation", "akzeptieren", "допуск", "受理", "수락",
        "成功", "分析成功", "aceptación", "aceptado", "acep", "aceitação", "accepté", "succès", "akzeptiere", "akz",
    ]),
    (Verb::Error, &[
        "error", "syntax error", "err", "reject", "rejected", "fail", "报错", "出错", "错误", "erro", "erreur",
        "fehler", "ошибка", "~", "-", "--", "---", "—", "–", "_", ".", "∅", "none", "n/a", "/", "*", "✗",
    ]),
    (Verb::Initial, &["initial", "init", "start", "初始", "inicial", "inicio"]),
];

/// What a trace's column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Column {
    Stack,
    States,
    Symbols,
    Input,
    Word,
    Handle,
    Items,
    Action,
}

impl Column {
    pub const ALL: [Self; 8] = [
        Self::Stack,
        Self::States,
        Self::Symbols,
        Self::Input,
        Self::Word,
        Self::Handle,
        Self::Items,
        Self::Action,
    ];

    /// Its key in a step.
    pub fn key(self) -> &'static str {
        self.headings()[0]
    }

    #[rustfmt::skip]
    fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Stack => &["stack", "parse stack", "configuration", "栈", "分析栈", "pila", "pilha", "pile", "keller", "stapel", "стек"],
            Self::States => &["states", "state stack", "状态栈", "状态", "estados", "états"],
            Self::Symbols => &["symbols", "symbol", "symbol stack", "符号", "符号栈", "símbolos", "symboles"],
            Self::Input => &[
                "input", "remaining input", "input buffer", "input string", "remaining", "输入", "输入串", "剩余输入",
                "cadena", "entrada", "entrée", "eingabe", "вход",
            ],
            Self::Word => &["word", "token", "next token", "lookahead", "next"],
            Self::Handle => &["handle", "句柄"],
            Self::Items => &["items", "item set", "valid items"],
            Self::Action => &[
                "action", "actions", "move", "operation", "动作", "操作", "acción", "accion", "ação", "acao", "aktion",
                "действие",
            ],
        }
    }
}

/// A course's own words, from `grader.toml` and the exercise. They come on top of the built-in ones.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Words {
    pub verbs: Vec<(Verb, String)>,
    pub headings: Vec<(Column, String)>,
    /// Each token with what answers may write for it.
    pub lexemes: Vec<(String, Vec<String>)>,
    /// Names of the written rules, in order.
    pub labels: Vec<String>,
}

impl Words {
    /// Every name of an action, in lower case.
    pub fn verbs(&self) -> impl Iterator<Item = (Verb, &str)> {
        let built_in = VERBS.iter().flat_map(|&(verb, names)| names.iter().map(move |&name| (verb, name)));
        self.verbs.iter().map(|(verb, name)| (*verb, name.as_str())).chain(built_in)
    }

    /// The column that a key or heading names.
    pub fn column(&self, heading: &str) -> Option<Column> {
        if self.headings.is_empty()
            && let Some(column) = Column::ALL.into_iter().find(|column| column.key() == heading)
        {
            return Some(column);
        }
        let heading = heading.trim().to_lowercase().replace(['_', '-'], " ");
        let own = self.headings.iter().find(|(_, name)| *name == heading).map(|(column, _)| *column);
        own.or_else(|| Column::ALL.into_iter().find(|column| column.headings().contains(&heading.as_str())))
    }
}
