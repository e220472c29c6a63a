//! A small grammar that looks like a piece of a language: statements, calls, lists or types.
//!
//! It starts from an opening, which gives it a theme and puts it in its class. Every nonterminal that is
//! mentioned gets one of its definitions from the catalogue, and the grammar grows by their additions.

use crate::grammar::{Dice, WrittenRule};

/// A nonterminal, the ways of defining it, and the alternatives that can be added to any of them.
type Entry = (&'static str, &'static [&'static str], &'static [&'static str]);

#[rustfmt::skip]
const CATALOGUE: &[Entry] = &[
    // Statements
    ("Block", &["{ Stmts }", "Decls do Stmt", "{ Stmts } | Stmt"], &["let Decl in Block"]),
    ("Stmts", &["Stmts ; Stmt | Stmt", "Stmt ; Stmts | Stmt", "Stmts Stmt ; | ε", "Stmt ; Stmts | ε",
                "Stmts Stmt | Stmt", "Stmt Stmts | ε", "Stmt MoreStmts"], &[]),
    ("MoreStmts", &["; Stmt MoreStmts | ε", "; Stmts | ε"], &[]),
    ("Stmt", &["skip", "id = Expr", "print Expr", "id ( Args )", "skip | { Stmts }", "return Result"],
             &["skip", "id = Expr", "print Expr", "id ( Args )", "{ Stmts }", "while Expr do Stmt", "loop Stmt",
               "if Expr then Stmt fi", "if Expr then Stmt Else fi", "repeat Stmts until Expr", "return Result",
               "try Stmt catch Stmt", "read Names", "( Stmt )", "async Stmt"]),
    ("Else", &["else Stmt | ε"], &["elif Expr then Stmt Else"]),
    ("Result", &["Expr | ε"], &[]),
    ("Label", &["id", "id | num"], &["num", "@ Label", "Label [ num ]"]),
    ("Place", &["id", "* Expr | id", "id | * Place"], &["* Place", "Place [ Expr ]", "Place @ id", "( Place )"]),
    // Expressions and calls
    ("Expr", &["id", "num", "id | num", "Expr + Term | Term", "Term + Expr | Term", "Term Sum", "id Call"],
             &["id", "num", "( Expr )", "- Expr", "id ( Args )", "Expr ( Args )", "Expr [ Expr ]", "Expr !",
               "[ Args ]", "fun id : Expr", "( Expr + Expr )", "Expr as Type"]),
    ("Sum", &["+ Term Sum | ε", "+ Expr | ε"], &["- Term Sum"]),
    ("Term", &["id", "num", "id | ( Expr )", "Term * Factor | Factor", "Factor ^ Term | Factor", "Factor Product"],
             &["id", "num", "( Expr )", "- Term", "id ( Args )", "Term [ Expr ]", "Term !"]),
    ("Product", &["* Factor Product | ε", "* Term | ε"], &[]),
    ("Factor", &["id", "num"], &["id", "num", "( Expr )", "- Factor"]),
    ("Call", &["( Args ) | ε", "( Args ) Call | ε", "[ Expr ] Call | ε"], &["@ id Call"]),
    ("Args", &["Args , Expr | Expr", "Expr , Args | Expr", "Expr | ε", "Expr MoreArgs", "Expr MoreArgs | ε",
               "Args Expr | Expr", "Expr Args | ε"], &[]),
    ("MoreArgs", &[", Expr MoreArgs | ε"], &[]),
    // Declarations and types
    ("Decls", &["Decls Decl ; | ε", "Decl ; Decls | ε", "Decls ; Decl | Decl", "Decl Decls | Decl"], &[]),
    ("Decl", &["Type Names", "var id : Type", "Mods Type id", "Names : Type", "var id Init"],
             &["type id = Type", "fun id ( Types )", "pub Decl", "module { Decls }", "var Names"]),
    ("Init", &["= Expr | ε", ": Type | ε"], &[]),
    ("Mods", &["const Mods | ε", "Mods const | ε", "const | ε"], &["pub"]),
    ("Names", &["Names , id | id", "id , Names | id", "id MoreNames"], &[]),
    ("MoreNames", &[", id MoreNames | ε"], &[]),
    ("Type", &["int", "id", "int | bool", "Base to Type | Base", "Type * Base | Base", "Base Dims"],
             &["int", "Type *", "[ Type ]", "list of Type", "( Types )", "ref Type", "Type [ ]", "Type ?",
               "{ Fields }", "fun ( Types ) Type"]),
    ("Base", &["int", "id", "int | ( Type )"], &["bool", "( Type )", "ref Base", "Base ?"]),
    ("Dims", &["[ ] Dims | ε", "[ num ] Dims | ε", "* Dims | ε"], &["?"]),
    ("Types", &["Types , Type | Type", "Type , Types | Type", "Type MoreTypes", "Type Types | ε"], &[]),
    ("MoreTypes", &[", Type MoreTypes | ε"], &[]),
    ("Fields", &["Fields Type id ; | ε", "id : Type Fields | ε", "Fields , id : Type | id : Type"], &[]),
    // Data
    ("Value", &["num", "str", "num | [ Values ]", "id | ( Values )", "str | { Entries }"],
              &["num", "str", "null", "[ Values ]", "( Values )", "{ Entries }", "@ id Value", "- Value"]),
    ("Values", &["Values , Value | Value", "Value , Values | Value", "Values Value | ε", "Value Values | ε",
                 "Values Value | Value", "Value MoreValues", "Value MoreValues | ε"], &[]),
    ("MoreValues", &[", Value MoreValues | ε"], &[]),
    ("Entries", &["Entries , Entry | Entry", "Entry ; Entries | ε", "Entries Entry | Entry", "Entry Entries | ε"], &[]),
    ("Entry", &["Key : Value", "Key = Value", "id Default"], &["[ Entries ]", "pub Entry", "del Key", "( Entry )"]),
    ("Default", &["= Value | ε"], &[]),
    ("Key", &["id", "id | str"], &["str", "Key / id", "@ Key", "[ Key ]"]),
    // Commands
    ("Script", &["Script & Command | Command", "Command & Script | Command", "Command ; Script | ε"], &[]),
    ("Command", &["id Flags", "id Flags Path", "cd Path"], &["( Script )", "sudo Command", "cd Path", "exit"]),
    ("Flags", &["- id Flags | ε", "Flags - id | ε", "Flags flag | flag", "flag Flags | ε"], &[]),
    ("Path", &["id", "Path / id | id", "id / Path | id", "/ id Subpath"], &["~", "Path / id", "~ Path"]),
    ("Subpath", &["/ id Subpath | ε"], &[]),
    ("Import", &[], &["pub Import", "( Import )", "Import as id", "use *"]),
    ("Item", &["id", "id | *"], &["*", "{ Names }", "( Item )", "~ Item"]),
    ("Query", &[], &["explain Query", "( Query )", "Query limit num", "commit"]),
    ("Table", &["id"], &["( Query )", "Table / id", "@ Table", "str"]),
    ("Column", &["id", "id | *"], &["*", "num", "max Column", "Column !"]),
];

/// Openings that leave the class to chance, which is enough for LL(1), LR(0) and SLR(1).
pub(super) const THEMES: &[&str] = &[
    "Block", "Stmts", "Stmt", "Expr", "Decls", "Decl", "Type", "Value", "Values", "Entries", "Entry",
    "Script", "Command",
];

/// Two meanings of one word, which only the left context and the next token together tell apart.
pub(super) const LALR1_OPENINGS: &[&str] = &[
    "Stmt -> Place = Expr | Expr \n Expr -> Place",
    "Stmt -> id | Place = Expr \n Expr -> Place | num",
    "Stmt -> Label : Stmt | id | goto Label",
    "Stmt -> Type id | Expr ; \n Expr -> id | new Type \n Type -> id",
    "Entry -> Key : Value | Value \n Value -> id | ref Key",
    "Expr -> Key to Expr | id | ref Key",
    "Decl -> Type id | id | type Type \n Type -> id",
    "Command -> Path = str | id | cd Path",
    "Query -> Column from Table | Table | count Column",
    "Import -> Item from Path | Path | hide Item",
];

/// Two meanings of one word in two contexts, where one token points to a different meaning in each.
pub(super) const LR1_OPENINGS: &[&str] = &[
    "Stmt -> Type id | Place | new Type | new Place = num \n Type -> id",
    "Stmt -> Label : Stmt | Place | goto Label | goto Place ( )",
    "Entry -> Key : Entry | Value | del Key | del Value in id \n Value -> id",
    "Import -> use Path | use Item from id | pub Path / * | pub Item \n Path -> id",
    "Import -> Path | Item from id | hide Path ! | hide Item \n Path -> id",
    "Query -> Table | Column from id | drop Table cascade | drop Column",
    "Query -> show Table | show Column in id | drop Table all | drop Column",
    "Decl -> Type Names | Label | pub Type | pub Label : int \n Type -> id",
    "Expr -> Key to Expr | Place | sizeof Key | sizeof Place [ ]",
];

/// The textbook's ambiguities, and one grammar that needs two tokens of lookahead.
pub(super) const NOT_LR1_OPENINGS: &[&str] = &[
    "Expr -> Expr + Expr | Term",
    "Expr -> - Expr | Expr ! | Term",
    "Stmt -> if Expr then Stmt | if Expr then Stmt else Stmt | skip",
    "Stmt -> try Stmt | try Stmt catch Stmt | print Expr",
    "Stmts -> Stmts ; Stmts | Stmt",
    "Type -> Type to Type | Base",
    "Type -> ref Type | Type [ ] | Base",
    "Values -> Values Values | Value",
    "Script -> Script & Script | Command",
    "Entries -> Entries Entry | Entry \n Entry -> id : Words \n Words -> Words id | id",
];

/// Terminals that stand for one another. No word is in two rows, so that the choice changes no table.
const SYNONYMS: &[&[&str]] = &[
    &["id", "id", "name"],
    &["num", "num", "digit", "real"],
    &["str", "text", "char"],
    &["int", "float", "byte"],
    &["+", "+", "or", "xor"],
    &["-", "-", "not"],
    &["&", "&&", "and"],
    &["skip", "pass", "break", "halt"],
    &["print", "write", "assert", "throw"],
    &["loop", "forever"],
    &["goto", "jump"],
    &["var", "val", "dim"],
    &["fun", "fn", "proc"],
    &["const", "static", "final"],
    &["pub", "export", "extern"],
    &["ref", "ptr", "box"],
    &["list", "array", "set"],
    &["null", "nil", "true"],
    &["new", "make"],
    &["del", "unset", "remove"],
    &["use", "import", "open"],
    &["hide", "except"],
    &["show", "select", "describe"],
    &["drop", "delete"],
    &["sizeof", "typeof"],
    &["cd", "ls", "cat"],
    &["sudo", "time", "nice"],
];

/// A textbook's grammar has no more alternatives than this for one nonterminal.
const MOST_ALTERNATIVES: usize = 5;

#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// Each nonterminal with its right sides, in the order of first mention.
    rules: Vec<(&'static str, Vec<&'static str>)>,
    /// The word that is used, for each row of `SYNONYMS`.
    words: Vec<&'static str>,
}

impl Piece {
    /// From the start symbol's name, or from some rules with the start symbol's first.
    pub fn new(opening: &'static str, dice: &mut Dice) -> Self {
        let line = |line: &'static str| match line.trim().split_once(" -> ") {
            Some((head, definition)) => (head, definition.split(" | ").collect()),
            None => (line, define(line, dice)),
        };
        let rules = opening.lines().map(line).collect();
        Self { rules, words: SYNONYMS.iter().map(|row| dice.pick(row)).collect() }.completed(dice)
    }

    /// With one more alternative, unless the nonterminal that was drawn can take none.
    pub fn grown(&self, dice: &mut Dice) -> Option<Self> {
        let chosen = dice.below(self.rules.len());
        let (head, bodies) = &self.rules[chosen];
        let additions = entry(head).map(|entry| entry.2).filter(|additions| !additions.is_empty())?;
        let body = dice.pick(additions);
        if bodies.contains(&body) || bodies.len() >= MOST_ALTERNATIVES {
            return None;
        }
        let mut grown = self.clone();
        // By custom, ε comes last.
        grown.rules[chosen].1.insert(bodies.iter().take_while(|&&body| body != "ε").count(), body);
        Some(grown.completed(dice))
    }

    /// Defines each nonterminal that is mentioned and has no rules yet.
    fn completed(mut self, dice: &mut Dice) -> Self {
        let mut next = 0;
        while let Some((_, bodies)) = self.rules.get(next).cloned() {
            for name in bodies.iter().flat_map(|body| body.split(' ')) {
                if name.starts_with(char::is_uppercase) && self.rules.iter().all(|&(head, _)| head != name) {
                    self.rules.push((name, define(name, dice)));
                }
            }
            next += 1;
        }
        self
    }

    pub fn rules(&self) -> Vec<WrittenRule> {
        let word = |name: &str| {
            let row = SYNONYMS.iter().position(|row| row[0] == name);
            row.map_or(name, |row| self.words[row]).to_owned()
        };
        let rule = |head: &str, body: &str| WrittenRule {
            head: head.to_owned(),
            body: body.split(' ').filter(|&name| name != "ε").map(word).collect(),
            ..WrittenRule::default()
        };
        self.rules.iter().flat_map(|(head, bodies)| bodies.iter().map(|body| rule(head, body))).collect()
    }
}

fn entry(name: &str) -> Option<&'static Entry> {
    CATALOGUE.iter().find(|entry| entry.0 == name)
}

fn define(name: &str, dice: &mut Dice) -> Vec<&'static str> {
    let definitions = entry(name).map(|entry| entry.1).filter(|definitions| !definitions.is_empty());
    definitions.map(|definitions| dice.pick(definitions).split(" | ").collect()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_synonym_is_another_word_of_the_catalogue() {
        let rules = CATALOGUE.iter().flat_map(|entry| [entry.1, entry.2]);
        let texts = rules.chain([LALR1_OPENINGS, LR1_OPENINGS, NOT_LR1_OPENINGS]).flatten();
        let words: Vec<&str> = texts.flat_map(|text| text.split(' ')).collect();
        for row in SYNONYMS {
            assert!(words.contains(&row[0]), "{row:?}");
            for synonym in row.iter().filter(|&synonym| *synonym != row[0]) {
                let rows = SYNONYMS.iter().filter(|row| row.contains(synonym)).count();
                assert!(!words.contains(synonym) && rows == 1, "{synonym}");
            }
        }
    }
}
