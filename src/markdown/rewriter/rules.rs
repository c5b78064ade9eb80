//! Decides how a power, an index, a footnote's marker, a reading or a permalink is written.

use crate::markdown::event::{InlineKind, MarkdownEvent, Styles};

/// Longer raised or lowered text is small print, and is written plainly.
const MAX_SCRIPT_LENGTH: usize = 100;
/// The raised endings of ordinal numbers in English, French, Spanish and Italian.
const ORDINAL_ENDINGS: [&str; 17] = [
    "st", "nd", "rd", "th", "e", "er", "ers", "re", "res", "ère", "ème", "eme", "èmes", "ième",
    "nde", "o", "º",
];
/// Raised letters that are never a power, such as trade marks and the ends of French titles.
const RAISED_ABBREVIATIONS: [&str; 12] =
    ["TM", "tm", "SM", "MD", "MC", "th", "me", "mes", "lle", "ème", "º", "ª"];
/// The signs that are a power or an index even without a letter or a digit, as in a charge.
const SCRIPT_SIGNS: [char; 10] = ['+', '-', '−', '–', '±', '∞', '⊥', '⊤', '∘', '∥'];
/// The signs with which a heading or a definition links to itself.
const PERMALINK_SIGNS: [char; 6] = ['¶', '§', '#', '◆', '🔗', '⚓'];
/// The starts of a permalink's label for screen readers.
const PERMALINK_LABELS: [&str; 5] =
    ["permalink", "permanent link", "link to this", "direct link to", "section titled"];
/// The signs with which a footnote links back to its marker.
const RETURN_SIGNS: [char; 3] = ['↩', '↵', '⤴'];
const COPY_LABELS: [&str; 10] = [
    "copy",
    "copy link",
    "copy item path",
    "copy code",
    "copy to clipboard",
    "copy code to clipboard",
    "copied",
    "copycopied",
    "复制",
    "复制代码",
];

/// What happens to an element.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rewrite {
    /// Only its content is written.
    Keep,
    Drop,
    /// Its content is written between these two texts.
    Wrap(&'static str, &'static str),
}

const FOOTNOTE_MARKER: Rewrite = Rewrite::Wrap("[", "]");

/// What is around an element.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Surroundings {
    pub(super) previous: Option<char>,
    pub(super) next: Option<char>,
    pub(super) footnote: FootnoteState,
}

/// Whether an element is part of a footnote's marker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum FootnoteState {
    #[default]
    Outside,
    /// It is raised, so each link to a fragment needs brackets.
    Raised,
    InBrackets,
}

/// A summary of an element's content, which has no white space at its ends.
#[derive(Debug, Default)]
pub(super) struct Content {
    text: String,
    styles: Styles,
    has_fragment_link: bool,
    /// Whether there is a link, an image, a formula or another element.
    is_compound: bool,
    has_superscript: bool,
    has_text_outside_superscript: bool,
}

impl Content {
    pub(super) fn of(events: &[(MarkdownEvent, &str)]) -> Self {
        let (mut content, mut is_raised) = (Self::default(), false);
        for &(event, string) in events {
            match event {
                MarkdownEvent::Text => {
                    content.text.push_str(string);
                    content.has_text_outside_superscript |= !is_raised && !string.is_empty();
                }
                MarkdownEvent::Formula { .. } => {
                    // For the rules, a formula is like one letter.
                    content.text.push('x');
                    content.has_text_outside_superscript |= !is_raised;
                    content.is_compound = true;
                }
                MarkdownEvent::Styles(styles) => content.styles = content.styles.with(styles),
                MarkdownEvent::OpenInline(kind) => {
                    is_raised = kind == InlineKind::Superscript;
                    content.has_superscript |= is_raised;
                    content.has_fragment_link |= matches!(
                        kind,
                        InlineKind::FragmentLink { .. } | InlineKind::FootnoteMarker
                    );
                    content.is_compound = true;
                }
                MarkdownEvent::CloseInline => is_raised = false,
                _ => content.is_compound = true,
            }
        }
        content
    }

    /// Whether the text is inside one pair of these `brackets`.
    fn is_in(&self, [open, close]: [char; 2]) -> bool {
        let inner = self.text.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
        inner.is_some_and(|inner| !inner.contains([open, close]))
    }

    fn has_brackets(&self) -> bool {
        self.text.starts_with(['[', '(', '（', '【'])
    }
}

/// Chooses the rewrite of an element, and updates `around` for the elements inside it.
pub(super) fn choose(kind: InlineKind, content: &Content, around: &mut Surroundings) -> Rewrite {
    let is_raised_link = around.footnote == FootnoteState::Raised
        || content.has_superscript && !content.has_text_outside_superscript;
    match kind {
        _ if content.text.is_empty() => Rewrite::Keep,
        InlineKind::FragmentLink { .. } if content.text.starts_with(RETURN_SIGNS) => Rewrite::Drop,
        InlineKind::FragmentLink { .. } if is_raised_link => footnote_marker(content, around),
        InlineKind::FragmentLink { is_in_heading } if is_permalink(content, is_in_heading) => {
            Rewrite::Drop
        }
        InlineKind::FootnoteMarker => footnote_marker(content, around),
        InlineKind::Button if is_copy_label(&content.text) => Rewrite::Drop,
        InlineKind::RubyText if !content.has_brackets() => Rewrite::Wrap("(", ")"),
        InlineKind::FragmentLink { .. } | InlineKind::Button | InlineKind::RubyText => {
            Rewrite::Keep
        }
        _ if around.footnote != FootnoteState::Outside => Rewrite::Keep,
        InlineKind::Superscript if content.has_fragment_link => {
            around.footnote = match content.has_brackets() {
                true => FootnoteState::InBrackets,
                false => FootnoteState::Raised,
            };
            Rewrite::Keep
        }
        _ if is_plain_script(content) => Rewrite::Keep,
        InlineKind::Superscript if is_raised_ending(content, around) => Rewrite::Keep,
        InlineKind::Subscript if is_atom_count(content, around) => Rewrite::Keep,
        InlineKind::Superscript if needs_parentheses(content, around) => Rewrite::Wrap("^(", ")"),
        InlineKind::Superscript => Rewrite::Wrap("^", ""),
        InlineKind::Subscript if needs_parentheses(content, around) => Rewrite::Wrap("_(", ")"),
        InlineKind::Subscript => Rewrite::Wrap("_", ""),
    }
}

fn footnote_marker(content: &Content, around: &mut Surroundings) -> Rewrite {
    let outer = std::mem::replace(&mut around.footnote, FootnoteState::InBrackets);
    let has_brackets = outer == FootnoteState::InBrackets
        || content.has_brackets()
        || around.previous == Some('[');
    if has_brackets { Rewrite::Keep } else { FOOTNOTE_MARKER }
}

fn is_permalink(content: &Content, is_in_heading: bool) -> bool {
    // Icon fonts use private characters, and some generators write a zero-width space.
    let is_sign = |it| {
        PERMALINK_SIGNS.contains(&it)
            || matches!(it, '\u{200B}' | '\u{FE0E}' | '\u{FE0F}' | '\u{E000}'..='\u{F8FF}')
    };
    let is_label = || {
        let text = content.text.to_ascii_lowercase();
        PERMALINK_LABELS
            .iter()
            .any(|label| text == *label || text.starts_with(&format!("{label} ")))
    };
    !content.styles.has(Styles::CODE)
        && (content.text.chars().all(is_sign) || is_in_heading && is_label())
}

fn is_copy_label(text: &str) -> bool {
    COPY_LABELS.iter().any(|label| text.trim_end_matches('!').eq_ignore_ascii_case(label))
}

/// Whether raised or lowered `content` means the same on the baseline, as `®` and `[1]` do.
fn is_plain_script(content: &Content) -> bool {
    let text = &*content.text;
    text.len() > MAX_SCRIPT_LENGTH
        || text.contains('\n')
        || text.starts_with('[') && text.ends_with(']')
        || !text.contains(|it: char| it.is_alphanumeric() || SCRIPT_SIGNS.contains(&it))
}

/// Whether raised `content` is the end of a word or of a price, as in `1st` and `4.50`.
fn is_raised_ending(content: &Content, around: &Surroundings) -> bool {
    let text = &*content.text;
    let follows_digit = around.previous.is_some_and(|it| it.is_ascii_digit());
    let follows_roman_numeral = matches!(around.previous, Some('I' | 'V' | 'X'));
    let is_ordinal = ORDINAL_ENDINGS.iter().any(|ending| ending.eq_ignore_ascii_case(text))
        && (follows_digit || follows_roman_numeral && text.starts_with('e'));
    // A variable is in italics.
    let is_word = !content.styles.has(Styles::EMPHASIS) || text.len() > 1;
    is_word && (is_ordinal || RAISED_ABBREVIATIONS.contains(&text))
        || follows_digit && text.strip_prefix(['.', ',']).is_some_and(is_digits)
}

/// Whether lowered `content` is digits after a letter, as in `H2O`.
fn is_atom_count(content: &Content, around: &Surroundings) -> bool {
    is_digits(&content.text)
        && around.previous.is_some_and(char::is_alphabetic)
        && !around.next.is_some_and(|it| it.is_ascii_digit())
}

/// Whether a reader could not tell where `content` ends without parentheses.
fn needs_parentheses(content: &Content, around: &Surroundings) -> bool {
    if content.is_in(['(', ')']) {
        return false;
    }
    let unsigned = content.text.strip_prefix(SCRIPT_SIGNS).unwrap_or(&content.text);
    let is_number = unsigned.splitn(2, '.').all(is_digits);
    let is_word = unsigned.chars().all(char::is_alphabetic);
    let is_continued = around
        .next
        .is_some_and(|next| next.is_ascii_digit() || !is_number && next.is_ascii_alphabetic());
    content.is_compound || is_continued || !is_number && !is_word
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
