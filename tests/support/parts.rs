//! The property that the parts of a page record do not affect each other.

use std::sync::LazyLock;

use tagsift::{
    Favor, Field, FieldValues, Fields, Items, Options, Page, PageParts, PageReader, Selectors,
    TextFilter, Url,
};

use super::{properties::read_page, record::chunks, rendering::render_extended};

/// Named fields. Some stream, some look ahead, and some end early because they need one value.
const FIELD_SETS: [&[(&str, Field<'_>)]; 3] = [
    &[("bold", Field::First("b")), ("own", Field::First("p::text"))],
    &[
        ("to", Field::All("a::attr(href)")),
        ("any", Field::First("div, td")),
        ("a", Field::All(".a ::text")),
    ],
    &[("last", Field::All("li:last-child")), ("html", Field::First("p:has(b)::html"))],
];
/// The selector of the items for each set of fields.
const ITEM_SELECTORS: [&str; 3] = ["div", "li, td", "body > *"];

/// One set of fields in each of its compiled forms.
struct CompiledSet {
    named: &'static [(&'static str, Field<'static>)],
    fields: Fields,
    items: Items,
    selectors: Selectors,
}

static SETS: LazyLock<Vec<CompiledSet>> = LazyLock::new(|| {
    let selector = |&(_, field): &(&str, Field<'static>)| match field {
        Field::First(selector) | Field::All(selector) => selector,
        _ => unreachable!(),
    };
    let compile = |(named, each): (&'static [_], _)| CompiledSet {
        named,
        fields: Fields::new(named.iter().copied()).expect("fields"),
        items: Items::named(each, named.iter().copied()).expect("items"),
        selectors: Selectors::new(named.iter().map(selector)).expect("selectors"),
    };
    FIELD_SETS.into_iter().zip(ITEM_SELECTORS).map(compile).collect()
});

/// Asserts that the record of `page` is the same from a fresh reader and from one that has read
/// `earlier`, in any chunks. Asserts that each part of it equals that part read alone, unless the
/// size limit is reached. The bits of `choices` select the parts. `options` must set `repair`,
/// whose default differs between the readers that are compared.
pub fn assert_parts_are_independent(
    page: &[u8],
    earlier: &[u8],
    options: &Options,
    choices: u32,
    chunk_sizes: &[usize],
) {
    let is_chosen = |bit: u32| choices >> bit & 1 == 1;
    let two_bits = |bit: u32| (choices >> bit & 3) as usize;
    let favor = [Favor::Balanced, Favor::Balanced, Favor::Precision, Favor::Recall][two_bits(16)];
    let filter = TextFilter::new().visible(is_chosen(0)).main(is_chosen(1)).favor(favor);
    let filter = match two_bits(2) {
        0 => filter.only("b, td, xmp".parse().expect("a selector")),
        1 => filter.skip("li + li, a:has(b)".parse().expect("a selector")),
        _ => filter,
    };
    let (fields, items) = (SETS.get(two_bits(4)), SETS.get(two_bits(6)));
    let nothing = || PageParts::new().text(false).links(false).metadata(false);
    let text = |parts: PageParts| {
        let parts = parts.text(two_bits(8) > 0).filter(filter.clone()).main_score(is_chosen(18));
        parts.markdown(is_chosen(10)).markdown_urls(is_chosen(19))
    };
    let links = |parts: PageParts| parts.links(is_chosen(11)).all_sources(is_chosen(12));
    let metadata = |parts: PageParts| parts.metadata(is_chosen(13));
    let article = |parts: PageParts| parts.article(is_chosen(15));
    let with_fields =
        |parts: PageParts| fields.iter().fold(parts, |parts, it| parts.fields(it.fields.clone()));
    let with_items =
        |parts: PageParts| items.iter().fold(parts, |parts, it| parts.items(it.items.clone()));

    let parts = with_items(with_fields(article(metadata(links(text(nothing()))))));
    let record = read_page(page, options, &parts, &[usize::MAX]);
    assert_eq!(read_page(page, options, &parts, chunk_sizes), record);
    assert_eq!(read_again(page, earlier, options, &parts, is_chosen(14), chunk_sizes), record);

    let Ok(record) = record else { return };
    assert_is_well_formed(&record, is_chosen(10));
    if record.truncated {
        return;
    }
    let alone = |parts| read_page(page, options, &parts, &[usize::MAX]).expect("a record");
    let mut joined = alone(metadata(nothing()));
    let text_alone = alone(text(nothing()));
    (joined.text, joined.notices) = (text_alone.text, text_alone.notices);
    joined.main_score = text_alone.main_score;
    joined.links = alone(links(nothing())).links;
    joined.article = alone(article(nothing())).article;
    joined.fields = alone(with_fields(nothing())).fields;
    joined.items = alone(with_items(nothing())).items;
    assert_eq!(joined, record);

    // The other readers need this domain in order to guess the record's encoding.
    let options = options.clone().tld("com");
    if let Some(set) = fields {
        assert_fields_equal_matches(record.fields.as_ref().expect("fields"), set, page, &options);
    }
    if let Some(set) = items {
        assert_items_equal_extracted(record.items.as_ref().expect("items"), set, page, &options);
    }
}

/// Asserts that `record` reads back from its JSON, that its score is in range, and that any
/// Markdown has no raw HTML.
fn assert_is_well_formed(record: &Page, is_markdown: bool) {
    let mut json = String::new();
    record.write_json(&mut json);
    assert!(!json.contains(|it: char| it.is_control() || it == '\u{2028}' || it == '\u{2029}'));
    assert_eq!(serde_json::from_str::<Page>(&json).expect("valid JSON"), *record);
    assert!(record.main_score.is_none_or(|score| (0.0..=1.0).contains(&score)));
    if is_markdown {
        render_extended(&record.text);
    }
}

/// Reads `page` with a reader that has been fed `earlier` twice. With `abandons`, the reader is
/// reset before the second one ends.
fn read_again(
    page: &[u8],
    earlier: &[u8],
    options: &Options,
    parts: &PageParts,
    abandons: bool,
    chunk_sizes: &[usize],
) -> Result<Page, tagsift::Error> {
    let other_options = || Options::new().content_type("text/html; charset=koi8-r");
    let mut reader =
        PageReader::with_parts(other_options(), Url::parse("http://other.ru/").ok(), parts);
    let mut record = Page::default();
    _ = reader.feed(earlier);
    _ = reader.finish_into(&mut record);
    if abandons {
        _ = reader.feed(earlier);
    }
    reader.reset(options.clone(), Url::parse("https://example.com/d/page").ok());
    if !abandons {
        _ = reader.feed(earlier);
        _ = reader.finish_into(&mut record);
    }
    chunks(page, chunk_sizes).into_iter().try_for_each(|chunk| reader.feed(chunk))?;
    reader.finish_into(&mut record).map(|()| record)
}

fn assert_fields_equal_matches(
    values: &FieldValues,
    set: &CompiledSet,
    page: &[u8],
    options: &Options,
) {
    let Ok(matches) = set.selectors.select(page, options.clone()) else { return };
    for (index, (name, field)) in set.named.iter().enumerate() {
        let count = if matches!(field, Field::First(_)) { 1 } else { usize::MAX };
        let own = matches.iter().filter(|found| found.selector() == index).take(count);
        assert_eq!(values.all(name), own.map(|found| found.text()).collect::<Vec<_>>(), "{name}");
    }
}

fn assert_items_equal_extracted(
    items: &[FieldValues],
    set: &CompiledSet,
    page: &[u8],
    options: &Options,
) {
    let extracted = set.items.extract(page, options.clone()).expect("the items of a whole record");
    assert_eq!(items.len(), extracted.len());
    for (values, item) in items.iter().zip(&extracted) {
        for (index, (name, _)) in set.named.iter().enumerate() {
            assert_eq!(values.all(name), item.all(index).collect::<Vec<_>>(), "{name}");
        }
    }
}
