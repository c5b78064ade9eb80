//! The conversion of Presentation MathML to TeX.

use super::assert_markdown;

/// Expands a short notation for MathML. `name(` opens an element, `)` closes it, and `;` separates
/// attributes. Any other word is a token: `i:`, `n:`, `o:` or `t:`, and then its text.
fn mathml(notation: &str) -> String {
    let (mut open, mut page) = (Vec::new(), String::new());
    for word in notation.split(' ') {
        page += &match (word.split_once(':'), word.strip_suffix('(')) {
            (Some(("t", text)), _) => format!("<mtext>{text}</mtext>"),
            (Some((kind, text)), _) => format!("<m{kind}>{text}</m{kind}>"),
            (_, Some(tag)) => {
                open.extend(tag.split(';').next());
                format!("<{}>", tag.replace(';', " "))
            }
            _ => format!("</{}>", open.pop().expect("an open element")),
        };
    }
    format!("<math>{page}</math>")
}

#[track_caller]
fn assert_tex(cases: &[(&str, &str)]) {
    for (notation, tex) in cases {
        assert_markdown(&[(&mathml(notation), &format!("${tex}$"))]);
    }
}

#[test]
fn symbols_and_functions_have_their_commands() {
    assert_tex(&[
        ("i:α i:x o:≤ n:1.5 o:− i:∞ o:% o:☃", r"\alpha x\leq 1.5-\infty\%☃"),
        ("i:sin o:\u{2061} i:x i:erf o:mod o:diag", r"\sin x\mathrm{erf}\bmod\operatorname{diag}"),
        ("t:if\u{A0}a_b mspace;width=1em( ) o:∼\u{338}", r"\text{if a\_b}\quad\not\sim"),
    ]);
}

#[test]
fn a_font_comes_from_mathvariant_or_from_the_character() {
    assert_tex(&[
        ("mstyle;mathvariant=bold( i:a i:b i:β )", r"\mathbf{ab}\boldsymbol{\beta}"),
        ("mrow;mathvariant=normal( i:d n:1 i:Γ )", r"\mathrm{d}1\Gamma"),
        ("i:ℝ i:𝑥 i:𝒜 i:𝛍 n:𝟙", r"\mathbb{R}x\mathcal{A}\boldsymbol{\mu}\mathbb{1}"),
    ]);
}

#[test]
fn scripts_attach_to_their_whole_base() {
    assert_tex(&[
        ("msubsup( i:x i:i n:2 ) msup( i:f o:″ )", "x_{i}^{2}f''"),
        ("msup( msup( i:x n:2 ) n:3 ) msup( mrow( i:a i:b ) n:2 )", "{x^{2}}^{3}{ab}^{2}"),
        ("msup( mrow( o:( i:a o:) ) n:2 ) msup( mrow( ) n:3 )", "(a)^{2}{}^{3}"),
        ("mmultiscripts( i:C n:1 none( ) mprescripts( ) n:6 n:14 )", "{}_{6}^{14}C_{1}"),
        ("munderover( o:∑ i:i i:n ) munder( o:lim i:x )", r"\sum_{i}^{n}\lim_{x}"),
        ("mover( i:x o:^ ) mover( mrow( i:a i:b ) o:¯ )", r"\hat{x}\overline{ab}"),
        ("munder( munder( i:x o:⏟ ) i:n ) mover( o:= o:? )", r"\underbrace{x}_{n}\overset{?}{=}"),
    ]);
}

#[test]
fn fractions_roots_and_fences_are_commands() {
    assert_tex(&[
        ("msqrt( i:a i:b ) mroot( i:x n:3 )", r"\sqrt{ab}\sqrt[3]{x}"),
        ("o:{ mfrac( i:a i:b ) o:]", r"\left\{\frac{a}{b}\right]"),
        ("o:( mfrac;linethickness=0pt( i:n i:k ) o:)", r"\binom{n}{k}"),
        ("mfenced( i:a i:b ) menclose;notation=box( i:c )", r"(a,b)\boxed{c}"),
        ("semantics( i:a annotation;encoding=TeX( t:z ) ) i:b", "ab"),
    ]);
}

#[test]
fn a_table_is_an_environment() {
    let rows = "mtr( mtd( i:a ) mtd( i:b ) ) mtr( mtd( i:c ) ) )";
    for (before, after, name) in
        [("", "", "matrix"), ("o:[ ", " o:]", "bmatrix"), ("o:{ ", "", "cases")]
    {
        let tex = format!(r"\begin{{{name}}}a & b \\ c\end{{{name}}}");
        assert_tex(&[(&format!("{before}mtable( {rows}{after}"), &tex)]);
    }
    assert_tex(&[("mtable( mtr( mtd( ) mtd( i:a ) mtd( t:(1) ) ) )", r"a\quad\text{(1)}")]);
}

#[test]
fn malformed_mathml_keeps_its_text() {
    assert_tex(&[
        ("mfrac( i:a ) msup( i:b i:c i:d ) mroot( )", "abcd"),
        ("mtable( i:a mtd( i:b ) ) unknown( i:c )", r"\begin{matrix}a \\ b\end{matrix}c"),
    ]);
    assert_markdown(&[
        ("<math>a <mi><b>b</b></mi> and so <msup><mi>c</mi><mn>2", r"$ab\text{and so}c^{2}$"),
        ("<m:math><m:mi>a</m:mi><m:mspace/><m:mi>b</m:mi></m:math> c", "$ab$ c"),
    ]);
}
