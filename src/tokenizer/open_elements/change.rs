//! Records the changes to the stack of open elements, apart from the opening of a start tag's own
//! element and the closing of an element by a simple end tag.

use crate::html::element::Element;

/// A change to the stack that a token causes. A start tag's own element opens after all of its
/// changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackChange {
    /// An HTML element opens without a start tag.
    Open(Element),
    /// The current element closes.
    Close,
    /// The current formatting element closes, but may be reopened. It is stored in this slot, which
    /// is below 64.
    Suspend(u8),
    /// A copy of the formatting element that was last suspended in this slot opens.
    Reopen(Element, u8),
    /// The element at this depth has ended, but stays on the stack until its descendants close.
    Detach(u32),
    /// The page is in quirks mode.
    Quirks,
    /// The text's leading white space is handled now, by this rule, before any later changes.
    LeadingWhiteSpace(WhiteSpaceRule),
    /// Only the white space of the text is kept.
    OnlyWhiteSpace,
}

/// What to do with the leading white space of a text token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WhiteSpaceRule {
    Dropped,
    /// The white space belongs to the current element.
    InCurrentElement,
    /// The white space belongs after the head. The head stays open until the body begins, because
    /// more head content may follow.
    AfterHead,
}

/// The changes that the sink has not received yet. Few callers need them, so the stack keeps this
/// in a box.
#[derive(Clone, Debug, Default)]
pub(super) struct ChangeLog(pub(super) Vec<StackChange>);
