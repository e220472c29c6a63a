//! A complete exercise from a bare grammar.

use super::draft::{AnyTable, Draft, covering_inputs};
use super::grammar_file::{FileGrammar, GrammarFile, Notation};
use crate::document::{Error, Fault, Place};
use crate::exercise::{Config, Exercise};
use crate::grammar::{Conventions, Grammar, StartRule};
use crate::ll::{self, AnyMethod};
use crate::lr::{Automata, Method};
use crate::question::Question;

/// What a course asks next of a grammar that is not LL(1), if the textbook's rewriting makes it so.
const REWRITE: &str = "  # Students make the grammar LL(1), and then build the table of their own grammar.
  - {id: rewrite, kind: grammar, require: [ll1], points: 4}
  - {id: new-table, kind: table, of: rewrite, points: 5}
";

/// Commented YAML. With no `method` it takes the weakest LR method whose table has no conflict, or else LALR(1).
pub(crate) fn new_exercise(
    source: &GrammarFile,
    method: Option<AnyMethod>,
    title: Option<&str>,
    config: &Config,
) -> Result<String, Error> {
    let FileGrammar { grammar, rules, .. } = &source.grammars[0];
    if source.notation == Notation::Exercise {
        let fix = "give a file that holds only rules, one a line, as `S -> a S | b`";
        return Err(Fault::new(Place::default(), "this is an exercise already", fix)
            .in_file(&source.file)
            .into());
    }
    // An exercise's rules cannot read the end marker, so a yacc file's end token becomes a plain terminal.
    let with_plain_end = (source.notation == Notation::Yacc).then(|| {
        let end_marker = Some("$end".to_owned());
        let own = Conventions { start_rule: Some(StartRule::Added), end_marker, ..Conventions::default() };
        Grammar::new(rules, &own, &own, grammar.precedence_levels()).ok()
    });
    let grammar = with_plain_end.as_ref().and_then(Option::as_ref).unwrap_or(grammar);
    let automata = Automata::new(grammar, config.limits.key_states);
    let suffices = |&method: &Method| {
        automata
            .get(method)
            .is_ok_and(|automaton| automaton.remaining_conflicts(grammar, method).next().is_none())
    };
    let method =
        method.unwrap_or_else(|| Method::ALL.into_iter().find(suffices).unwrap_or(Method::Lalr1).into());
    let of_automaton = method.lr().unwrap_or(Method::Lr0);
    let too_large = |_| config.limits.past_key_states(of_automaton, Place::default()).in_file(&source.file);
    let automaton = automata.get(of_automaton).map_err(too_large)?;
    let entries =
        method.lr().map_or_else(|| ll::entries(grammar), |method| automaton.entries(grammar, method));
    config
        .limits
        .check_key_cells(entries, method, Place::default())
        .map_err(|fault| fault.in_file(&source.file))?;
    let table = AnyTable::build(&automata, method).map_err(too_large)?;
    let draft = Draft {
        title: title.map_or_else(|| format!("{method} parsing"), str::to_owned),
        method,
        rules,
        grammar,
        conventions: if source.notation == Notation::Yacc {
            "start_rule: added, end_marker: $end"
        } else {
            ""
        },
        inputs: &covering_inputs(grammar, automaton, &table),
        has_conflicts: table.has_conflicts(),
        is_for_editing: true,
    };
    let yaml = draft.yaml();
    // Whatever would make the file useless is better said now.
    Exercise::read("", "the new exercise", &yaml, config)?;
    if method == AnyMethod::Ll1 && draft.has_conflicts {
        let longer = yaml.clone() + REWRITE;
        let has_key = |exercise: Exercise| exercise.questions.iter().all(Question::has_solution);
        if Exercise::read("", "", &longer, config).is_ok_and(has_key) {
            return Ok(longer);
        }
    }
    Ok(yaml)
}
