//! The public types of the page record.

use std::{borrow::Cow, collections::BTreeMap};

use crate::{
    article_record::Article,
    select::FieldValues,
    util::{strings::truncate, try_charge},
};

/// What one entry of a list counts against the size limit, in addition to its text.
pub(super) const BYTES_PER_ENTRY: usize = size_of::<String>();

/// The *record* of a page: its metadata, text and links. A [`PageReader`](crate::PageReader) builds
/// one, and [`PageParts`](crate::PageParts) selects which parts are filled in.
///
/// With the feature `serde`, it serializes to the form that `tagsift page` prints. A page with
/// `fields`, `items`, `article` or `main_score` needs a format that stores keys, as JSON, CBOR and
/// MessagePack do.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Page {
    /// The page's URL, if the caller gave one.
    pub url: Option<String>,
    /// The [name](crate::Encoding::name) of the encoding that the page was read in.
    pub encoding: String,
    /// The first `title`, with its white space collapsed.
    pub title: Option<String>,
    /// The `lang` of `html`, or else the Content-Language that a META tag declares.
    pub language: Option<String>,
    /// The URL of the first `link` whose `rel` has `canonical`, resolved if it can be.
    pub canonical: Option<String>,
    /// The rules of the META tags named `robots`, in lower case, such as `noindex` or `none`.
    pub robots: Vec<String>,
    /// The `content` of each META tag, keyed by its `name` and by each word of its `property`, in
    /// lower case.
    pub metadata: BTreeMap<String, Vec<String>>,
    /// The text of each script of the type `application/ld+json`, unparsed.
    pub json_ld: Vec<String>,
    /// The readable text, without the title. It is Markdown if that was
    /// [requested](crate::PageParts::markdown).
    pub text: String,
    /// The links, in document order.
    pub links: Vec<PageLink>,
    /// Whether something was left out to stay within the [size limit](crate::Options::size_limit).
    pub truncated: bool,
    /// Warnings that the record may differ from what the page's author meant. They include the
    /// first few [notices](crate::Notice), a [repaired](crate::Options::repair) encoding label,
    /// malformed bytes, an encoding that was declared too late, and the
    /// [signature](crate::Signature) of another kind of file.
    pub notices: Vec<String>,
    /// The values of the page's fields, if any were [requested](crate::PageParts::fields).
    pub fields: Option<FieldValues>,
    /// The page's items in document order, if any were [requested](crate::PageParts::items).
    pub items: Option<Vec<FieldValues>>,
    /// The headline, authors and dates, if `PageParts::article` requested them.
    pub article: Option<Article>,
    /// The confidence that the text is the page's main content, if it was
    /// [requested](crate::PageParts::main_score). It is from 0 to 1, with three decimal places, and
    /// is low for a front page or a menu.
    pub main_score: Option<f64>,
}

// A reader never sets `main_score` to NaN.
impl Eq for Page {}

/// A link of a [`Page`], with its context.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct PageLink {
    /// The absolute URL or, if it is not [`resolved`](Self::resolved), the URL as written.
    pub url: String,
    /// The name of the element, in lower case, such as `a` or `img`.
    pub element: Cow<'static, str>,
    /// The name of the attribute, such as `href`. It is empty for the content of a `style` element.
    pub attribute: Cow<'static, str>,
    /// The link's readable text on one line or, if that is empty, the `alt` of its image.
    pub text: String,
    /// The element's `rel` attribute.
    pub rel: Option<String>,
    /// The element's `hreflang` attribute.
    pub hreflang: Option<String>,
    /// The element's `type` attribute.
    #[cfg_attr(feature = "serde", serde(rename = "type"))]
    pub media_type: Option<String>,
    /// The element's `charset` attribute, which is the [hint](crate::Options::hint) for the linked
    /// page.
    pub charset: Option<String>,
    /// Whether the URL is valid and absolute.
    pub resolved: bool,
    /// Whether the link is inside a `noscript`.
    pub noscript: bool,
}

impl PageLink {
    /// The bytes that count against the size limit.
    pub(super) fn bytes(&self) -> usize {
        let custom_name = if let Cow::Owned(name) = &self.element { Some(name) } else { None };
        let Self { url, text, rel, hreflang, media_type, charset, .. } = self;
        let details = [rel, hreflang, media_type, charset].map(Option::as_ref);
        link_bytes(
            url,
            text,
            details.into_iter().chain([custom_name]).flatten().map(String::as_str),
        )
    }
}

/// The bytes that a link counts against the size limit. `details` are its other strings.
#[inline]
pub(super) fn link_bytes<'a>(
    url: &str,
    text: &str,
    details: impl Iterator<Item = &'a str>,
) -> usize {
    size_of::<PageLink>() + url.len() + text.len() + details.map(str::len).sum::<usize>()
}

impl Page {
    /// The approximate memory used by the text, the links, the fields and the items, in bytes.
    pub(crate) fn bytes(&self) -> usize {
        self.text_and_link_bytes() + self.selected_bytes()
    }

    fn text_and_link_bytes(&self) -> usize {
        self.text.len() + self.links.iter().map(PageLink::bytes).sum::<usize>()
    }

    /// The bytes of the fields and the items.
    fn selected_bytes(&self) -> usize {
        let items = self.items.iter().flatten().map(FieldValues::item_bytes);
        self.fields.iter().map(FieldValues::bytes).chain(items).sum()
    }

    /// Truncates the record to `budget` bytes in total. The fields and the items are together
    /// guaranteed half. The text and the links are each guaranteed half of the rest.
    pub(super) fn truncate_to(&mut self, mut budget: usize) {
        if self.bytes() <= budget {
            return;
        }
        self.truncated = true;
        let mut for_selected = budget - self.text_and_link_bytes().min(budget / 2);
        if let Some(fields) = &mut self.fields {
            fields.truncate_to(for_selected);
            for_selected -= fields.bytes();
        }
        if let Some(items) = &mut self.items {
            keep_fitting(items, for_selected, FieldValues::item_bytes);
        }
        budget -= self.selected_bytes();
        let for_links = budget - self.text.len().min(budget / 2);
        budget -= keep_fitting(&mut self.links, for_links, PageLink::bytes);
        truncate(&mut self.text, budget);
    }
}

/// Keeps as many leading entries of `list` as fit in `budget`. Returns the bytes that they take.
fn keep_fitting<T>(list: &mut Vec<T>, budget: usize, bytes: fn(&T) -> usize) -> usize {
    let mut rest = budget;
    list.truncate(list.iter().take_while(|entry| try_charge(&mut rest, bytes(entry))).count());
    budget - rest
}
