//! Stores the values of a page's fields or items, as long as they fit in the size limit.

use super::{
    fields::Fields,
    values::{FieldValue, FieldValues, value_bytes},
};
use crate::{
    select::{
        collector::ReadyMatches,
        field::FieldNames,
        items::{Item, ItemAssembler, Items},
    },
    tokenizer::error::Halt,
    util::try_charge,
};

/// The values of a whole page's fields.
pub(super) struct FieldStore {
    pub(super) values: FieldValues,
    /// Whether each field takes more values.
    is_open: Vec<bool>,
    /// The fields that have closed since the collector of matches was last told.
    pub(super) newly_closed: Vec<usize>,
    /// The bytes that single values may still take.
    single_budget: usize,
    /// Lists have their own budget, so that a long one cannot displace a later single value.
    list_budget: usize,
    pub(super) is_truncated: bool,
}

impl FieldStore {
    pub(super) fn new(fields: &Fields, limit: usize) -> Self {
        let values = FieldValues::new(&fields.names);
        Self {
            is_open: vec![true; values.0.len()],
            values,
            newly_closed: Vec::new(),
            single_budget: limit,
            list_budget: limit,
            is_truncated: false,
        }
    }

    /// Stores the values in `ready`. Returns `Halt::Break` if every field has closed.
    pub(super) fn add(&mut self, ready: &ReadyMatches<'_>) -> Result<(), Halt> {
        for at in 0..ready.queue.entries.len() {
            if let Some(field) = ready.matched_selector(at) {
                self.push(field, Some(ready.queue.value(at)));
            }
        }
        if self.is_open.contains(&true) { Ok(()) } else { Err(Halt::Break) }
    }

    /// Stores the next `value` of the field at the index `field`. A value that is unknown or does
    /// not fit closes the field, so that a later one cannot take its place.
    pub(super) fn push(&mut self, field: usize, value: Option<&str>) {
        if !self.is_open[field] {
            return;
        }
        let budget = match self.values.0[field].1 {
            FieldValue::First(_) => &mut self.single_budget,
            FieldValue::All(_) => &mut self.list_budget,
        };
        let value = value.filter(|value| try_charge(budget, value_bytes(value)));
        self.is_truncated |= value.is_none();
        if !value.is_some_and(|value| self.values.push(field, value)) {
            self.is_open[field] = false;
            self.newly_closed.push(field);
        }
    }
}

/// The items of a page.
pub(super) struct ItemStore {
    pub(super) items: Vec<FieldValues>,
    assembler: ItemAssembler,
    names: FieldNames,
    /// The bytes that items may still take.
    budget: usize,
    pub(super) is_truncated: bool,
}

impl ItemStore {
    pub(super) fn new(items: &Items, limit: usize) -> Self {
        let (assembler, names) = (items.assembler(limit), items.names.clone());
        Self { items: Vec::new(), assembler, names, budget: limit, is_truncated: false }
    }

    /// Stores the items in `ready`. Returns `Halt::Break` at the first that does not fit.
    pub(super) fn add(&mut self, ready: ReadyMatches<'_>) -> Result<(), Halt> {
        self.assembler.emit_items(ready, &mut |item| {
            let values = with_names(item, &self.names);
            let fits = try_charge(&mut self.budget, values.item_bytes());
            self.is_truncated |= !fits;
            self.items.extend(fits.then_some(values));
            fits
        })
    }
}

fn with_names(item: &Item, names: &FieldNames) -> FieldValues {
    let mut values = FieldValues::new(names);
    for field in 0..values.0.len() {
        item.all(field).for_each(|value| _ = values.push(field, value));
    }
    values
}
