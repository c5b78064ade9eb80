//! TeX's names for symbols, functions, accents and delimiters.

/// The characters that TeX spells differently, in the order of their code points.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('#', r"\#"), ('$', r"\$"), ('%', r"\%"), ('&', r"\&"), ('\\', r"\backslash"), ('^', r"\wedge"),
    ('_', r"\_"), ('{', r"\{"), ('}', r"\}"), ('~', r"\sim"), ('§', r"\S"), ('¬', r"\neg"),
    ('±', r"\pm"), ('\u{B5}', r"\mu"), ('¶', r"\P"), ('·', r"\cdot"), ('×', r"\times"),
    ('ð', r"\eth"), ('÷', r"\div"), ('ħ', r"\hbar"), ('ı', r"\imath"), ('ȷ', r"\jmath"),
    ('Γ', r"\Gamma"), ('Δ', r"\Delta"), ('Θ', r"\Theta"), ('Λ', r"\Lambda"), ('Ξ', r"\Xi"),
    ('Π', r"\Pi"), ('Σ', r"\Sigma"), ('Υ', r"\Upsilon"), ('Φ', r"\Phi"), ('Ψ', r"\Psi"),
    ('Ω', r"\Omega"), ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"),
    ('ε', r"\varepsilon"), ('ζ', r"\zeta"), ('η', r"\eta"), ('θ', r"\theta"), ('ι', r"\iota"),
    ('κ', r"\kappa"), ('λ', r"\lambda"), ('μ', r"\mu"), ('ν', r"\nu"), ('ξ', r"\xi"), ('π', r"\pi"),
    ('ρ', r"\rho"), ('ς', r"\varsigma"), ('σ', r"\sigma"), ('τ', r"\tau"), ('υ', r"\upsilon"),
    ('φ', r"\varphi"), ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"), ('ϑ', r"\vartheta"),
    ('ϕ', r"\phi"), ('ϖ', r"\varpi"), ('ϝ', r"\digamma"), ('ϰ', r"\varkappa"), ('ϱ', r"\varrho"),
    ('ϵ', r"\epsilon"), ('\u{2010}', r"-"), ('–', r"-"), ('‖', r"\|"), ('†', r"\dagger"),
    ('‡', r"\ddagger"), ('•', r"\bullet"), ('…', r"\ldots"), ('′', r"\prime"),
    ('″', r"\prime\prime"), ('‴', r"\prime\prime\prime"), ('⁄', r"/"), ('ℎ', r"h"), ('ℏ', r"\hbar"),
    ('ℑ', r"\Im"), ('ℓ', r"\ell"), ('℘', r"\wp"), ('ℜ', r"\Re"), ('\u{2126}', r"\Omega"),
    ('ℵ', r"\aleph"), ('ℶ', r"\beth"), ('ⅆ', r"d"), ('ⅇ', r"e"), ('ⅈ', r"i"), ('←', r"\leftarrow"),
    ('↑', r"\uparrow"), ('→', r"\to"), ('↓', r"\downarrow"), ('↔', r"\leftrightarrow"),
    ('↕', r"\updownarrow"), ('↖', r"\nwarrow"), ('↗', r"\nearrow"), ('↘', r"\searrow"),
    ('↙', r"\swarrow"), ('↠', r"\twoheadrightarrow"), ('↦', r"\mapsto"), ('↩', r"\hookleftarrow"),
    ('↪', r"\hookrightarrow"), ('↼', r"\leftharpoonup"), ('⇀', r"\rightharpoonup"),
    ('⇄', r"\rightleftarrows"), ('⇌', r"\rightleftharpoons"), ('⇐', r"\Leftarrow"),
    ('⇑', r"\Uparrow"), ('⇒', r"\Rightarrow"), ('⇓', r"\Downarrow"), ('⇔', r"\Leftrightarrow"),
    ('⇝', r"\rightsquigarrow"), ('∀', r"\forall"), ('∁', r"\complement"), ('∂', r"\partial"),
    ('∃', r"\exists"), ('∄', r"\nexists"), ('∅', r"\emptyset"), ('∆', r"\Delta"), ('∇', r"\nabla"),
    ('∈', r"\in"), ('∉', r"\notin"), ('∋', r"\ni"), ('∏', r"\prod"), ('∐', r"\coprod"),
    ('∑', r"\sum"), ('−', r"-"), ('∓', r"\mp"), ('∕', r"/"), ('∖', r"\setminus"), ('∗', r"\ast"),
    ('∘', r"\circ"), ('∙', r"\bullet"), ('√', r"\surd"), ('∝', r"\propto"), ('∞', r"\infty"),
    ('∠', r"\angle"), ('∣', r"\mid"), ('∤', r"\nmid"), ('∥', r"\parallel"), ('∦', r"\nparallel"),
    ('∧', r"\wedge"), ('∨', r"\vee"), ('∩', r"\cap"), ('∪', r"\cup"), ('∫', r"\int"),
    ('∬', r"\iint"), ('∭', r"\iiint"), ('∮', r"\oint"), ('∴', r"\therefore"), ('∵', r"\because"),
    ('∶', r":"), ('∼', r"\sim"), ('≀', r"\wr"), ('≁', r"\nsim"), ('≃', r"\simeq"), ('≅', r"\cong"),
    ('≇', r"\ncong"), ('≈', r"\approx"), ('≍', r"\asymp"), ('≐', r"\doteq"), ('≔', r":="),
    ('≜', r"\triangleq"), ('≠', r"\neq"), ('≡', r"\equiv"), ('≢', r"\not\equiv"), ('≤', r"\leq"),
    ('≥', r"\geq"), ('≦', r"\leqq"), ('≧', r"\geqq"), ('≪', r"\ll"), ('≫', r"\gg"),
    ('≮', r"\nless"), ('≯', r"\ngtr"), ('≰', r"\nleq"), ('≱', r"\ngeq"), ('≲', r"\lesssim"),
    ('≳', r"\gtrsim"), ('≺', r"\prec"), ('≻', r"\succ"), ('⊂', r"\subset"), ('⊃', r"\supset"),
    ('⊄', r"\not\subset"), ('⊆', r"\subseteq"), ('⊇', r"\supseteq"), ('⊈', r"\nsubseteq"),
    ('⊉', r"\nsupseteq"), ('⊊', r"\subsetneq"), ('⊋', r"\supsetneq"), ('⊎', r"\uplus"),
    ('⊏', r"\sqsubset"), ('⊐', r"\sqsupset"), ('⊑', r"\sqsubseteq"), ('⊒', r"\sqsupseteq"),
    ('⊓', r"\sqcap"), ('⊔', r"\sqcup"), ('⊕', r"\oplus"), ('⊖', r"\ominus"), ('⊗', r"\otimes"),
    ('⊘', r"\oslash"), ('⊙', r"\odot"), ('⊞', r"\boxplus"), ('⊠', r"\boxtimes"), ('⊢', r"\vdash"),
    ('⊣', r"\dashv"), ('⊤', r"\top"), ('⊥', r"\perp"), ('⊨', r"\models"),
    ('⊲', r"\vartriangleleft"), ('⊳', r"\vartriangleright"), ('⊴', r"\trianglelefteq"),
    ('⊵', r"\trianglerighteq"), ('⊺', r"\intercal"), ('⋀', r"\bigwedge"), ('⋁', r"\bigvee"),
    ('⋂', r"\bigcap"), ('⋃', r"\bigcup"), ('⋄', r"\diamond"), ('⋅', r"\cdot"), ('⋆', r"\star"),
    ('⋈', r"\bowtie"), ('⋉', r"\ltimes"), ('⋊', r"\rtimes"), ('⋮', r"\vdots"), ('⋯', r"\cdots"),
    ('⋱', r"\ddots"), ('⌈', r"\lceil"), ('⌉', r"\rceil"), ('⌊', r"\lfloor"), ('⌋', r"\rfloor"),
    ('⌢', r"\frown"), ('⌣', r"\smile"), ('\u{2329}', r"\langle"), ('\u{232A}', r"\rangle"),
    ('■', r"\blacksquare"), ('□', r"\square"), ('△', r"\triangle"), ('▽', r"\bigtriangledown"),
    ('◊', r"\lozenge"), ('◻', r"\square"), ('♠', r"\spadesuit"), ('♡', r"\heartsuit"),
    ('♢', r"\diamondsuit"), ('♣', r"\clubsuit"), ('♭', r"\flat"), ('♮', r"\natural"),
    ('♯', r"\sharp"), ('✓', r"\checkmark"), ('⟂', r"\perp"), ('⟨', r"\langle"), ('⟩', r"\rangle"),
    ('⟵', r"\longleftarrow"), ('⟶', r"\longrightarrow"), ('⟷', r"\longleftrightarrow"),
    ('⟸', r"\Longleftarrow"), ('⟹', r"\Longrightarrow"), ('⟺', r"\Longleftrightarrow"),
    ('⟼', r"\longmapsto"), ('⨀', r"\bigodot"), ('⨁', r"\bigoplus"), ('⨂', r"\bigotimes"),
    ('⨄', r"\biguplus"), ('⨆', r"\bigsqcup"), ('⨿', r"\amalg"), ('⩽', r"\leqslant"),
    ('⩾', r"\geqslant"), ('⪯', r"\preceq"), ('⪰', r"\succeq"), ('\u{3008}', r"\langle"),
    ('\u{3009}', r"\rangle"),
];

/// The functions that have a command of the same name.
#[rustfmt::skip]
const FUNCTIONS: [&str; 32] = [
    "Pr", "arccos", "arcsin", "arctan", "arg", "cos", "cosh", "cot", "coth", "csc", "deg", "det",
    "dim", "exp", "gcd", "hom", "inf", "ker", "lg", "lim", "liminf", "limsup", "ln", "log", "max",
    "min", "sec", "sin", "sinh", "sup", "tan", "tanh",
];

/// Returns the TeX for `character`, unless it stands for itself.
pub(super) fn symbol(character: char) -> Option<&'static str> {
    SYMBOLS.binary_search_by_key(&character, |row| row.0).ok().map(|row| SYMBOLS[row].1)
}

pub(super) fn is_function(name: &str) -> bool {
    FUNCTIONS.contains(&name)
}

/// Whether TeX writes what is above and below the operator `text` as its scripts.
pub(super) fn takes_limits(text: &str) -> bool {
    const LARGE_OPERATORS: &str = "∏∐∑∫∬∭∮⋀⋁⋂⋃⨀⨁⨂⨄⨆";
    text.starts_with(|it| LARGE_OPERATORS.contains(it))
        || text.starts_with("lim")
        || is_function(text)
}

/// Returns the commands that put the accent `text` over one character, and over several.
pub(super) fn accent_over(text: &str) -> Option<[&'static str; 2]> {
    Some(match text {
        "^" | "ˆ" | "\u{302}" => [r"\hat", r"\widehat"],
        "~" | "˜" | "∼" | "\u{303}" => [r"\tilde", r"\widetilde"],
        "¯" | "ˉ" | "\u{304}" => [r"\bar", r"\overline"],
        "‾" | "―" | "_" | "\u{305}" => [r"\overline"; 2],
        "→" | "\u{20D7}" => [r"\vec", r"\overrightarrow"],
        "←" | "\u{20D6}" => [r"\overleftarrow"; 2],
        "↔" | "\u{20E1}" => [r"\overleftrightarrow"; 2],
        "˙" | "." | "\u{307}" => [r"\dot"; 2],
        "¨" | ".." | "\u{308}" => [r"\ddot"; 2],
        "\u{20DB}" => [r"\dddot"; 2],
        "ˇ" | "\u{30C}" => [r"\check"; 2],
        "˘" | "\u{306}" => [r"\breve"; 2],
        "´" | "ˊ" | "\u{301}" => [r"\acute"; 2],
        "`" | "ˋ" | "\u{300}" => [r"\grave"; 2],
        "˚" | "\u{30A}" => [r"\mathring"; 2],
        "⏞" | "︷" => [r"\overbrace"; 2],
        _ => return None,
    })
}

/// Like [`accent_over`], for an accent under its base.
pub(super) fn accent_under(text: &str) -> Option<[&'static str; 2]> {
    match text {
        "_" | "¯" | "‾" | "―" | "\u{332}" => Some([r"\underline"; 2]),
        "⏟" | "︸" => Some([r"\underbrace"; 2]),
        _ => None,
    }
}

/// Returns the spelling of the delimiter `text` after `\left` or `\right`. An empty one is `.`.
pub(super) fn delimiter(text: &str) -> Option<&str> {
    match text {
        "" => Some("."),
        "(" | ")" | "[" | "]" => Some(text),
        "|" | "∣" => Some("|"),
        "‖" | "∥" => Some(r"\|"),
        "{" | "}" | "⌈" | "⌉" | "⌊" | "⌋" | "⟨" | "⟩" => symbol(text.chars().next()?),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_symbols_are_sorted() {
        assert!(SYMBOLS.is_sorted_by(|one, next| one.0 < next.0));
    }
}
