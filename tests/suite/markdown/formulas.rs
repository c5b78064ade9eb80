//! Formulas, from each of their sources.

use super::assert_markdown;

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
    assert_eq!(super::markdown(&page).matches(" $a_b$ ").count(), 20_000);
}
