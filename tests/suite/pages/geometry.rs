//! The geometry of drawings, measured on the SVG that is printed and not on the layout behind it.

use roxmltree::{Document, Node};
use rstest::rstest;

use super::{printed, with_exercise};
use crate::support::{grade, project};

const EXPRESSIONS: &str = "grammar: |\n  E -> E + T | T\n  T -> T * F | F\n  F -> ( E ) | id\n";

/// Left, top, right and bottom.
type Area = [f64; 4];

fn numbers(text: &str) -> Vec<f64> {
    text.split(|c: char| !c.is_ascii_digit() && c != '-').filter_map(|number| number.parse().ok()).collect()
}

fn of_class<'a>(parent: Node<'a, 'a>, class: &str) -> Vec<Node<'a, 'a>> {
    let has_it =
        |node: &Node| node.attribute("class").is_some_and(|all| all.split(' ').any(|own| own == class));
    parent.descendants().filter(has_it).collect()
}

/// The first rectangle in a group.
fn area(group: Node) -> Area {
    let shift = group.attribute("transform").map_or(vec![0.0, 0.0], numbers);
    let rectangle = group.first_element_child().unwrap();
    let rectangle = rectangle.next_siblings().find(|node| node.has_tag_name("rect")).unwrap();
    let [x, y, width, height] = ["x", "y", "width", "height"]
        .map(|name| rectangle.attribute(name).map_or(0.0, |number| number.parse().unwrap()));
    [shift[0] + x, shift[1] + y, shift[0] + x + width, shift[1] + y + height]
}

fn meet(a: Area, b: Area, gap: f64) -> bool {
    a[0] < b[2] + gap && b[0] < a[2] + gap && a[1] < b[3] + gap && b[1] < a[3] + gap
}

/// Every box, label or node that lies on another, and every arrow that touches a state on its way.
fn faults(svg: &str) -> Vec<String> {
    let (document, mut faults) = (Document::parse(svg).unwrap(), Vec::new());
    for figure in document.root_element().children().filter(|node| node.has_tag_name("g")) {
        let solids = ["state", "label", "node"].map(|class| of_class(figure, class)).concat();
        for (index, &solid) in solids.iter().enumerate() {
            let covered = solids[..index].iter().filter(|&&other| meet(area(solid), area(other), 0.0));
            faults.extend(covered.map(|&other| format!("{:?} lies on {:?}", area(solid), area(other))));
        }
        for arrow in of_class(figure, "arrow") {
            let ends = ["data-from", "data-to"].map(|end| arrow.attribute(end).unwrap());
            let path = numbers(of_class(arrow, "line")[0].attribute("d").unwrap());
            for state in of_class(figure, "state") {
                let name = state.attribute("data-state").unwrap();
                let gap = if ends.contains(&name) { -3.0 } else { 2.0 };
                let touches = |p: &[f64]| {
                    meet([p[0].min(p[2]), p[1].min(p[3]), p[0].max(p[2]), p[1].max(p[3])], area(state), gap)
                };
                if path.windows(4).step_by(2).any(touches) {
                    faults.push(format!("{ends:?} runs behind {name}"));
                }
            }
        }
    }
    faults
}

fn automaton(exercise: &str) -> String {
    with_exercise(exercise, |path| printed(&["solve", path, "--format", "svg", "--only", "automaton"]))
}

/// How high the drawing's 13-pixel text is when the picture fills a slide of 1920 by 1080.
fn text_on_a_slide(svg: &str) -> f64 {
    let size = numbers(Document::parse(svg).unwrap().root_element().attribute("viewBox").unwrap());
    13.0 * (1920.0 / size[2]).min(1080.0 / size[3])
}

#[test]
fn an_arrow_behind_a_state_is_noticed() {
    let svg = r#"<svg><g><g class="arrow" data-from="0" data-to="2"><path class="line" d="M0 19L90 19"/></g>
        <g class="state" data-state="1" transform="translate(30 20)"><rect width="30" height="30"/></g></g></svg>"#;
    assert_eq!(faults(svg), [r#"["0", "2"] runs behind 1"#]);
}

#[test]
fn in_every_shipped_drawing_nothing_is_in_the_way() {
    for entry in project("exercises").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let run = grade(["solve", path.to_str().unwrap(), "--format", "svg"]);
        if !run.err.contains("no such figure") {
            assert_eq!(faults(&run.out), [""; 0], "{path:?}");
        }
    }
}

#[rstest]
fn generated_automata_fit_a_slide_with_nothing_in_the_way(
    #[values("lr0", "slr1", "lalr1", "lr1", "not-lr1")] class: &str,
) {
    for seed in 0..12 {
        let svg = automaton(&printed(&["generate", "--class", class, "--seed", &seed.to_string()]));
        assert_eq!(faults(&svg), [""; 0], "seed {seed}");
        assert!(text_on_a_slide(&svg) >= 14.0, "seed {seed}: {}", text_on_a_slide(&svg));
    }
}

#[rstest]
#[case("slr1", 12, 22)]
#[case("lr1", 22, 38)]
fn the_expression_grammar_is_legible_in_landscape_and_loses_no_edge(
    #[case] method: &str,
    #[case] states: usize,
    #[case] edges: usize,
) {
    let svg = automaton(&format!("method: {method}\n{EXPRESSIONS}questions: [{{id: a, kind: automaton}}]"));
    assert_eq!(faults(&svg), [""; 0]);
    assert_eq!((svg.matches(" data-state=").count(), svg.matches(" data-from=").count()), (states, edges));
    assert!(text_on_a_slide(&svg) >= 16.0, "{}", text_on_a_slide(&svg));
}

#[test]
fn kernel_items_accept_and_conflicts_are_told_apart() {
    let svg = printed(&["solve", "exercises/dangling-else.yaml", "--format", "svg", "--only", "automaton"]);
    let document = Document::parse(&svg).unwrap();
    let states = of_class(document.root_element(), "state");
    let texts = |state: usize, class: &str| -> Vec<&str> {
        of_class(states[state], class).iter().filter_map(Node::text).collect()
    };
    assert_eq!(texts(0, "kernel"), ["S' → • S"]);
    assert_eq!(texts(2, "kernel"), ["S → i • S e S", "S → i • S"]);
    assert_eq!(texts(4, "aside"), ["conflict on e"]);
    let with = |class| (0..7).filter(|&state| !of_class(states[state], class).is_empty()).collect::<Vec<_>>();
    assert_eq!((with("accept"), with("conflict")), (vec![1], vec![4]));
}

#[test]
fn control_characters_leave_a_picture_well_formed() {
    let exercise = r#"{title: "a\x01\uFFFF", method: lr0, grammar: "S -> a\x02 S | b\uFFFE",
        questions: [{id: n, kind: nfa}, {id: t, kind: trace, input: "a\x02 b\uFFFE"}]}"#;
    let svg = with_exercise(exercise, |path| printed(&["solve", path, "--format", "svg"]));
    assert_eq!(faults(&svg), [""; 0]);
    assert!(svg.contains("\u{fffd}</title>"));
}
