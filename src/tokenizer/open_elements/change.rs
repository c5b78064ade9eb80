//! What happens to the stack beyond what a tag tells by itself.

use crate::html::element::Element;

/// A step that comes before a token's own effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackChange {
    /// An HTML element opens that has no start tag.
    Open(Element),
    /// The current element closes.
    Close,
    /// The current element closes, but may be opened again by this ticket, which is below 64.
    Suspend(u8),
    /// A copy opens of the formatting element that was last suspended with this ticket.
    Reopen(Element, u8),
    /// The element at this depth has ended, but stays open around those inside it.
    Detach(u32),
    /// The page is in quirks mode.
    Quirks,
    /// The white space that the text starts with is dealt with now, before any later steps.
    LeadingWhiteSpace(WhiteSpaceRule),
    /// Of the text, only white space counts.
    OnlyWhiteSpace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WhiteSpaceRule {
    Dropped,
    /// It belongs to the current element.
    InCurrentElement,
    /// It follows the head, which is kept open until the body begins in case more of it comes.
    AfterHead,
}

/// The changes that have not been taken. Few callers want any, so this is kept behind a pointer.
#[derive(Clone, Debug, Default)]
pub(super) struct ChangeLog(pub(super) Vec<StackChange>);
