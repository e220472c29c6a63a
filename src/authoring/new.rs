//! A complete exercise from a bare grammar.

use super::draft::Draft;
use super::grammar_file::{GrammarFile, Notation};
use super::inputs::covering_inputs;
use crate::document::{Error, Fault, Place};
use crate::exercise::{Config, Exercise};
use crate::lr::{Automata, Method, Table};

/// Commented YAML. With no `method` it takes the weakest whose table has no conflict, or else LALR(1).
pub(crate) fn new_exercise(
    source: &GrammarFile,
    method: Option<Method>,
    title: Option<&str>,
    config: &Config,
) -> Result<String, Error> {
    let grammar = &source.grammar;
    if source.notation == Notation::Exercise {
        let fix = "give a file that holds only rules, one a line, as `S -> a S | b`";
        return Err(Fault::new(Place::default(), "this is an exercise already", fix)
            .in_file(&source.file)
            .into());
    }
    let automata = Automata::new(grammar, config.limits.key_states);
    let suffices =
        |&method: &Method| automata.get(method).is_ok_and(|a| a.conflicts(grammar, method).is_empty());
    let method = method.or_else(|| Method::ALL.into_iter().find(suffices)).unwrap_or(Method::Lalr1);
    let too_large = |_| config.limits.past_key_states(method, Place::default()).in_file(&source.file);
    let automaton = automata.get(method).map_err(too_large)?;
    let draft = Draft {
        title: title.map_or_else(|| format!("{method} parsing"), str::to_owned),
        method,
        rules: &source.rules,
        grammar,
        conventions: if source.notation == Notation::Yacc {
            "start_rule: added, end_marker: $end"
        } else {
            ""
        },
        inputs: &covering_inputs(grammar, automaton, &Table::build(grammar, automaton, method)),
        has_conflicts: !suffices(&method),
        is_for_editing: true,
    };
    let yaml = draft.yaml();
    // Whatever would make the file useless is better said now.
    Exercise::read("", "the new exercise", &yaml, config)?;
    Ok(yaml)
}
