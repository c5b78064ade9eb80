//! Finds the end and the kind of a token, across any number of chunks.
//!
//! The state machine keeps a few bytes of state and never backtracks, so each byte is read once
//! however the token is split. The token's parts are extracted later, when it is contiguous.

use super::{comment, reference, tag, xml};
use crate::html::syntax::ends_tag_name;

/// The kind of a complete token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Tag,
    /// A comment whose last `closing_length` bytes are its closing delimiter.
    Comment {
        closing_length: usize,
    },
    BogusComment,
    Doctype,
    /// Anything that starts with `<?`.
    Instruction,
    /// Anything that starts with `&`.
    Reference,
    CdataStart,
    CdataEnd,
    /// Input that looked like the start of a token but is text, such as the `<` of `a < b`.
    Text,
    /// Markup that produces no event.
    Ignored,
}

/// What may follow `<!`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Dashes,
    Doctype,
    Cdata,
}

impl Keyword {
    fn spelling(self) -> &'static [u8] {
        match self {
            Self::Dashes => b"--",
            Self::Doctype => b"doctype",
            Self::Cdata => b"[CDATA[",
        }
    }

    fn continues(self, matched: u8, byte: u8) -> bool {
        let byte = if self == Self::Doctype { byte.to_ascii_lowercase() } else { byte };
        self.spelling().get(usize::from(matched)) == Some(&byte)
    }
}

/// The parts of the lexer's state that affect where a token ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TokenContext {
    pub(crate) end_name: &'static str,
    pub(crate) allows_cdata: bool,
    /// Whether doctypes and instructions end as in XML.
    pub(crate) is_xml: bool,
}

/// A state inside an unfinished token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// The tag open state.
    TagOpen,
    /// The end tag open state.
    EndTagOpen,
    /// The markup declaration open state.
    MarkupDeclarationOpen,
    /// The markup declaration open state, after `matched` bytes of a keyword.
    Keyword {
        keyword: Keyword,
        matched: u8,
    },
    /// The RCDATA less-than sign state, the RAWTEXT less-than sign state, and the corresponding
    /// states of script data.
    RawLessThanSign,
    /// The RCDATA end tag open state and the RCDATA end tag name state; the RAWTEXT end tag open
    /// state and the RAWTEXT end tag name state; the script data end tag open state and the script
    /// data end tag name state, escaped or not.
    RawEndTagName {
        matched: u8,
    },
    /// In the raw text of XHTML, after `<!`. `RawKeyword` follows, partway through `--` or
    /// `[CDATA[`.
    RawDeclarationOpen,
    RawKeyword {
        keyword: Keyword,
        matched: u8,
    },
    /// In the RCDATA of XHTML, after `<?`.
    RawInstructionOpen,
    /// In XHTML, after `<?` and `matched` bytes of `xml`.
    XmlTarget {
        matched: u8,
    },
    /// The CDATA section bracket state.
    CdataBracket,
    /// The CDATA section end state.
    CdataEnd,
    /// The bogus comment state, and every state of HTML's doctypes and instructions.
    UpToGreaterThan(Token),
    Tag(tag::State),
    Comment(comment::State),
    Reference(reference::State),
    Xml(xml::State),
}

/// The effect of one byte on a [`State`].
enum Transition {
    Consume(State),
    Reconsume(State),
    /// The token ends with this byte.
    EndAfter(Token),
    /// The token ended before this byte.
    EndBefore(Token),
}

impl State {
    /// Returns how many of `bytes` belong to the token, and its kind. Returns `None` if the token
    /// continues after `bytes`.
    pub(crate) fn find_end(
        &mut self,
        bytes: &[u8],
        context: TokenContext,
    ) -> Option<(usize, Token)> {
        let mut at = 0;
        let (length, token) = loop {
            let rest = &bytes[at..];
            match self {
                Self::Tag(state) => break (state.find_end(rest)?, Token::Tag),
                Self::Reference(state) => break (state.find_end(rest)?, Token::Reference),
                Self::Comment(state) => {
                    break (
                        state.find_end(rest)?,
                        Token::Comment { closing_length: state.closing_length() + 1 },
                    );
                }
                Self::Xml(state) => {
                    let token =
                        if state.is_in_doctype() { Token::Doctype } else { Token::Instruction };
                    break (state.find_end(rest)?, token);
                }
                Self::UpToGreaterThan(token) => break (memchr::memchr(b'>', rest)? + 1, *token),
                _ => match self.transition(*rest.first()?, context) {
                    Transition::Consume(next) => (*self, at) = (next, at + 1),
                    Transition::Reconsume(next) => *self = next,
                    Transition::EndAfter(token) => break (1, token),
                    Transition::EndBefore(token) => break (0, token),
                },
            }
        };
        Some((at + length, token))
    }

    /// Handles one byte in the states where the kind of token is not yet known.
    fn transition(self, byte: u8, context: TokenContext) -> Transition {
        use Transition::*;
        const BOGUS_COMMENT: State = State::UpToGreaterThan(Token::BogusComment);
        const INSTRUCTION: State = State::UpToGreaterThan(Token::Instruction);
        const TAG_NAME: State = State::Tag(tag::State::TagName);
        let start = |keyword| Consume(Self::Keyword { keyword, matched: 1 });
        match (self, byte) {
            (Self::TagOpen | Self::EndTagOpen, _) if byte.is_ascii_alphabetic() => {
                Consume(TAG_NAME)
            }
            (Self::TagOpen, b'!') => Consume(Self::MarkupDeclarationOpen),
            (Self::TagOpen, b'/') => Consume(Self::EndTagOpen),
            (Self::TagOpen, b'?') if context.is_xml => Consume(Self::XmlTarget { matched: 0 }),
            (Self::TagOpen, b'?') => Consume(INSTRUCTION),
            (Self::EndTagOpen, b'>') => EndAfter(Token::Ignored),

            (Self::MarkupDeclarationOpen, b'-') => start(Keyword::Dashes),
            (Self::MarkupDeclarationOpen, b'd' | b'D') => start(Keyword::Doctype),
            (Self::MarkupDeclarationOpen, b'[') if context.allows_cdata => start(Keyword::Cdata),
            (Self::Keyword { keyword, matched }, _) if keyword.continues(matched, byte) => {
                match keyword {
                    _ if usize::from(matched) + 1 < keyword.spelling().len() => {
                        Consume(Self::Keyword { keyword, matched: matched + 1 })
                    }
                    Keyword::Dashes => Consume(Self::Comment(comment::State::Start)),
                    Keyword::Doctype if context.is_xml => Consume(Self::Xml(xml::State::Doctype)),
                    Keyword::Doctype => Consume(Self::UpToGreaterThan(Token::Doctype)),
                    Keyword::Cdata => EndAfter(Token::CdataStart),
                }
            }
            (Self::EndTagOpen | Self::MarkupDeclarationOpen | Self::Keyword { .. }, _) => {
                Reconsume(BOGUS_COMMENT)
            }

            // An instruction without a target, and the XML declaration, cannot contain `>`. So they
            // end as in HTML.
            (Self::XmlTarget { matched: 0 }, _) if !xml::starts_name(byte) => {
                Reconsume(INSTRUCTION)
            }
            (Self::XmlTarget { matched }, _) => match b"xml".get(usize::from(matched)) {
                Some(wanted) if byte.eq_ignore_ascii_case(wanted) => {
                    Consume(Self::XmlTarget { matched: matched + 1 })
                }
                None if !xml::continues_name(byte) => Reconsume(INSTRUCTION),
                _ => Reconsume(Self::Xml(xml::State::INSTRUCTION)),
            },

            (Self::RawLessThanSign, b'?') if context.is_xml => Consume(Self::RawInstructionOpen),
            (Self::RawInstructionOpen, _) if xml::starts_name(byte) => {
                Reconsume(Self::XmlTarget { matched: 0 })
            }
            (Self::RawLessThanSign, b'/') => Consume(Self::RawEndTagName { matched: 0 }),
            (Self::RawLessThanSign, b'!') if context.allows_cdata => {
                Consume(Self::RawDeclarationOpen)
            }
            (Self::RawDeclarationOpen, b'-' | b'[') => {
                let keyword = if byte == b'-' { Keyword::Dashes } else { Keyword::Cdata };
                Consume(Self::RawKeyword { keyword, matched: 1 })
            }
            // In raw text, input that starts neither a comment nor a CDATA section is text, not a
            // bogus comment.
            (Self::RawKeyword { keyword, matched }, _) if keyword.continues(matched, byte) => {
                match (Self::Keyword { keyword, matched }).transition(byte, context) {
                    Consume(Self::Keyword { keyword, matched }) => {
                        Consume(Self::RawKeyword { keyword, matched })
                    }
                    whole => whole,
                }
            }
            (Self::RawEndTagName { matched }, _) => {
                match context.end_name.as_bytes().get(usize::from(matched)) {
                    Some(wanted) if byte.eq_ignore_ascii_case(wanted) => {
                        Consume(Self::RawEndTagName { matched: matched + 1 })
                    }
                    None if ends_tag_name(byte) => Reconsume(TAG_NAME),
                    _ => EndBefore(Token::Text),
                }
            }

            (Self::CdataBracket, b']') => Consume(Self::CdataEnd),
            (Self::CdataEnd, b'>') => EndAfter(Token::CdataEnd),
            _ => EndBefore(Token::Text),
        }
    }

    /// Returns the kind of the token if the page ends in this state.
    pub(crate) fn at_end_of_input(self) -> Token {
        match self {
            Self::Tag(_) => Token::Ignored,
            Self::XmlTarget { .. } => Token::Instruction,
            Self::Comment(state) => Token::Comment { closing_length: state.closing_length() },
            Self::Reference(_) => Token::Reference,
            Self::UpToGreaterThan(token) => token,
            Self::MarkupDeclarationOpen | Self::Keyword { .. } => Token::BogusComment,
            _ => Token::Text,
        }
    }

    /// Returns the token's name for an error message, if the token counts against the size limit.
    /// Input that may still turn out to be text does not count, and is never longer than the
    /// longest reference or tag name that it could match.
    pub(crate) fn size_limited_kind(self) -> Option<&'static str> {
        match self {
            Self::Tag(_) => Some("tag"),
            Self::Comment(_) | Self::UpToGreaterThan(Token::BogusComment) => Some("comment"),
            Self::UpToGreaterThan(Token::Doctype) => Some("doctype"),
            Self::Xml(state) if state.is_in_doctype() => Some("doctype"),
            Self::UpToGreaterThan(_) | Self::XmlTarget { .. } | Self::Xml(_) => Some("instruction"),
            Self::Reference(state) if state.is_committed() => Some("reference"),
            _ => None,
        }
    }
}
