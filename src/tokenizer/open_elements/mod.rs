//! The stack of open elements: the standard's tree construction, as far as a stream can follow it.
//!
//! This is the only model of HTML's nesting in the crate. The tokenizer needs it to tell HTML from
//! SVG and MathML. Each tag carries what it did to the stack in its [facts](crate::tokenizer::event::TagFacts),
//! which is enough for text and links. Whoever needs the elements that no tag names asks for the
//! [`Change`]s too.
//!
//! No node that has passed can move. So an element that the standard takes out of the middle of the
//! stack stays there, *detached*, until those inside it close. And what the standard would put
//! before a table is reported where it was written.
//!
//! Most tags just open an element or close the current one. Those are *ordinary*, and take a few
//! instructions, because each open element carries the [`flags`] that would make a tag do more.
//!
//! [`dispatch`] hands the other tags to a file for each insertion mode. Those change the [`state`], which
//! stands on the [`stack`].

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
