//! Derivations in each order, and as students lay them out.

use rstest::rstest;
use serde_json::json;

use super::oracle::spelt;
use super::trees::random_trees;
use super::{AMBIGUOUS, EXPRESSIONS, Marked, exercise};

fn leftmost() -> grade::Exercise {
    exercise(AMBIGUOUS, json!({"kind": "derivation", "input": "( id + id )", "order": "leftmost"}))
}

#[rstest]
#[case::lines("E\n( E )\n( E + E )\n( id + E )\n( id + id )")]
#[case::chain("The derivation is E ⇒ (E) ⇒ (E+E) ⇒ (id+E) ⇒ (id+id), as was asked.")]
#[case::single_arrows("E -> (E) -> (E+E)\n  -> (id+E)\n  -> (id+id)")]
#[case::signs_last("E =>\n(E) =>\n(E+E) =>\n(id+E) =>\n(id+id)")]
#[case::repeated("E => (E)\n(E) => (E+E)\n(E+E) => (id+E)\n(id+E) => (id+id)")]
#[case::marked_signs(
    "$E \\Rightarrow_{lm} (E) \\Rightarrow_{lm} (E+E)$\n\n$\\Rightarrow_{lm} (id+E) \\Rightarrow_{lm} (id+id)$"
)]
#[case::remarks(
    "E => ( E )      (E -> ( E ))\n  => ( E + E )  by rule 1\n  => ( id + E ) [E -> id]\n  => ( id + id )   // done"
)]
#[case::numbered("1. E\n2. ( E )\n3. ( E + E )\n4. ( id + E )\n5. ( id + id )")]
#[case::table(
    "| Step | Form | Rule |\n|---|---|---|\n| 0 | E | |\n| 1 | ( E ) | E -> ( E ) |\n| 2 | ( E + E ) | E -> E + E |\n| 3 | ( id + E ) | E -> id |\n| 4 | ( id + id ) | E -> id |"
)]
#[case::after_the_grammar(
    "E -> E + E\nE -> E * E\nE -> ( E )\nE -> id\n\nInput: ( id + id )\n\nE => (E) => (E+E) => (id+E) => (id+id)"
)]
#[case::both_orders(
    "Rightmost: E => (E) => (E+E) => (E+id) => (id+id)\nLeftmost: E => (E) => (E+E) => (id+E) => (id+id)"
)]
#[case::side_by_side(
    "```\nE => (E)        E => (E)\n  => (E+E)        => (E+E)\n  => (E+id)       => (id+E)\n  => (id+id)      => (id+id)\n```"
)]
fn a_derivation_is_read(#[case] text: &str) {
    let marked = Marked::of_file(&leftmost(), "q.md", text);
    assert!(marked.is_right(), "{marked:?}");
    let wrong =
        Marked::of_file(&leftmost(), "q.md", &text.replace("id+E", "id*E").replace("id + E", "id * E"));
    assert!(wrong.score() == 75.0 && !wrong.needs_review(), "{wrong:?}");
}

#[test]
fn the_other_order_is_named() {
    let marked = Marked::of(&leftmost(), "E => (E) => (E+E) => (E+id) => (id+id)");
    assert!(marked.says("A leftmost derivation always rewrites the first nonterminal"), "{marked:?}");
}

#[test]
fn a_form_that_cannot_be_read_goes_to_review() {
    assert!(Marked::of(&leftmost(), "E => (E) => (E+E) => (x+E) => (id+id)").needs_review());
}

#[test]
fn any_order_takes_any_steps_but_no_leaps() {
    let exercise =
        exercise(AMBIGUOUS, json!({"kind": "derivation", "input": "id + id * id", "order": "any"}));
    assert!(Marked::of(&exercise, "E => E+E => E+E*E => E+id*E => id+id*E => id+id*id").is_right());
    assert!(Marked::of(&exercise, "E => id+id*id").score() <= 25.0);
}

#[rstest]
#[case("derivation", "E => T => F => id")]
#[case("tree", "[E [T [F id]]]")]
fn none_is_right_only_outside_the_language(#[case] kind: &str, #[case] parse: &str) {
    let [inside, outside] = ["id", "id id"]
        .map(|input| exercise(EXPRESSIONS, json!({"kind": kind, "input": input, "may_reject": true})));
    assert!(Marked::of(&inside, parse).is_right() && Marked::of_solution(&outside).is_right());
    assert!(Marked::of_file(&outside, "q.md", "The string is not in the language.").is_right());
    assert!(Marked::of(&inside, "none").says("is a sentence"));
    assert!(Marked::of(&outside, parse).says("no derivation goes on with `id`"));
}

#[test]
fn every_true_derivation_is_right_and_a_skipped_step_costs_one() {
    for ((rules, tree, mut random), is_leftmost) in random_trees().zip([true, false].into_iter().cycle()) {
        let order = if is_leftmost { "leftmost" } else { "rightmost" };
        let exercise = exercise(
            &rules.text(),
            json!({"kind": "derivation", "input": spelt(&tree.leaves()), "order": order}),
        );
        let mut forms = tree.forms(is_leftmost);
        let case = format!("{}{order} {forms:?}", rules.text());
        for answer in [json!(forms), json!(forms.join(" => ")), json!(forms.join("\n"))] {
            let marked = Marked::of(&exercise, answer);
            assert!(marked.is_right(), "{case}\n{marked:?}");
        }
        assert!(Marked::of_solution(&exercise).is_right(), "{case}");
        // A derivation that goes round in a circle has shorter ones beside it.
        if (1..forms.len()).any(|at| forms[..at].contains(&forms[at])) {
            continue;
        }
        forms.remove(1 + random.below(forms.len() - 2));
        assert!(Marked::of(&exercise, json!(forms)).mistakes().len() <= 1, "{case}\n{forms:?}");
    }
}
