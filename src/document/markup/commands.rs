//! What LaTeX commands stand for.

/// What a command does to the text.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// It prints this.
    Text(&'static str),
    /// It prints nothing, nor do its options and this many arguments. Any further argument prints.
    Silent(usize),
    /// It sets its first argument above this arrow, or else above its second argument.
    Labelled(Option<&'static str>),
}

const SYMBOLS: &[(&str, &str)] = &[
    ("→", "to rightarrow longrightarrow textrightarrow mapsto rarr ra"),
    ("⇒", "Rightarrow Longrightarrow implies Rarr"),
    ("⇐", "Leftarrow Longleftarrow"),
    ("←", "leftarrow gets"),
    ("::=", "Coloneqq"),
    (":=", "coloneqq"),
    ("·", "cdot cdotp centerdot textperiodcentered ldotp"),
    ("•", "bullet textbullet bigcdot sbullet"),
    ("$", "textdollar dollar mathdollar"),
    ("*", "ast star textasteriskcentered"),
    ("|", "mid vert textbar lvert rvert"),
    ("'", "prime textquotesingle"),
    ("⟨", "langle textlangle"),
    ("⟩", "rangle textrangle"),
    ("<", "lt textless"),
    (">", "gt textgreater"),
    ("{", "lbrace textbraceleft"),
    ("}", "rbrace textbraceright"),
    ("[", "lbrack"),
    ("]", "rbrack"),
    ("(", "lparen"),
    (")", "rparen"),
    ("\\", "backslash textbackslash setminus"),
    ("/", "slash"),
    (":", "colon"),
    ("#", "sharp"),
    ("_", "textunderscore"),
    ("~", "sim textasciitilde"),
    ("^", "textasciicircum"),
    ("—", "textemdash"),
    ("…", "dots ldots cdots vdots"),
    ("∅", "emptyset varnothing"),
    ("✓", "checkmark"),
    ("×", "times"),
    ("÷", "div"),
    ("∪", "cup bigcup"),
    ("∩", "cap bigcap"),
    ("⊂", "subset"),
    ("⊆", "subseteq"),
    ("∉", "notin"),
    ("∀", "forall"),
    ("∃", "exists"),
    ("≡", "equiv"),
    ("⇔", "Leftrightarrow Longleftrightarrow iff"),
    ("↓", "downarrow"),
    ("□", "square Box"),
    ("■", "blacksquare"),
    ("\"", "textquotedbl"),
    ("Σ", "Sigma"),
    ("Γ", "Gamma"),
    ("Δ", "Delta"),
    ("∈", "in"),
    ("≥", "ge geq geqslant"),
    ("≤", "le leq leqslant"),
    ("≠", "ne neq"),
    ("∧", "land wedge"),
    ("∨", "lor vee"),
    ("¬", "neg lnot"),
    ("⊢", "vdash"),
    ("⊣", "dashv"),
    ("⊥", "bot perp"),
    ("↑", "uparrow"),
    ("∘", "circ"),
    ("⊕", "oplus"),
    ("⊗", "otimes"),
    ("ε", "epsilon varepsilon eps textepsilon"),
    ("α", "alpha"),
    ("β", "beta"),
    ("γ", "gamma"),
    ("δ", "delta"),
    ("λ", "lambda"),
    ("Λ", "Lambda"),
    ("μ", "mu"),
    ("π", "pi"),
    ("ρ", "rho"),
    ("σ", "sigma"),
    ("τ", "tau"),
    ("φ", "phi varphi"),
    ("ω", "omega"),
    (" ", "space enspace enskip thinspace"),
    ("  ", "quad qquad hfill"),
    ("\n", "newline linebreak par cr tabularnewline item"),
];

/// By the number of arguments that print nothing.
const SILENT: [&str; 4] = [
    "text textbf textit texttt textrm textsf textsc textsl textup textnormal emph underline mathbf mathit mathtt \
     mathrm mathsf mathcal mathbb mathop mathbin mathrel mathord boldsymbol bm pmb operatorname ensuremath mbox underbrace textsuperscript textsubscript \
     hbox fbox boxed makecell thead shortstack bf it tt rm sf sc em bfseries itshape ttfamily rmfamily left right \
     middle big Big bigg Bigg bigl bigr Bigl Bigr displaystyle textstyle limits centering raggedright raggedleft \
     arraybackslash noindent indent tiny scriptsize footnotesize small normalsize large Large LARGE huge hline \
     hdashline toprule midrule bottomrule nonumber notag strut relax xspace maketitle newpage clearpage \
     smallskip medskip bigskip vfill endhead endfirsthead endfoot endlastfoot addlinespace protect \
     qed qedhere qedsymbol pagebreak nopagebreak tableofcontents allowbreak boldmath sffamily scshape normalfont selectfont Huge",
    "underset color textcolor colorbox cellcolor rowcolor hspace vspace phantom hphantom vphantom label ref tag cline \
     hhline Xhline cmidrule noalign footnote parbox raisebox rotatebox scalebox sout cancel xcancel bcancel usepackage \
     documentclass pagestyle thispagestyle input diagbox backslashbox slashbox includegraphics href cite eqref \
     tikzset usetikzlibrary forestset lstset captionsetup linespread",
    "multicolumn multirow setlength addtolength setcounter rule resizebox renewcommand fontsize",
    "specialrule rowcolors definecolor",
];

/// What `\name` means, if it is a standard command.
pub(super) fn meaning(name: &str) -> Option<Meaning> {
    use std::sync::LazyLock;
    static MEANINGS: LazyLock<rustc_hash::FxHashMap<&str, Meaning>> = LazyLock::new(|| {
        let symbols = SYMBOLS.iter().map(|&(text, names)| (names, Meaning::Text(text)));
        let silent = SILENT.iter().enumerate().map(|(count, &names)| (names, Meaning::Silent(count)));
        let arrows = [
            ("xrightarrow xlongrightarrow", Meaning::Labelled(Some("→"))),
            ("xRightarrow xLongrightarrow", Meaning::Labelled(Some("⇒"))),
            ("overset stackrel", Meaning::Labelled(None)),
        ];
        let each =
            |(names, meaning): (&'static str, Meaning)| names.split(' ').map(move |name| (name, meaning));
        symbols.chain(silent).chain(arrows).flat_map(each).collect()
    });
    MEANINGS.get(name).copied()
}

/// Whether `\name` is a standard command.
pub(in crate::document) fn is_command(name: &str) -> bool {
    meaning(name).is_some()
}
