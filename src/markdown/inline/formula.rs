//! Spells TeX so that it stays one formula, and is harmless to a parser that does not know formulas.
//!
//! TeX ignores most spaces and has names for its signs, so each spelling means the same as the
//! original.

use super::{
    characters::{are_balanced, may_start_email, starts_html, starts_reference},
    line_start::{self, LineContext},
};
use crate::markdown::tex;

/// Where a formula is written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FormulaContext<'a> {
    /// The text of the paragraph after the formula.
    pub(super) following: &'a str,
    /// Whether more of the paragraph comes after `following`.
    pub(super) is_open_ended: bool,
    pub(super) is_in_cell: bool,
    pub(super) is_in_link: bool,
}

/// Returns the three lines of a display formula.
pub(in crate::markdown) fn display_formula(tex: &str) -> String {
    let mut line = String::new();
    write(tex, FormulaContext::default(), &mut line);
    // An indented line cannot interrupt a paragraph.
    let starts_block = line_start::find_marker(&line, LineContext::AfterLineBreak).is_some();
    ["$$\n", if starts_block { "    " } else { "" }, &line, "\n$$"].concat()
}

/// Appends `tex`, which is [normalized](tex::normalize), without delimiters.
pub(super) fn write(tex: &str, context: FormulaContext<'_>, out: &mut String) {
    let has_paired_dollars = tex::tokens(tex).filter(|&(_, token)| token == "$").count() % 2 == 0;
    let keeps_brackets = !context.is_in_link || has_balanced_brackets(tex);
    let (mut is_in_nested_formula, mut is_in_columns) = (false, false);
    for (at, token) in tex::tokens(tex) {
        let rest = &tex[at + token.len()..];
        is_in_columns = is_in_columns && token != "}" || tex[..at].ends_with("{array}{");
        let spelling = match token {
            "$" if !has_paired_dollars => "\\$",
            "$" => {
                is_in_nested_formula = !is_in_nested_formula;
                if is_in_nested_formula { "\\(" } else { "\\)" }
            }
            "`" => "‘",
            // A table turns `\|` back into the only sign that an array's columns allow.
            "|" if context.is_in_cell => {
                if is_in_columns {
                    "\\|"
                } else {
                    "\\vert"
                }
            }
            "\\|" if context.is_in_cell => "\\Vert",
            "[" if !keeps_brackets => "\\lbrack",
            "]" if !keeps_brackets => "\\rbrack",
            _ => token,
        };
        out.push_str(spelling);
        let needs_space = match spelling {
            _ if rest.starts_with(' ') => false,
            "<" | "\\<" => starts_tag(rest, context),
            "]" => rest.starts_with('('),
            "[" => rest.starts_with('^'),
            "^" => rest.starts_with('['),
            "&" => starts_reference(&tex[at..]),
            _ => tex::ends_with_command(spelling) && spelling != token && !rest.is_empty(),
        };
        if needs_space {
            // A closing `$` cannot follow a space.
            out.push_str(if rest.is_empty() { " {}" } else { " " });
        }
    }
}

fn has_balanced_brackets(tex: &str) -> bool {
    let brackets = tex::tokens(tex).map(|(_, token)| token).filter(|it| matches!(*it, "[" | "]"));
    are_balanced(&brackets.collect::<String>(), *b"[]")
}

/// Whether a `<` before the `rest` of a formula could start HTML or an autolink.
fn starts_tag(rest: &str, context: FormulaContext<'_>) -> bool {
    rest.bytes().next().is_some_and(starts_html)
        || may_start_email(rest.bytes().chain(context.following.bytes()), context.is_open_ended)
}
