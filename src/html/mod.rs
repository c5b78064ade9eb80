//! Facts from the standards: elements, character references, syntax and file signatures.

#[cfg(feature = "select")]
pub(crate) mod attribute;
pub(crate) mod dialect;
pub(crate) mod element;
pub(crate) mod escape;
pub(crate) mod reference;
#[cfg(feature = "page")]
pub(crate) mod signature;
pub(crate) mod syntax;
