//! The `warc` command, which reads the pages of archives. It continues after an archive fails.

mod print;
mod run;
mod source;
mod store;

pub use self::{print::print, store::store};
