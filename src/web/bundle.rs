//! JavaScript modules as one script, for a page to hold: a page opened from a file may not import.
//!
//! Each module becomes a function that is called once and returns its exports, so it keeps its own scope.
//! A module starts a line with `import { a, b } from "./path.js";` to import, and with `export function`,
//! `export class` or `export const` to export. ESLint refuses every other form.

use std::fmt::Write;

/// A module's path below `src/web/`, and its source.
pub(super) type Module = (&'static str, &'static str);

/// The [`Module`]s at these paths below `src/web/`.
macro_rules! modules {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/web/", $path)))),*]
    };
}
pub(super) use modules;

/// What any page may import.
const SHARED: &[Module] = modules![
    "scripts/data.js",
    "scripts/dom.js",
    "scripts/editors/canvas/automaton.js",
    "scripts/editors/canvas/dialog.js",
    "scripts/editors/canvas/routes.js",
    "scripts/editors/canvas/stage.js",
    "scripts/editors/canvas/state.js",
    "scripts/editors/editor.js",
    "scripts/editors/fields.js",
    "scripts/editors/grid.js",
    "scripts/editors/lines.js",
    "scripts/editors/palette.js",
    "scripts/editors/paste.js",
    "scripts/editors/proofreader.js",
    "scripts/editors/rules.js",
    "scripts/editors/spelling.js",
    "scripts/editors/tables.js",
    "scripts/editors/tree.js",
    "scripts/vendor/dagre.js",
];

/// A page's script: the first of its `own` modules, after all that it imports from the rest and from [`SHARED`].
pub(super) fn bundle(own: &[Module]) -> minijinja::Value {
    let mut bundle = Bundle { own, started: Vec::new(), script: "const modules = {};\n".to_owned() };
    bundle.add(own[0].0);
    minijinja::Value::from_safe_string(bundle.script)
}

struct Bundle<'a> {
    own: &'a [Module],
    started: Vec<&'static str>,
    script: String,
}

impl Bundle<'_> {
    fn add(&mut self, wanted: &str) {
        let found = self.own.iter().chain(SHARED).find(|(path, _)| *path == wanted);
        let &(path, source) = found.unwrap_or_else(|| panic!("the built-in module {wanted} is not listed"));
        if self.started.contains(&path) {
            return;
        }
        self.started.push(path);
        let (mut body, mut exports) = (String::new(), Vec::new());
        for line in source.lines() {
            if let Some((names, from)) = import(line) {
                let from = resolved(path, from);
                self.add(&from);
                _ = writeln!(body, "const {names} = modules[\"{from}\"];");
            } else {
                let declaration = line.strip_prefix("export ");
                exports.extend(declaration.and_then(declared_name));
                _ = writeln!(body, "{}", declaration.unwrap_or(line));
            }
        }
        let exports = exports.join(", ");
        _ = write!(self.script, "\nmodules[\"{path}\"] = (() => {{\n{body}return {{ {exports} }};\n}})();\n");
    }
}

/// The names in their braces, and the path that they come from.
fn import(line: &str) -> Option<(&str, &str)> {
    line.strip_prefix("import ")?.strip_suffix("\";")?.split_once(" from \"")
}

fn declared_name(declaration: &str) -> Option<&str> {
    let (_keyword, rest) = declaration.trim_start_matches("async ").split_once(' ')?;
    rest.split([' ', '(']).next()
}

/// The path that `relative` stands for in the module at `importer`.
fn resolved(importer: &str, relative: &str) -> String {
    let mut parts: Vec<&str> = importer.split('/').collect();
    parts.pop();
    for part in relative.split('/') {
        match part {
            "." => {}
            ".." => _ = parts.pop(),
            name => parts.push(name),
        }
    }
    parts.join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_module_comes_once_before_its_users_and_shares_only_its_exports() {
        let script = bundle(&[
            ("a/main.js", "import { f } from \"./b.js\";\nimport { C } from \"../c.js\";\nf();"),
            ("a/b.js", "import { C } from \"../c.js\";\nconst own = 1;\nexport async function f() {}"),
            ("c.js", "const own = 2;\nexport class C {}\nexport const D = 3;"),
            ("unused.js", "never();"),
        ]);
        let expected = r#"const modules = {};

modules["c.js"] = (() => {
const own = 2;
class C {}
const D = 3;
return { C, D };
})();

modules["a/b.js"] = (() => {
const { C } = modules["c.js"];
const own = 1;
async function f() {}
return { f };
})();

modules["a/main.js"] = (() => {
const { f } = modules["a/b.js"];
const { C } = modules["c.js"];
f();
return {  };
})();
"#;
        assert_eq!(script.to_string(), expected);
    }
}
