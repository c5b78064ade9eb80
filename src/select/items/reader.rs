//! The public API for items.

use std::{fmt, sync::Arc};

use super::{
    assembler::{FieldPlan, ItemAssembler},
    item::Item,
};
use crate::{
    select::{
        compiled::CompiledSelectors,
        error::SelectorError,
        field::{Field, FieldNames},
        parse::{parse_field, parse_items},
        stream::MatchStream,
    },
    tokenizer::{
        error::Error,
        event::{Notice, NoticeHandler},
        options::Options,
        outcome::{Flow, Reply, Summary},
    },
};

/// Selectors that extract a page's repeated entries, such as its products or search results.
///
/// One selector matches the element of each entry, or *item*. Each [`Field`] then finds values
/// relative to that element, so the values of one item stay together.
///
/// Cloning is cheap, and threads can share one value.
///
/// ```
/// use tagsift::{Field, Items, Options};
///
/// let items = Items::new("li", [Field::First(".price"), Field::All("a::attr(href)")])?;
/// let page = b"<li><a href=/tea>Tea</a><li><a href=/cake>Cake</a> <i class=price>4.50</i>";
/// let found = items.extract(page, Options::new())?;
/// assert_eq!([found[0].first(0), found[1].first(0)], [None, Some("4.50")]);
/// assert!(found[1].all(1).eq(["/cake"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Items {
    pub(in crate::select) compiled: CompiledSelectors,
    fields: Arc<[FieldPlan]>,
    #[cfg_attr(not(feature = "page"), allow(dead_code, reason = "only a page record has names"))]
    pub(in crate::select) names: FieldNames,
}

impl Items {
    /// Compiles `each`, the selector that matches the items, and the selectors of their `fields`.
    ///
    /// # Errors
    ///
    /// A selector is malformed or unsupported, or `each` has an ending such as `::text`.
    /// [`SelectorError::selector`] is 0 for `each`, and counts the fields from 1.
    pub fn new<'a>(
        each: &str,
        fields: impl IntoIterator<Item = Field<'a>>,
    ) -> Result<Self, SelectorError> {
        let fields: Vec<_> = fields.into_iter().collect();
        let sources = fields.iter().map(|field| field.selector());
        let sources = [each].into_iter().chain(sources).map(Box::from).collect();
        let (mut items, mut plans) = (Vec::new(), Vec::new());
        let compiled = CompiledSelectors::new(sources, |planner, index, source| {
            let Some(field) = index.checked_sub(1) else {
                items = parse_items(source)?;
                return planner.add_targets(&items);
            };
            let paths = planner.add_field(&items, &parse_field(source)?)?;
            plans.push(FieldPlan { paths, only_first: !fields[field].is_list() });
            Ok(())
        })?;
        Ok(Self { compiled, fields: plans.into(), names: FieldNames::numbered(&fields) })
    }

    /// Like [`new`](Self::new), with a name for each field. The names are the keys in
    /// `Page::items`. An [`Item`] is always indexed by position.
    ///
    /// # Errors
    ///
    /// The same as for [`new`](Self::new). A name that is given twice is an error too.
    pub fn named<'a>(
        each: &str,
        fields: impl IntoIterator<Item = (&'a str, Field<'a>)>,
    ) -> Result<Self, SelectorError> {
        let fields: Vec<_> = fields.into_iter().collect();
        let names = FieldNames::new(&fields, 1)?;
        let items = Self::new(each, fields.iter().map(|&(_, field)| field));
        Ok(Self { names: names.clone(), ..items.map_err(|error| names.add_to(error, 1))? })
    }

    pub(in crate::select) fn assembler(&self, limit: usize) -> ItemAssembler {
        ItemAssembler::new(self.fields.clone(), limit)
    }

    /// Returns all the items in a page that is in memory. For chunks, use an [`ItemReader`].
    ///
    /// # Errors
    ///
    /// The same as for [`ItemReader::feed`].
    pub fn extract(&self, page: &[u8], options: Options) -> Result<Vec<Item>, Error> {
        let (mut reader, mut all) = (ItemReader::new(self, options), Vec::new());
        reader.feed(page, |item| all.push(item.clone()))?;
        reader.finish(|item| all.push(item.clone()))?;
        Ok(all)
    }
}

impl fmt::Debug for Items {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Items").field(&self.compiled.sources).finish()
    }
}

/// Turns the chunks of one page into [`Items`].
///
/// Items are emitted in the order of their start tags, each as soon as it and all earlier ones have
/// closed. If a selector depends on what follows an item, as `+ dd` does, all items are emitted at
/// the end of the page.
pub struct ItemReader {
    stream: MatchStream,
    assembler: ItemAssembler,
}

impl ItemReader {
    /// Creates a reader for one page.
    pub fn new(items: &Items, options: Options) -> Self {
        let assembler = items.assembler(options.lexer.limit);
        Self { stream: MatchStream::new(&items.compiled, options), assembler }
    }

    /// Sets a callback for each [`Notice`]. By default notices are dropped.
    #[must_use]
    pub fn on_notice(mut self, on_notice: impl FnMut(Notice<'_>) + Send + Sync + 'static) -> Self {
        self.stream.notices = NoticeHandler::new(on_notice);
        self
    }

    /// Reads the next chunk, and calls `on_item` with each item that it completes.
    ///
    /// # Errors
    ///
    /// The same as for [`Tokenizer::feed`](crate::Tokenizer::feed). The buffered items and their
    /// values also count against the size limit.
    pub fn feed<R: Reply>(
        &mut self,
        chunk: &[u8],
        mut on_item: impl FnMut(&Item) -> R,
    ) -> Result<Flow, Error> {
        let continues = &mut |item: &Item| !on_item(item).is_break();
        self.stream.feed(chunk, &mut |ready| self.assembler.emit_items(ready, continues))
    }

    /// Ends the page, and calls `on_item` with the remaining items.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    pub fn finish<R: Reply>(
        mut self,
        mut on_item: impl FnMut(&Item) -> R,
    ) -> Result<Summary, Error> {
        let continues = &mut |item: &Item| !on_item(item).is_break();
        self.stream.finish(&mut |ready| self.assembler.emit_items(ready, continues))
    }
}

impl fmt::Debug for ItemReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ItemReader").field("stream", &self.stream).finish_non_exhaustive()
    }
}
