//! The fields of items and of whole pages, and their names.

use std::{collections::BTreeSet, sync::Arc};

use super::error::SelectorError;

/// A CSS selector for one value or one list of values, such as a price. [`Items`](crate::Items)
/// matches it from each item, and `Fields` matches it against a whole page.
///
/// For an item, the selector is read as if `:scope ` preceded it, unless it starts with `:scope`,
/// which is the item. So `b` is any `b` inside the item, `> b` a child, and `+ dd` the next
/// sibling.
///
/// A value is all the text inside a matching element, unless the selector has an
/// [ending](crate::Selectors) such as `::attr(href)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field<'a> {
    /// Keeps only the first value.
    First(&'a str),
    /// Keeps all the values.
    All(&'a str),
}

impl<'a> Field<'a> {
    pub(super) fn selector(self) -> &'a str {
        let (Self::First(selector) | Self::All(selector)) = self;
        selector
    }

    pub(super) fn is_list(self) -> bool {
        matches!(self, Self::All(_))
    }
}

/// The distinct names of some fields, and whether each field is a list.
#[derive(Clone)]
pub(super) struct FieldNames(Arc<[(Arc<str>, bool)]>);

impl FieldNames {
    /// Checks the names of `fields`. In an error, the first field has the index `first_index`.
    pub(super) fn new(
        fields: &[(&str, Field<'_>)],
        first_index: usize,
    ) -> Result<Self, SelectorError> {
        let mut seen = BTreeSet::new();
        if let Some(at) = fields.iter().position(|(name, _)| !seen.insert(name)) {
            return Err(SelectorError::repeated_name(first_index + at, fields[at].0));
        }
        Ok(Self(fields.iter().map(|&(name, field)| (name.into(), field.is_list())).collect()))
    }

    /// Names each of the `fields` by its index.
    pub(super) fn numbered(fields: &[Field<'_>]) -> Self {
        let numbered = fields.iter().enumerate();
        Self(numbered.map(|(at, field)| (at.to_string().into(), field.is_list())).collect())
    }

    #[cfg(feature = "page")]
    pub(super) fn iter(&self) -> impl Iterator<Item = (&Arc<str>, bool)> {
        self.0.iter().map(|(name, is_list)| (name, *is_list))
    }

    /// Adds the field's name to an `error` in its selector. The first field has the index
    /// `first_index` there.
    pub(super) fn add_to(&self, error: SelectorError, first_index: usize) -> SelectorError {
        match error.selector().checked_sub(first_index).and_then(|at| self.0.get(at)) {
            Some((name, _)) => error.in_field(name),
            None => error,
        }
    }
}
