//! Chooses the replacement for a character that the target encoding lacks, depending on where the
//! character is.

use crate::{
    html::{element::Element, reference::numeric_character},
    tokenizer::event::{StartTag, TextKind},
};

/// A position in a page, classified by what can replace a missing character there. The strings name
/// the position in messages.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum MarkupContext {
    /// Character references are decoded here, or by whatever later displays this content.
    Decoded(&'static str),
    /// A CDATA section, which can be closed before a reference and reopened after it.
    Cdata,
    /// JavaScript or JSON.
    Script,
    Style,
    /// References are not decoded here, but a person or a template engine would understand one.
    Undecoded(&'static str),
    /// References are not decoded here, and nothing else can replace a character.
    Literal(&'static str),
    /// Markup that is not part of any token, such as a duplicate attribute.
    Ignored,
}

/// The replacements that the caller allows where a reference cannot be used.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AllowedReplacements {
    pub(super) escapes: bool,
    pub(super) marks: bool,
}

impl MarkupContext {
    pub(super) const RAW_TEXT: Self = Self::Literal("raw text");

    /// Returns the context of any raw text after the start `tag`.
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

    /// Returns the context for text of this `kind`, given that `self` is the context of raw text
    /// here.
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

    /// Returns text that means `character` in this context, if there is any. `escaping` says that
    /// an unescaped backslash precedes it, which the new escape then reuses.
    pub(super) fn replacement(
        self,
        character: char,
        allowed: AllowedReplacements,
        escaping: bool,
    ) -> Option<String> {
        let (code_point, backslash) = (u32::from(character), if escaping { "" } else { "\\" });
        let reference = || format!("&#x{code_point:X};");
        match self {
            // References to NUL and to most C1 controls decode to other characters.
            Self::Decoded(_) | Self::Cdata => {
                (numeric_character(code_point) == character).then(reference)
            }
            // A duplicate name must stay equal to the first one. So if marks are allowed, both get
            // a mark.
            Self::Ignored => (!allowed.marks).then(reference),
            Self::Literal(_) => None,
            _ if !allowed.escapes => None,
            Self::Undecoded(_) => Some(reference()),
            // The space ends the CSS escape, and is not part of the text.
            Self::Style => Some(format!("{backslash}{code_point:X} ")),
            // A backslash before any line terminator is a line continuation, so an LF has the same
            // meaning.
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

/// Whether `text` ends in a backslash that escapes the next character. `before` is the same for the
/// text that precedes it.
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
