//! Finds where a doctype or an instruction ends in XHTML. XML allows `>` inside both.

/// A state inside a doctype or an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// In the data of an instruction, which may be inside a doctype's internal subset.
    Instruction {
        after_question: bool,
        in_subset: bool,
    },
    /// In a doctype, outside its identifiers and its subset.
    Doctype,
    Identifier {
        quote: u8,
        has_angle: bool,
    },
    /// In the internal subset, between its declarations.
    Subset,
    /// In the internal subset, after `matched` bytes of `<!--`.
    Opening {
        matched: u8,
    },
    Comment {
        dashes: u8,
    },
    Declaration,
    /// In a quoted literal of a declaration.
    Literal {
        quote: u8,
    },
}

impl State {
    pub(crate) const INSTRUCTION: Self =
        Self::Instruction { after_question: false, in_subset: false };

    /// Returns how many of `bytes` belong to the token, or `None` if the token continues after
    /// them.
    pub(crate) fn find_end(&mut self, bytes: &[u8]) -> Option<usize> {
        for (at, &byte) in bytes.iter().enumerate() {
            match self.next(byte) {
                Some(next) => *self = next,
                None => return Some(at + usize::from(byte == b'>')),
            }
        }
        None
    }

    pub(crate) fn is_in_doctype(self) -> bool {
        !matches!(self, Self::Instruction { in_subset: false, .. })
    }

    /// Returns the state after `byte`. Returns `None` if `byte` is a `>` that ends the token, or a
    /// `<` that follows its end.
    fn next(self, byte: u8) -> Option<Self> {
        use State::*;
        Some(match (self, byte) {
            (Instruction { after_question: true, in_subset }, b'>') => {
                return in_subset.then_some(Subset);
            }
            (Instruction { in_subset, .. }, _) => {
                Instruction { after_question: byte == b'?', in_subset }
            }

            // A doctype that lacks a `]` or a closing quote ends here. Otherwise it would extend to
            // the next `]` or quote anywhere in the page.
            (Doctype | Subset, b'>') | (Identifier { has_angle: true, .. }, b'<') => return None,
            (Doctype, b'"' | b'\'') => Identifier { quote: byte, has_angle: false },
            (Identifier { quote, .. }, _) if byte == quote => Doctype,
            (Identifier { quote, .. }, b'>') => Identifier { quote, has_angle: true },
            (Doctype, b'[') => Subset,
            (Subset, b']') => Doctype,

            (Subset, b'<') => Opening { matched: 1 },
            (Opening { matched: 1 }, b'?') => {
                Instruction { after_question: false, in_subset: true }
            }
            (Opening { matched: 1 }, b'!') => Opening { matched: 2 },
            (Opening { matched: 1 }, _) => return Doctype.next(byte),
            (Opening { matched: 2 }, b'-') => Opening { matched: 3 },
            (Opening { .. }, b'-') => Comment { dashes: 0 },
            (Opening { .. }, _) => return Declaration.next(byte),
            (Comment { dashes: 2 } | Declaration, b'>') => Subset,
            (Comment { dashes }, b'-') => Comment { dashes: (dashes + 1).min(2) },
            (Comment { .. }, _) => Comment { dashes: 0 },
            (Declaration, b'"' | b'\'') => Literal { quote: byte },
            (Literal { quote }, _) if byte == quote => Declaration,
            _ => self,
        })
    }
}

/// Whether `byte` can start the target of an instruction.
pub(crate) fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

pub(crate) fn continues_name(byte: u8) -> bool {
    starts_name(byte) || byte.is_ascii_digit() || matches!(byte, b'-' | b'.')
}

/// Returns the part of a doctype's `body` before its internal subset.
pub(crate) fn before_subset(body: &str) -> &str {
    let mut state = Some(State::Doctype);
    let start = body.bytes().position(|byte| {
        state = state.and_then(|state| state.next(byte));
        state == Some(State::Subset)
    });
    &body[..start.unwrap_or(body.len())]
}
