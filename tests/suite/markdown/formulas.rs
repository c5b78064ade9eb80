//! Formulas, from each of their sources.

use tagsift::TextFilter;

use super::{assert_markdown, filtered_markdown, markdown};

#[test]
fn tex_in_the_text_is_a_formula() {
    assert_markdown(&[
        (r"If $\alpha_i * b_j$ or \( n  log n \).", r"If $\alpha_i * b_j$ or $n log n$."),
        (r"So \[x^2\] and $$y$$", "So\n\n$$\nx^2\n$$\n\nand\n\n$$\ny\n$$"),
        (r"<ul><li>$$<br>a_1 \\<br>b<br>$$", "- $$\n  a_1 \\\\ b\n  $$"),
        (r"\begin{align*}a &= b\end{align*}", "$$\n\\begin{align*}a &= b\\end{align*}\n$$"),
        (
            r"\begin{array}\begin{array}\end{array}\end{array}.",
            "$$\n\\begin{array}\\begin{array}\\end{array}\\end{array}\n$$\n\n.",
        ),
        (r"<h1>\[a\]</h1><b>\(b\)</b> x<sup>\(c\)</sup>", "# $a$\n\n**$b$** x^($c$)"),
        (r"$5, $a$, $b_c$ and $6", r"\$5, \$a\$, $b_c$ and $6"),
    ]);
}

#[test]
fn delimiters_around_words_or_in_code_are_text() {
    assert_markdown(&[
        (r"<code>\(a\)</code><pre>$a_b$</pre>", "`\\(a\\)`\n\n```\n$a_b$\n```"),
        (r"Use \( and \) or \(...\) \[1\]", r"Use \\( and \\) or \\(...\\) \\[1\\]"),
        (r"$a_b $ or $c_d$5", r"$a_b $ or $c_d$5"),
        (r"\$e_f$", r"\\\$e_f$"),
        (r"a $$ Italian $$", r"a \$\$ Italian $$"),
        (r"\(a<b>b</b>\) \begin{b}c\end{b}", r"\\(a**b**\\) \begin{b}c\end{b}"),
    ]);
}

#[test]
fn a_formula_cannot_end_early_or_become_markup() {
    assert_markdown(&[
        (r"\(a &lt;img src=x> [b](c) x&lt;1\)", "$a < img src=x> [b] (c) x<1$"),
        (r"\(a&lt;1\)@b.c>", "$a< 1$@b.c>"),
        (r"\(a&lt;\)@b.c>", "$a< {}$@b.c>"),
        (r"\(\text{$a$} `[^b]^[c]&amp;lt;\)", r"$\text{\(a\)} ‘[ ^b]^ [c]& lt;$"),
        (r"\(a$}\ \) 1\(b\)\(c\)2", r"$a\$$ 1 $b$ $c$ 2"),
        (r"\([a*\)b*](c) \(d\)$", r"$[a*$b\*\](c) $d$\$"),
        (r"<a href=a>\([0,1)\) \([b]\)</a>", r"[$\lbrack 0,1)$ $[b]$](a)"),
        (r"\[&lt;1 - a\] \[- a\] \[\pm\]", "$$\n<1 - a\n$$\n\n$$\n    - a\n$$\n\n$$\n\\pm\n$$"),
        (r"\(http://a\)&lt;b>", r"$http://a$ \<b>"),
    ]);
}

#[test]
fn a_formula_in_a_table_stays_in_its_cell() {
    let table = |row: &str| format!("| a | b |\n| --- | --- |\n| {row} |");
    assert_markdown(&[
        (r"<table><th>a<th>b<tr><td>\[|x|\]<td>\(\|y\)", &table(r"$\vert x\vert$ | $\Vert y$")),
        (
            r"<table><th>a<th>b<tr><td>\(\begin{array}{c|c}\)<td>c",
            &table(r"$\begin{array}{c\|c}$ | c"),
        ),
        (r"<table><td>\[x\]<td>(1)", "$$\nx\n$$\n\n(1)"),
    ]);
}

#[test]
fn formulas_are_found_throughout_a_long_text() {
    let page = format!(r"\( {}", r"é $a_b$ \[ ".repeat(20_000));
    assert_eq!(markdown(&page).matches(" $a_b$ ").count(), 20_000);
}

const POWER: &str = "<math><msup><mi>x</mi><mn>2</mn></msup></math>";

#[test]
fn a_formula_with_several_copies_is_written_once() {
    let annotated = |encoding: &str| {
        format!(
            "<math alttext=z><semantics><mi>y</mi><annotation encoding={encoding}>x^2</annotation>\
             </semantics></math>"
        )
    };
    let (tex, drawn) = (annotated("application/x-tex"), "<span><span>x</span>2</span>");
    let copies = [
        tex.clone(),
        annotated("TeX"),
        format!("<span class=katex><span class=katex-mathml>{tex}</span>{drawn}</span>"),
        format!("<span class=mwe-math-element><span hidden>{tex}</span><img src=a alt=y></span>"),
        r"<span class=mwe-math-element><img src=a alt='{\displaystyle x^2}'></span>".into(),
        "<math alttext='x^% note\n2'><mi>y</mi></math>".into(),
        "<script type='Math/TeX'>x^2</script>".into(),
        format!(
            "<span class=MathJax_Preview>[math]</span><span class=MathJax>{drawn}{POWER}</span>\
             <script type=math/tex>x^2</script>"
        ),
        "<span class=math-container>$ x^2 $</span>".into(),
        "<img src=/latex.php?latex=x alt=x^2>".into(),
        "<img src=a alt='$x^2$'>".into(),
    ];
    for copy in copies {
        let page = format!("So {copy} grows.");
        assert_markdown(&[(&page, "So $x^2$ grows.")]);
        assert_eq!(filtered_markdown(&page, &TextFilter::new().visible(true)), "So $x^2$ grows.");
    }
    assert_markdown(&[
        (&annotated("text/plain"), "$z$"),
        (&format!("<mjx-container><svg><text>x</text></svg>{POWER}</mjx-container>"), "$x^{2}$"),
        (&format!("<span class=MathJax>{drawn}{POWER}</span> ").repeat(2), "$x^{2}$ $x^{2}$"),
        (&POWER.replace("<math", "<math alttext='x squared'"), "$x^{2}$"),
    ]);
}

#[test]
fn a_display_formula_is_a_block() {
    for copy in [
        "<math display=block><mi>x</mi></math>",
        "<mjx-container display=true><math><mi>x</mi></math></mjx-container>",
        "<script type='math/tex; mode=display'>% <![CDATA[\nx %]]>\n</script>",
        "<span class=MathJax_Preview></span><div class=MathJax_Display><i>y</i></div>\
         <script type='math/tex; mode=display'>x</script>",
    ] {
        assert_markdown(&[(&format!("a {copy} b"), "a\n\n$$\nx\n$$\n\nb")]);
    }
    assert_markdown(&[("<pre>a <math display=block><mi>x</mi></math> b", "```\na $x$ b\n```")]);
}

#[test]
fn an_element_without_a_formula_keeps_its_content() {
    assert_markdown(&[
        ("<span class=katex>a <b>b</b></span>", "a **b**"),
        ("<span class=katex><span>a</span> <span>b</span><p>c", "a b\n\nc"),
        ("<span class=math-container>a <a href=b>c</a></span>", "a [c](b)"),
        ("<math><apply><plus/><ci>a</ci> <cn>1</cn></apply></math> <math>b</math>", "a 1 b"),
        ("<img class=math src=a alt='Equation 1'><img src=b alt=x^2>", "![Equation 1](a)![x^2](b)"),
        ("<script>x</script><template><script type=math/tex>x</script></template>", ""),
    ]);
}

#[test]
fn a_filter_applies_to_a_formula() {
    let page = format!("<p hidden><script type=math/tex>y</script><p class=a>{POWER}<p>b");
    let skip = TextFilter::new().skip(".a".parse().unwrap());
    assert_eq!(filtered_markdown(&page, &TextFilter::new().visible(true)), "$x^{2}$\n\nb");
    assert_eq!(filtered_markdown(&page, &skip), "$y$\n\nb");
}
