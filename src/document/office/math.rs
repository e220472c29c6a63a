//! Equations, in Word's own markup or in MathML, as the text that the same formula in LaTeX would give.

use super::look::Look;
use super::xml::Element;
use crate::document::markup::{Script, labelled_arrow};

/// What the equation shows. Each of its rows is a line.
pub(super) fn text(equation: &Element<'_>) -> String {
    let mut out = String::new();
    write(equation, &mut out);
    out
}

fn write(element: &Element<'_>, out: &mut String) {
    let parts: Vec<&Element<'_>> =
        element.children.iter().filter(|part| !part.name.is_empty() && !part.name.ends_with("Pr")).collect();
    let joined = |between: &str| parts.iter().map(|part| text(part)).collect::<Vec<_>>().join(between);
    let setting = |name: &str, default: &str| {
        let setting = element.child(&format!("{}Pr", element.name)).child(name);
        if setting.is_missing() { default.to_owned() } else { setting.attribute("val").into_owned() }
    };
    match (element.name, parts.as_slice()) {
        ("del" | "moveFrom" | "phant" | "mphantom" | "annotation" | "annotation-xml", _) => {}
        ("r", _) if !element.all("rPr").all(|properties| Look::of(properties).shows()) => {}
        ("t" | "mi" | "mn" | "mo" | "mtext" | "ms", _) => out.push_str(&element.text()),
        ("mspace", _) => out.push(' '),
        ("br", _) => out.push('\n'),
        ("oMathPara" | "m" | "mtable", _) => out.push_str(&joined("\n")),
        // In a row of equations `&` marks the point at which they line up.
        ("eqArr", _) => out.push_str(&joined("\n").replace('&', " ")),
        ("mr" | "mtr", _) => out.push_str(&joined("  ")),
        ("f" | "mfrac", _) => out.push_str(&joined("/")),
        ("d", _) => {
            let between: String = setting("sepChr", "|").chars().take(1).collect();
            out.extend([setting("begChr", "("), joined(&between), setting("endChr", ")")]);
        }
        ("sSub" | "msub", [base, sub]) => write_scripts(base, &[(Script::Lowered, sub)], out),
        ("sSup" | "msup", [base, sup]) => write_scripts(base, &[(Script::Raised, sup)], out),
        ("sSubSup" | "msubsup", [base, sub, sup]) => {
            write_scripts(base, &[(Script::Lowered, sub), (Script::Raised, sup)], out)
        }
        ("limUpp" | "mover", [base, label]) => out.push_str(&labelled_arrow(&text(base), &text(label))),
        ("limLow" | "munder", [base, _]) => write(base, out),
        ("groupChr", [label]) => match setting("chr", "").as_str() {
            arrow @ ("→" | "⇒") => out.push_str(&labelled_arrow(arrow, &text(label))),
            _ => write(label, out),
        },
        _ => parts.iter().for_each(|part| write(part, out)),
    }
}

fn write_scripts(base: &Element<'_>, scripts: &[(Script, &Element<'_>)], out: &mut String) {
    write(base, out);
    for (script, element) in scripts {
        let text = text(element);
        out.extend(script.mark(out, &text));
        out.push_str(&text);
    }
}
