//! Finds the days on which a page may have been published and modified.

mod candidates;
mod mentions;
#[rustfmt::skip]
mod months;
pub(super) mod parser;

pub(super) use self::{candidates::Dates, parser::is_month_name};
