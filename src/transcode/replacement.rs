//! What is written for a character that the target encoding lacks, in each part of a page.

use crate::{
    html::{element::Element, reference::numeric_character},
    tokenizer::event::{StartTag, TextKind},
};

/// A part of a page, by what can stand for a missing character in it. Each has its name for messages.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum MarkupContext {
    /// References are decoded here, or by whoever shows this.
    Decoded(&'static str),
    /// References are decoded once the section is closed, and it can be opened again.
    Cdata,
    /// JavaScript or JSON.
    Script,
    Style,
    /// References mean nothing here, but a person or a template engine would understand one.
    Undecoded(&'static str),
    /// References mean nothing here.
    Literal(&'static str),
    /// No token has this: a repeated attribute, say.
    Ignored,
}

/// What the caller allows to stand for a character where a reference cannot.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AllowedReplacements {
    pub(super) escapes: bool,
    pub(super) marks: bool,
}

impl MarkupContext {
    pub(super) const RAW_TEXT: Self = Self::Literal("raw text");

    /// What any raw text after this start `tag` is.
    pub(super) fn inside(tag: &StartTag<'_>) -> Self {
        match tag.element() {
            Element::SCRIPT if reads_as_javascript(tag) => Self::Script,
            Element::SCRIPT => Self::Undecoded("script"),
            Element::STYLE => Self::Style,
            Element::NOSCRIPT | Element::IFRAME | Element::NOEMBED | Element::NOFRAMES => {
                Self::Decoded("fallback content")
            }
            _ => Self::RAW_TEXT,
        }
    }

    /// The part for text of this `kind`, if raw text here is `self`.
    pub(super) fn for_text(self, kind: TextKind, is_xhtml: bool) -> Self {
        match kind {
            TextKind::Cdata => Self::Cdata,
            TextKind::Script | TextKind::RawText | TextKind::Plaintext if !is_xhtml => self,
            _ => Self::Decoded("text"),
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Decoded(name) | Self::Undecoded(name) | Self::Literal(name) => name,
            Self::Cdata => "CDATA section",
            Self::Script => "script",
            Self::Style => "style",
            Self::Ignored => "ignored markup",
        }
    }

    /// What means `character` here, if anything does. A backslash before it may be `escaping` it
    /// already, and then serves the new escape.
    pub(super) fn replacement(
        self,
        character: char,
        allowed: AllowedReplacements,
        escaping: bool,
    ) -> Option<String> {
        let (code_point, backslash) = (u32::from(character), if escaping { "" } else { "\\" });
        let reference = || format!("&#x{code_point:X};");
        match self {
            // References to NUL and to most C1 controls stand for other characters.
            Self::Decoded(_) | Self::Cdata => {
                (numeric_character(code_point) == character).then(reference)
            }
            // A repeated name must come out like the first, so it is marked if that was.
            Self::Ignored => (!allowed.marks).then(reference),
            Self::Literal(_) => None,
            _ if !allowed.escapes => None,
            Self::Undecoded(_) => Some(reference()),
            // The space ends the escape, and is no part of the text.
            Self::Style => Some(format!("{backslash}{code_point:X} ")),
            // A backslash before any line break continues the line.
            Self::Script if escaping && matches!(character, '\u{2028}' | '\u{2029}') => {
                Some("\n".into())
            }
            Self::Script => Some(match *character.encode_utf16(&mut [0; 2]) {
                [high, low] => format!("{backslash}u{high:04x}\\u{low:04x}"),
                _ => format!("{backslash}u{code_point:04x}"),
            }),
        }
    }
}

/// Whether `text` ends in a backslash that escapes what follows, if one did or not `before` it.
pub(super) fn ends_in_escape(text: &str, before: bool) -> bool {
    let rest = text.trim_end_matches('\\');
    ((text.len() - rest.len()) % 2 == 1) != (before && rest.is_empty())
}

/// Whether a script is JavaScript or JSON.
fn reads_as_javascript(script: &StartTag<'_>) -> bool {
    let kind =
        script.attribute("type").or_else(|| script.attribute("language")).unwrap_or_default();
    let kind = kind.split(';').next().unwrap_or_default().trim_ascii().to_ascii_lowercase();
    matches!(&*kind, "" | "module" | "importmap" | "speculationrules")
        || ["javascript", "ecmascript", "jscript", "livescript", "json"]
            .iter()
            .any(|name| kind.contains(name))
}
