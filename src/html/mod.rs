//! Facts from the standards: elements, character references, syntax and file signatures.

pub(crate) mod dialect;
pub(crate) mod element;
pub(crate) mod escape;
pub(crate) mod reference;
#[cfg(feature = "page")]
pub(crate) mod signature;
pub(crate) mod syntax;
