//! Seeded property tests on pages whose formulas and tags are known.

use proptest::{collection::vec, prelude::*, sample::select};

use super::markdown;
use crate::{properties::config, support::rendering::render_extended};

/// Pieces of TeX or of text, separated by `¦`. No two of them make a delimiter of TeX in the text.
const PUNCTUATION: &str =
    "*¦**¦_¦~~¦`¦```¦[¦]¦](¦]:¦(¦)¦!¦<¦>¦<a¦@¦&¦amp;¦#¦-¦=¦|¦|-|¦^¦{¦}¦1.¦x¦ ¦ ¦http://";
/// What can be before the text and the formulas.
const CONTEXTS: &str =
    "¦<h1>¦<ul><li>¦<blockquote>¦<a href=a>¦<b>¦<i>a <s>¦<table><th>a<th>b<tr><td>c<td>";

/// Elements with attributes that the conversion reads. A line has a name and its attributes.
const TAGS: &str = "
    div¦class=wide language-python¦id=a
    div¦class=highlight¦title=a b
    pre¦class=x lang-c¦data-lang=rust¦lang=go
    pre
    code¦class=language-js¦id=b
    span¦class=linenos¦id=c
    span¦class=line x¦data-line=
    span¦class=katex¦title=c
    span¦class=mw-editsection¦id=d
    a¦href=#a¦class=headerlink
    a¦href=/b
    a¦href=/b¦id=e
    h2¦id=a¦class=x
    h2
    blockquote
    ol¦start=3¦reversed=
    li
    input¦type=checkbox¦checked=¦disabled=
    img¦src=blank.gif¦data-src=a.png¦data-original=b.png¦alt=a
    img¦srcset=a 1x, b 2x¦data-srcset=c 1x¦alt=
    img¦class=latex¦alt=x^2¦src=a
    math¦display=block¦alttext=y_1
    script¦type=math/tex¦id=f
    table¦role=presentation¦id=g
    table
    td¦colspan=2¦class=gutter
    td
    sup";

fn pieces(set: &'static str) -> impl Strategy<Value = String> {
    vec(select(set.split('¦').collect::<Vec<_>>()), 0..6).prop_map(|pieces| pieces.concat())
}

/// Returns a start tag from [`TAGS`] in its plain spelling, and in one that the bits of `choices`
/// select.
fn spellings(line: &str, mut choices: u64) -> [String; 2] {
    let mut choose = |count: usize| {
        choices = choices.rotate_right(3);
        choices as usize % count.max(1)
    };
    let mut parts = line.trim_start().split('¦');
    let name = parts.next().unwrap();
    let mut attributes: Vec<_> = parts.filter_map(|it| it.split_once('=')).collect();
    let plain: String =
        attributes.iter().map(|(key, value)| format!(" {key}=\"{value}\"")).collect();
    let mut other = [name.to_owned(), name.to_uppercase()][choose(2)].clone();
    while !attributes.is_empty() {
        let (key, value) = attributes.remove(choose(attributes.len()));
        let key = [key.to_owned(), key.to_uppercase()][choose(2)].clone();
        let value = match choose(4) {
            0 if value.is_empty() => String::new(),
            0 => format!("={}", value.replace(' ', "&#32;")),
            1 => format!(" = '{value}'"),
            2 if key == "class" => format!("=\"\t{} \"", value.replace(' ', "\n")),
            _ => format!("=\"{}\"", value.replace('a', "&#97;")),
        };
        other += &format!("{}{key}{value}", [" ", "\n", " \t "][choose(3)]);
    }
    [format!("<{name}{plain}>"), format!("<{other}{}>", ["", " ", "\n "][choose(3)])]
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn each_formula_is_one_formula_and_the_text_around_it_is_text(
        context in select(CONTEXTS.split('¦').collect::<Vec<_>>()),
        parts in vec((pieces(PUNCTUATION), pieces(PUNCTUATION), pieces(r"$¦\¦\$¦\|¦%"), any::<bool>()), 1..4),
    ) {
        let escape = |text: &str| text.replace('&', "&amp;").replace('<', "&lt;");
        let (mut page, mut bare_page) = (context.to_owned(), context.to_owned());
        for (text, tex, more, is_display) in &parts {
            let display = if *is_display { "block" } else { "inline" };
            bare_page += &escape(text);
            page += &format!(
                "{}<math display={display}><annotation encoding=tex>{}z{more}{1}</annotation></math>",
                escape(text), escape(tex),
            );
        }
        let renderings = [&page, &bare_page].map(|page| render_extended(&markdown(page)));
        if let [Some(found), Some(bare)] = renderings {
            let z_counts: Vec<_> = found.formulas.iter().map(|tex| tex.matches('z').count()).collect();
            prop_assert_eq!(z_counts, vec![1; parts.len()]);
            let characters = |text: &str| text.split_whitespace().collect::<String>();
            prop_assert_eq!(characters(&found.text), characters(&bare.text));
        }
    }

    #[test]
    fn respelling_a_tag_does_not_change_the_markdown(
        tags in vec((select(TAGS.lines().skip(1).collect::<Vec<_>>()), any::<u64>(), pieces("1¦¶¦a b"), any::<bool>()), 1..8),
    ) {
        let mut pages = [String::new(), String::new()];
        for (line, choices, text, is_closed) in &tags {
            let name = line.trim_start().split('¦').next().unwrap();
            // A tag in a script would be TeX.
            let end = if *is_closed || name == "script" { format!("</{name}>") } else { String::new() };
            for (page, tag) in pages.iter_mut().zip(spellings(line, *choices)) {
                page.extend([&*tag, text, &end]);
            }
        }
        prop_assert_eq!(markdown(&pages[0]), markdown(&pages[1]), "{:?}", pages);
    }
}
