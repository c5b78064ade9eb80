//! The public types for the values of named fields.

use std::{fmt, sync::Arc};

use crate::{select::field::FieldNames, util::try_charge};

/// What one value counts against the size limit, in addition to its text.
const BYTES_PER_VALUE: usize = size_of::<String>();
/// What one field of an item counts against the size limit, in addition to its name and its values.
const BYTES_PER_FIELD: usize = size_of::<(Arc<str>, FieldValue)>();

/// The value or values that one [`Field`](crate::Field) matched.
///
/// With the feature `serde`, it serializes as a string, a null or a list of strings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(untagged))]
#[non_exhaustive]
pub enum FieldValue {
    /// The first value, if there is one.
    First(Option<String>),
    /// All the values, in document order.
    All(Vec<String>),
}

impl FieldValue {
    fn as_slice(&self) -> &[String] {
        match self {
            Self::First(value) => value.as_slice(),
            Self::All(values) => values,
        }
    }
}

/// The values of a page's [`Fields`](crate::Fields), or of one of its [`Items`](crate::Items), by
/// name.
///
/// The fields are in the order in which they were given, but equality ignores that order. With the
/// feature `serde`, this serializes as a map.
#[derive(Clone, Default, Eq)]
pub struct FieldValues(pub(crate) Vec<(Arc<str>, FieldValue)>);

impl FieldValues {
    /// The first value of the field called `name`, if it has any.
    pub fn first(&self, name: &str) -> Option<&str> {
        self.all(name).first().map(String::as_str)
    }

    /// The values of the field called `name`, or an empty slice if there is no such field.
    pub fn all(&self, name: &str) -> &[String] {
        self.iter().find(|(own, _)| *own == name).map_or(&[], |(_, value)| value.as_slice())
    }

    /// The name and the value of each field.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &FieldValue)> {
        self.0.iter().map(|(name, value)| (&**name, value))
    }

    /// Creates fields that have no values yet.
    pub(super) fn new(names: &FieldNames) -> Self {
        let empty =
            |is_list| if is_list { FieldValue::All(Vec::new()) } else { FieldValue::First(None) };
        Self(names.iter().map(|(name, is_list)| (name.clone(), empty(is_list))).collect())
    }

    /// Adds `value` to the field at the index `field`. Returns whether the field takes more values.
    pub(super) fn push(&mut self, field: usize, value: &str) -> bool {
        match &mut self.0[field].1 {
            FieldValue::First(first) => {
                *first = Some(value.into());
                false
            }
            FieldValue::All(all) => {
                all.push(value.into());
                true
            }
        }
    }

    /// The bytes that the values count against the size limit.
    pub(crate) fn bytes(&self) -> usize {
        self.iter().flat_map(|(_, value)| value.as_slice()).map(|value| value_bytes(value)).sum()
    }

    /// Like [`bytes`](Self::bytes), for an item. The names count too, because each item repeats
    /// them.
    pub(crate) fn item_bytes(&self) -> usize {
        let fields: usize = self.iter().map(|(name, _)| BYTES_PER_FIELD + name.len()).sum();
        size_of::<Self>() + fields + self.bytes()
    }

    /// Drops the values that do not fit in `budget` bytes. A list is cut at its first such value.
    /// Lists go last, so that a long one cannot displace a single value.
    pub(crate) fn truncate_to(&mut self, mut budget: usize) {
        let mut fits = |value: &str| try_charge(&mut budget, value_bytes(value));
        for (_, value) in &mut self.0 {
            if let FieldValue::First(first) = value {
                first.take_if(|first| !fits(first));
            }
        }
        for (_, value) in &mut self.0 {
            if let FieldValue::All(all) = value {
                all.truncate(all.iter().take_while(|value| fits(value)).count());
            }
        }
    }

    fn sorted(&self) -> Vec<(&str, &FieldValue)> {
        let mut fields: Vec<_> = self.iter().collect();
        fields.sort_by_key(|(name, _)| *name);
        fields
    }
}

impl PartialEq for FieldValues {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.sorted() == other.sorted()
    }
}

impl fmt::Debug for FieldValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// The bytes that `value` counts against the size limit.
pub(super) fn value_bytes(value: &str) -> usize {
    BYTES_PER_VALUE + value.len()
}
