//! Converts a page for each row of the table.

use super::{FormulaPart, Marker, Purpose, RULES, Rule, Scope};
use crate::{markdown::MarkdownReader, text::TextFilter, tokenizer::options::Options};

fn markdown(page: &str) -> String {
    let (mut reader, mut out) =
        (MarkdownReader::new(Options::new(), None, &TextFilter::new()), String::new());
    reader.feed(page.as_bytes(), &mut out).unwrap();
    reader.finish(&mut out).unwrap();
    out
}

/// Returns a page in which `@` stands for the element of `rule`, that element's content, and the
/// page's Markdown.
fn example(&Rule { element, scope, purpose, .. }: &Rule) -> [&'static str; 3] {
    const CODE: &str = "```\na\n```";
    const PYTHON: &str = "```python\na\n```";
    const DRAWN_FORMULA: &str = "<span>y</span><math><mi>x</mi></math>";
    match (purpose, scope) {
        (Purpose::LineNumbers, Scope::InCode) => ["<pre>@a", "1", CODE],
        (Purpose::LineNumbers, Scope::NearCode) => ["<div class=highlight>@<pre>a", "1", CODE],
        (Purpose::LineNumbers, _) => ["@<pre>a", "1", CODE],
        (Purpose::Control, Scope::InCode) => ["<pre>@a", "Copy", CODE],
        (Purpose::Control, Scope::Anywhere) => ["a@", "edit", "a"],
        (Purpose::FootnoteMarker, _) => ["a@", "1", "a[[1]](#b)"],
        (Purpose::SelfLink, _) => ["@", "<h1>a</h1>", "# a"],
        (Purpose::Control, _) => ["<div class=highlight>@<pre>a", "Copy", CODE],
        (Purpose::CodeLine, _) => {
            ["<pre><b class=line>a</b>@<b class=line>b", "", "```\na\n\nb\n```"]
        }
        (Purpose::CodeBlock, _) if element == "table" => ["@", "<td>a", CODE],
        (Purpose::CodeBlock, _) => ["@", "a", CODE],
        (Purpose::LineParent, _) => ["@", "<div class=line>a</div>", CODE],
        (Purpose::CodeWrapper, _) => ["@", "<div class=toolbar-item>b</div><pre>a", CODE],
        (Purpose::Formula(FormulaPart::DisplayWrapper), _) => ["@", DRAWN_FORMULA, "$$\nx\n$$"],
        (Purpose::Formula(FormulaPart::DelimitedTex), _) => ["@", "$x$", "$x$"],
        (Purpose::Formula(FormulaPart::Preview | FormulaPart::Output), _) => {
            ["@<script type=math/tex>x</script>", "<span>y</span>", "$x$"]
        }
        (Purpose::Formula(_), _) => ["@", DRAWN_FORMULA, "$x$"],
        (Purpose::FormulaImage { is_display: true }, _) => ["@", "", "$$\nx\n$$"],
        (Purpose::FormulaImage { .. }, _) => ["@", "", "$x$"],
        (Purpose::Language, _) if element == "div" => ["@", "<pre>a", PYTHON],
        (Purpose::Language, _) => ["@", "a", PYTHON],
    }
}

#[test]
fn each_rule_changes_the_markdown_of_its_example() {
    for rule @ &Rule { marker, element, purpose, .. } in RULES {
        let rest = if purpose == Purpose::Language { "python" } else { "" };
        let attribute = match marker {
            Marker::Class(class) => format!("class='x {class}'"),
            Marker::ClassPrefix(prefix) => format!("class='x {prefix}{rest}'"),
            Marker::Attribute(name) => format!("{name}='{rest}'"),
            Marker::AttributeWith(name, text) => format!("{name}='x {text}{rest}'"),
            Marker::Name(_) => String::new(),
        };
        let name = match (element, purpose) {
            ("", Purpose::Language) => "pre",
            ("", _) => "span",
            _ => element,
        };
        let [page, content, expected] = example(rule);
        let convert = |name: &str, attribute: &str| {
            let element = format!("<{name} href=#b alt=x {attribute}>{content}</{name}>");
            let element = if name == "td" { format!("<table>{element}</table>") } else { element };
            markdown(&page.replace('@', &element))
        };
        let marked_name = if let Marker::Name(own) = marker { own } else { name };
        assert_eq!(convert(marked_name, &attribute), expected, "{rule:?}");
        assert_ne!(convert(name, "id=x"), expected, "{rule:?}");
    }
}
