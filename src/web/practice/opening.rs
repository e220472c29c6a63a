//! How to begin each kind of question, for a student whose answer is still blank.

use crate::notation::Shape;
use crate::question::Question;

/// The rule and the place of a first step. Neither holds anything of the key.
pub(super) struct Opening {
    pub rule: &'static str,
    pub place: String,
}

impl Opening {
    /// `None` for a question that a person marks.
    pub fn of(question: &Question) -> Option<Self> {
        let first_label = question.labels().into_iter().next();
        let first = |what: &str| match &first_label {
            Some(label) => format!("Begin with `{label}`."),
            None => format!("Begin with the first {what}."),
        };
        let (rule, place) = match (question.shape(), question.kind) {
            (Shape::Manual, _) => return None,
            (Shape::Rules, _) => (
                "Augmenting adds one rule, from a new start symbol to the old one, and keeps the other rules.",
                "Begin with the new rule.".into(),
            ),
            (Shape::Items, "closure") => (
                "Closure keeps the given items. For each dot before a nonterminal it adds that nonterminal's rules, dot in front.",
                "Copy the given items, and look at the symbol after each dot.".into(),
            ),
            (Shape::Items, "goto") => (
                "GOTO moves the dot over the symbol in every item that has its dot before it, and closes the result.",
                "Find the given items whose dot stands before the symbol.".into(),
            ),
            (Shape::Items, "valid-items") => (
                "The items valid for a prefix are those of the state that the prefix leads to.",
                "Begin at the start state, and take GOTO on the prefix's first symbol.".into(),
            ),
            (Shape::Items, _) => (
                "An item is a rule with a dot somewhere in its right side, from before its first symbol to after its last.",
                "Begin with the first rule that the question asks about.".into(),
            ),
            (Shape::Nullable, _) => (
                "A nonterminal is nullable if one of its right sides is empty, or holds only nullable symbols.",
                "Begin with the rules whose right side is empty.".into(),
            ),
            (Shape::First, _) => (
                "FIRST holds the terminals that can start what a symbol derives. Look past a symbol only if it is nullable.",
                first("nonterminal"),
            ),
            (Shape::Follow, _) => (
                "For each `A -> α B β`, FOLLOW(B) gets FIRST(β), and also FOLLOW(A) when β is empty or nullable.",
                first("nonterminal"),
            ),
            (Shape::Automaton, _) => (
                "The start state is the closure of the start rule with the dot in front. GOTO leads to every other state.",
                "Begin with the items of the start state.".into(),
            ),
            (Shape::Edges, _) => (
                "An item has an edge on the symbol after its dot, and ε-edges to that symbol's rules if it is a nonterminal.",
                "Begin with the edges from the start item.".into(),
            ),
            (Shape::Contexts, _) => (
                "The contexts of a rule are the stacks on which the parser reduces by it. Each ends in the rule's right side.",
                first("rule"),
            ),
            (Shape::Table, _) => (
                "An edge on a terminal is a shift, an edge on a nonterminal is a goto, and a complete item is a reduction.",
                "Begin with the first row, and look at each item of its state.".into(),
            ),
            (Shape::LlTable, _) => (
                "`A -> α` goes in row `A` under FIRST(α), and under FOLLOW(A) too if α is nullable.",
                "Begin with the rules of the start symbol.".into(),
            ),
            (Shape::Trace, _) => (
                "The action of each step is the table's cell for the state on top of the stack and the next token.",
                "In step 1 the stack holds only the start state, and the whole input is unread.".into(),
            ),
            (Shape::LlTrace, _) => (
                "A terminal on top of the stack is matched. A nonterminal is replaced as its cell for the next token says.",
                "In step 1 the stack holds the start symbol above the end marker, and the whole input is unread.".into(),
            ),
            (Shape::Conflicts, _) => (
                "A conflict is a cell with more than one action, and at least one of them is a reduction.",
                "Look at the states that hold a complete item and some other item.".into(),
            ),
            (Shape::LlConflicts, _) => (
                "A conflict is a cell that two rules of one nonterminal both belong in.",
                "Look at the nonterminals that have several rules.".into(),
            ),
            (Shape::Class, _) => (
                "A grammar is in a method's class when that method's table has no conflict.",
                "Build the table of the weakest method first.".into(),
            ),
            (Shape::Membership, _) => (
                "An input is in the language when the start symbol derives exactly that string.",
                first("input"),
            ),
            (Shape::Handle, _) => (
                "The handle is the right side that the last step of a rightmost derivation put into the form.",
                "Draw the form's parse tree, and find the leftmost node whose children are all leaves.".into(),
            ),
            (Shape::Forms, _) => (
                "Each step of a derivation replaces one nonterminal by one of its right sides.",
                "Begin with the start symbol, and choose the rule that can give the whole input.".into(),
            ),
            (Shape::Tree, _) => (
                "Each node with its children is a rule, and the leaves from left to right are the input.",
                "Begin at the root, and choose the rule that can give the whole input.".into(),
            ),
            (Shape::Ambiguity, _) => (
                "A grammar is ambiguous when some sentence has two different parse trees.",
                "Look for a short sentence whose symbols can be grouped in two ways.".into(),
            ),
            (Shape::Grammar, _) => (
                "Your grammar must derive every sentence of the language, and nothing else.",
                "Write down the shortest sentences, and then rules that derive them. Check shows a sentence that is amiss.".into(),
            ),
        };
        Some(Self { rule, place })
    }
}
