//! The stack of open elements. This is the standard's tree construction stage, without the tree.
//!
//! This is the only model of HTML nesting in the crate. The tokenizer needs it to tell HTML from
//! SVG and MathML. Each tag's [info](crate::tokenizer::event::TagInfo) records the tag's effect on
//! the stack, which is enough for text and links. A caller that also needs the implied elements
//! asks for each [`StackChange`].
//!
//! A stream cannot move a node that it has already emitted. So when the standard removes an element
//! from the middle of the stack, the element stays there, *detached*, until its descendants close.
//! Content that the standard would move before a table (foster parenting) is reported where it was
//! written.
//!
//! Most tags only open an element or close the current one. Such a tag is *simple*, and takes a few
//! instructions, because each open element carries the [`flags`] that would make a tag do more.
//!
//! [`dispatch`] sends the other tags to the file for their insertion mode. Those files update the
//! [`state`], which contains the [`stack`].

mod body;
mod change;
mod dispatch;
mod entry;
mod flags;
mod foreign;
mod formatting;
mod frameset;
mod head;
mod quirks;
mod stack;
mod state;
mod suspended;
mod table;

pub(crate) use self::{
    change::{StackChange, WhiteSpaceRule},
    state::OpenElements,
};
