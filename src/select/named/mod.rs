//! Named fields and items, which a page record collects beside its other parts.

mod collector;
mod fields;
mod stores;
mod values;

pub(crate) use self::collector::ValueCollector;
pub use self::{
    fields::Fields,
    values::{FieldValue, FieldValues},
};
