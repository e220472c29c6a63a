//! The words that label the parts of an answer, as data, all in lower case.

use crate::notation::after_start;

/// Labels above or before a table's columns.
pub(crate) const PARTS: &[&str] = &[
    "actions", "action", "goto", "go to", "acción", "accion", "ação", "ir a", "ir_a", "aktion", "动作",
    "转移",
];

/// What a table's corner says.
pub(crate) const STATE: &[&str] = &[
    "state",
    "states",
    "st",
    "name",
    "id",
    "set",
    "estado",
    "estados",
    "état",
    "etat",
    "zustand",
    "stato",
    "状态",
    "状態",
    "상태",
    "состояние",
];

/// Columns beside a table that are no part of it.
pub(crate) const NOTES: &[&str] = &[
    "items",
    "item set",
    "kernel",
    "note",
    "notes",
    "comment",
    "comments",
    "conflict",
    "conflicts",
    "remark",
];

/// Keys of a state's items and of its edges.
pub(crate) const ITEMS: &[&str] = &["items", "item", "item set", "closure", "kernel"];
pub(crate) const EDGES: &[&str] = &["goto", "gotos", "transitions", "edges", "next", "go"];

/// Words that stand between a symbol and a state in a transition.
pub(crate) const LEADS_TO: &[&str] =
    &["shift", "and", "goto", "goes", "go", "to", "gives", "leads", "we", "get", "reach", "s", "g"];
pub(crate) const ON: &[&str] = &[
    "on",
    "via",
    "with",
    "under",
    "reading",
    "for",
    "symbol",
    "lookahead",
    "token",
    "terminal",
    "column",
    "input",
    "símbolo",
    "symbole",
    "символ",
    "符号",
    "遇到",
    "面临",
];

pub(crate) const FIRST: &[&str] =
    &["first", "primeiros", "primeiro", "primeros", "primero", "premiers", "premier", "prim"];
pub(crate) const FOLLOW: &[&str] = &[
    "follow",
    "seguintes",
    "seguinte",
    "siguientes",
    "siguiente",
    "suivants",
    "suivant",
    "seguidores",
    "sig",
];
pub(crate) const NULLABLE: &[&str] = &[
    "nullable",
    "anulable",
    "anulável",
    "annulable",
    "annullabile",
    "anulables",
    "anuláveis",
    "обнуляемые",
    "可空",
];

/// Words that introduce a result among the working.
pub(crate) const RESULT: &[&str] =
    &["answer", "result", "final", "finally", "therefore", "hence", "thus", "solution", "augmented"];

/// Words by which a sentence puts the items that it mentions into the answer, and words that undo them.
pub(crate) const ADDS: &[&str] = &["add", "adds", "added", "also", "plus", "include", "start", "begin"];
pub(crate) const DENIES: &[&str] = &["not", "no", "never", "nothing", "cannot", "non"];

/// Ways to say that a set is empty.
pub(crate) const NONE: &[&str] =
    &["∅", "{}", "{ }", "empty", "none", "not viable", "not a viable", "no valid item", "no item"];

/// The two halves of a conflict's name.
pub(crate) const SHIFT: &[&str] = &[
    "shift",
    "s",
    "移进",
    "移入",
    "desplazamiento",
    "desplazar",
    "desplaza",
    "deslocamento",
    "empilhar",
    "empilha",
    "décalage",
    "décaler",
    "schiebe",
    "skift",
    "сдвиг",
    "перенос",
];
pub(crate) const REDUCE: &[&str] = &[
    "reduce",
    "r",
    "归约",
    "规约",
    "reducción",
    "reducir",
    "redução",
    "reduzir",
    "reduz",
    "réduction",
    "réduire",
    "reduziere",
    "reduser",
    "свёртка",
    "свертка",
];

pub(crate) const CONFLICT: &[&str] =
    &["conflict", "conflicts", "conflicto", "conflito", "conflit", "konflikt", "冲突"];
pub(crate) const NO_CONFLICT: &[&str] =
    &["no conflict", "no conflicts", "conflict-free", "there are none", "没有冲突", "无冲突"];

pub(crate) const YES: &[&str] = &[
    "yes", "yep", "true", "y", "t", "✓", "✔", "✅", "sí", "si", "sim", "oui", "ja", "是", "да", "sì", "tak",
];
pub(crate) const NO: &[&str] = &[
    "no", "nope", "false", "n", "f", "✗", "✘", "❌", "×", "não", "non", "nein", "否", "不是", "нет", "nei",
    "nie",
];

pub(crate) fn is_one_of(text: &str, words: &[&str]) -> bool {
    let text = text.trim().trim_end_matches([':', '.']);
    text.len() < 32 && words.contains(&text.to_lowercase().as_str())
}

/// What follows the first of `words` that opens `text` as a whole word.
pub(crate) fn after_word<'t>(text: &'t str, words: &[&str]) -> Option<&'t str> {
    words.iter().find_map(|word| {
        after_start(text, word)
            .filter(|rest| !word.is_ascii() || !rest.starts_with(|c: char| c.is_ascii_alphabetic()))
    })
}

/// Each place in `text` where a word starts.
pub(crate) fn word_starts(text: &str) -> impl Iterator<Item = &str> {
    let is_start = |at: usize| !text[..at].ends_with(|c: char| c.is_ascii_alphanumeric());
    text.char_indices()
        .filter(move |&(at, c)| c != ' ' && (is_start(at) || !c.is_ascii()))
        .map(|(at, _)| &text[at..])
}

pub(crate) fn mentions(text: &str, words: &[&str]) -> bool {
    // Most words of a text start as none of these does.
    let mut initials = [false; 256];
    words
        .iter()
        .flat_map(|word| word.bytes().next())
        .for_each(|initial| initials[usize::from(initial)] = true);
    let may_match = |start: &&str| {
        start.as_bytes()[0] > 127 || initials[usize::from(start.as_bytes()[0].to_ascii_lowercase())]
    };
    word_starts(text).filter(may_match).any(|start| after_word(start, words).is_some())
}

/// A predictive parser's two moves.
pub(crate) const MATCH: &[&str] = &[
    "match",
    "matched",
    "matches",
    "consume",
    "scan",
    "terminal",
    "casa",
    "casar",
    "casamento",
    "emparejar",
    "concordar",
    "匹配",
];
pub(crate) const EXPAND: &[&str] = &["expand", "predict", "output", "apply", "replace", "derive", "输出"];

/// Words by which a state's closure is said to be another's.
pub(crate) const SAME: &[&str] = &["same", "as in", "like", "see", "idem", "igual", "comme", "wie", "同"];

pub(crate) const HANDLE: &[&str] = &["handle", "句柄", "mango", "основа", "griff", "maniglia", "poignée"];

/// The words of a sentence about a grammar's class.
pub(crate) const IS: &[&str] = &[
    "is",
    "it's",
    "can",
    "是",
    "为",
    "属于",
    "es",
    "é",
    "est",
    "è",
    "ist",
    "er",
    "является",
    "∈",
    "이다",
    "이고",
    "입니다",
];
pub(crate) const NOT: &[&str] = &[
    "not",
    "neither",
    "nor",
    "isn't",
    "cannot",
    "can't",
    "不是",
    "并非",
    "并不是",
    "不属于",
    "no es",
    "ni",
    "não",
    "nem",
    "n'est pas",
    "n'est",
    "non",
    "nicht",
    "keine",
    "ikke",
    "не",
    "∉",
];
pub(crate) const AND: &[&str] = &["and", "und", "y", "e", "et", "og", "и", "和"];
pub(crate) const BUT: &[&str] =
    &["but", "但是", "但", "pero", "mas", "mais", "ma", "en revanche", "however", "aber", "men", "но"];
pub(crate) const BECAUSE: &[&str] = &[
    "because", "since", "as", "see", "因为", "由于", "porque", "por", "pois", "car", "perché", "weil", "da",
];
/// Words after which a clause only supposes or asks.
pub(crate) const SUPPOSES: &[&str] = &[
    "if", "whether", "that", "unless", "when", "suppose", "assume", "si", "se", "que", "che", "wenn",
    "falls", "ob", "dass", "если", "如果", "若", "证明", "说明", "判断",
];
pub(crate) const THEREFORE: &[&str] = &[
    "so",
    "hence",
    "thus",
    "therefore",
    "which means",
    "meaning",
    "conclude",
    "所以",
    "因此",
    "故",
    "从而",
    "可知",
    "portanto",
    "logo",
    "donc",
    "quindi",
    "daher",
    "somit",
    "따라서",
    "으므로",
    "deshalb",
    "luego",
    "следовательно",
];
pub(crate) const NEUTRAL: &[&str] = &[
    "and",
    "the",
    "this",
    "that",
    "grammar",
    "it",
    "g",
    "also",
    "both",
    "either",
    "yes",
    "no,",
    "a",
    "an",
    "in",
    "indeed",
    "given",
    "above",
    "clearly",
    "still",
    "answer",
    "be",
    "parsed",
    "by",
    "with",
    "using",
    "parser",
    "-parseable",
    "-parsable",
    "parseable",
    "parsable",
    "该",
    "此",
    "这个",
    "原",
    "文法",
    "它",
    "也",
    "和",
    "的",
    "一个",
    "la",
    "gramática",
    "grammaire",
    "elle",
    "sí",
    "though",
    "et",
    "bien",
    "fortiori",
    "e",
    "y",
    "und",
    "문법",
    "grammatica",
    "die",
    "grammatik",
    "да",
    "грамматика",
];

/// Words that may stand before a question's number or id.
pub(crate) const LEADS: &[&str] = &[
    "question",
    "exercise",
    "problem",
    "task",
    "part",
    "answer",
    "solution",
    "q",
    "ex",
    "aufgabe",
    "exercice",
    "ejercicio",
    "pregunta",
    "apartado",
    "exercício",
    "questão",
    "esercizio",
    "resposta",
    "respuesta",
    "réponse",
    "antwort",
    "lösung",
    "übung",
    "domanda",
    "zadanie",
    "zad",
    "zadatak",
    "exo",
    "úloha",
    "feladat",
    "tehtävä",
    "uppgift",
    "opdracht",
    "soru",
    "soal",
    "câu",
    "bài",
    "ques",
    "prob",
    "ans",
    "вопрос",
    "解",
    "oppgave",
    "opgave",
    "задание",
    "задача",
    "упражнение",
    "习题",
    "练习",
    "问题",
    "题目",
    "题",
    "第",
    "問",
    "문제",
];

/// Words before a number that is the textbook's or a figure's, and no question's.
pub(crate) const CAPTIONS: &[&str] = &[
    "caption",
    "figure",
    "figura",
    "abbildung",
    "table",
    "tabla",
    "tabela",
    "tabelle",
    "tableau",
    "example",
    "algorithm",
    "section",
    "chapter",
    "definition",
    "theorem",
    "semestre",
    "version",
];

/// Words by which a second answer is offered beside the first.
pub(crate) const OTHERWISE: &[&str] = &[
    "or",
    "either",
    "alternatively",
    "alternative",
    "maybe",
    "perhaps",
    "或",
    "oder",
    "ou",
    "oppure",
    "или",
];
