import js from "@eslint/js";
import globals from "globals";

// `src/web/bundle.rs` joins a page's modules, and knows one form of import and one of export.
const message = 'Write `import { a, b } from "./path.js";` on one line, and `export` before one function, class or const.';
const unbundled = [
  "ImportDefaultSpecifier, ImportNamespaceSpecifier, ImportExpression",
  "ImportDeclaration[specifiers.length=0]",
  "ExportDefaultDeclaration, ExportAllDeclaration, ExportSpecifier",
  "ExportNamedDeclaration > FunctionDeclaration[generator=true]",
  "ExportNamedDeclaration > VariableDeclaration:matches([kind!='const'], [declarations.length>1], [declarations.0.id.type!='Identifier'])",
  "AwaitExpression:not(:function AwaitExpression)",
].map((selector) => ({ selector, message }));

/** What a selector cannot say: an import is on one line, and renames nothing. */
const plainImports = {
  create: (context) => ({
    ImportDeclaration(node) {
      if (/\n| as /.test(context.sourceCode.getText(node))) context.report({ node, message });
    },
  }),
};

export default [
  { ignores: ["target", "fuzz", "src/web/scripts/vendor"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["src/**"],
    plugins: { bundle: { rules: { "plain-imports": plainImports } } },
    rules: { "no-restricted-syntax": ["error", ...unbundled], "bundle/plain-imports": "error" },
  },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
