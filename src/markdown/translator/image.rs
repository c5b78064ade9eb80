//! Translates images. An image's URL is chosen from its own attributes and from the `source`
//! elements before it.

use std::{borrow::Cow, cmp::Ordering};

use super::{MarkdownSink, Translator};
use crate::{
    links::srcset_candidates,
    markdown::urls::is_excluded,
    tokenizer::event::{StartTag, ValueRange},
};

/// Further `source` elements of a `picture` are ignored once their URLs take this many bytes.
const MAX_SOURCES_LENGTH: usize = 16 << 10;
/// An image whose file name starts with one of these only holds the place of the real image.
const PLACEHOLDER_NAMES: [&str; 8] =
    ["1x1", "blank", "lazy", "loading", "pixel", "placeholder", "spacer", "transparent"];

/// The attributes of an `img` or a `source`. A script moves a lazy attribute to the standard one
/// when the image scrolls into view.
#[derive(Clone, Copy, Debug, Default)]
struct ImageAttributes {
    alt: Option<ValueRange>,
    src: Option<ValueRange>,
    srcset: Option<ValueRange>,
    /// In order of preference, so that the order in the tag does not matter.
    lazy_src: [Option<ValueRange>; 5],
    lazy_srcset: [Option<ValueRange>; 2],
}

/// The `srcset` values of the `source` elements in the open `picture`, joined into one list. They
/// are parsed only if the `img` needs them. Only one `img` gets them, because a copy for each of many
/// would make the time and the output quadratic.
#[derive(Debug, Default)]
pub(super) struct PictureSources {
    srcset: String,
    lazy_srcset: String,
}

impl Translator {
    pub(super) fn image(&mut self, tag: &StartTag<'_>, sink: &mut impl MarkdownSink) {
        let attributes = ImageAttributes::of(tag);
        let alt = attributes.alt.map(|alt| tag.value(alt)).unwrap_or_default();
        if !self.formula_image(tag, &alt, sink)
            && self.has_urls
            && !self.is_in_code()
            && let Some(url) = attributes.url(tag, &self.picture)
        {
            self.flush_separator(sink);
            sink.url(&url, Some(&alt));
        }
        self.picture.clear();
    }
}

impl ImageAttributes {
    fn of(tag: &StartTag<'_>) -> Self {
        let mut found = Self::default();
        tag.scan_attributes(|name, value| {
            let slot = match name {
                b"alt" => &mut found.alt,
                b"src" => &mut found.src,
                b"srcset" => &mut found.srcset,
                b"data-src" => &mut found.lazy_src[0],
                b"data-lazy-src" => &mut found.lazy_src[1],
                b"data-original" => &mut found.lazy_src[2],
                b"data-actualsrc" => &mut found.lazy_src[3],
                b"data-lazy" => &mut found.lazy_src[4],
                b"data-srcset" => &mut found.lazy_srcset[0],
                b"data-lazy-srcset" => &mut found.lazy_srcset[1],
                _ => return false,
            };
            slot.get_or_insert(value);
            false
        });
        found
    }

    /// Returns the URL that the image of `tag` has once it is loaded.
    fn url<'a>(&self, tag: &StartTag<'a>, picture: &PictureSources) -> Option<Cow<'a, str>> {
        let value = |range: Option<ValueRange>| range.map(|range| tag.value(range));
        let src = value(self.src).filter(|url| is_usable(url));
        // Scripts also keep flags, ids and templates in these attributes.
        let is_url = |url: &str| src.is_none() || url.contains(['.', '/']) && !url.contains('{');
        let mut lazy_urls = self.lazy_src.into_iter().filter_map(value);
        if let Some(url) = lazy_urls.find(|url| is_usable(url) && is_url(url)) {
            return Some(url);
        }
        if let Some(url) = largest(value(self.first_lazy_srcset()), &picture.lazy_srcset) {
            return Some(url);
        }
        let has_srcset = self.srcset.is_some() || !picture.srcset.is_empty();
        if has_srcset && src.as_deref().is_none_or(is_placeholder) {
            return largest(value(self.srcset), &picture.srcset).or(src);
        }
        src
    }

    fn first_lazy_srcset(&self) -> Option<ValueRange> {
        self.lazy_srcset[0].or(self.lazy_srcset[1])
    }
}

impl PictureSources {
    /// Adds the URLs of a `source`.
    pub(super) fn add(&mut self, tag: &StartTag<'_>) {
        let attributes = ImageAttributes::of(tag);
        for (range, list) in [
            (attributes.srcset, &mut self.srcset),
            (attributes.first_lazy_srcset(), &mut self.lazy_srcset),
        ] {
            if let Some(range) = range.filter(|_| list.len() < MAX_SOURCES_LENGTH) {
                list.extend([&tag.value(range), " ,"]);
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.srcset.clear();
        self.lazy_srcset.clear();
    }
}

fn is_usable(url: &str) -> bool {
    !url.trim_ascii().is_empty() && !is_excluded(url)
}

fn is_placeholder(url: &str) -> bool {
    let name = url.rsplit('/').next().unwrap_or(url);
    PLACEHOLDER_NAMES.iter().any(|placeholder| name.starts_with(placeholder))
}

/// Returns the largest candidate of an image's `own` list and its `picture`'s. Of equal ones, the
/// first is chosen.
fn largest(own: Option<Cow<'_, str>>, picture: &str) -> Option<Cow<'static, str>> {
    if own.is_none() && picture.is_empty() {
        return None;
    }
    srcset_candidates(own.as_deref().unwrap_or_default())
        .chain(srcset_candidates(picture))
        .filter(|(url, _)| is_usable(url))
        .map(|(url, descriptors)| (url, size(descriptors)))
        .min_by(|(_, one), (_, other)| other.partial_cmp(one).unwrap_or(Ordering::Equal))
        .map(|(url, _)| Cow::Owned(url.into()))
}

/// Returns a candidate's width in pixels, or 0, and its pixel density.
fn size(descriptors: &str) -> (f32, f32) {
    let number = |unit| {
        descriptors.split_ascii_whitespace().find_map(|it| it.strip_suffix(unit)?.parse().ok())
    };
    (number('w').unwrap_or(0.0), number('x').unwrap_or(1.0))
}
