//! Collects a page's metadata: its title, language, canonical URL, META tags and JSON-LD.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
};

use super::{
    record::{BYTES_PER_ENTRY, Page},
    robots,
    string_pool::StringPool,
};
use crate::{
    elements::{AttributeCache, KnownAttributes},
    html::{
        attribute::AttributeName,
        element::{Element, Namespace},
    },
    links::UrlTable,
    text::WhitespaceCollapser,
    tokenizer::event::StartTag,
    util::{strings::truncate, try_charge},
};

/// Writes metadata to the record as the elements arrive, within a budget.
#[derive(Debug)]
pub(super) struct MetadataCollector {
    /// The number of bytes that may still be stored.
    pub(super) budget: usize,
    /// The open element whose content is being captured or ignored, and the number of its
    /// ancestors.
    capture: Option<(usize, Capture)>,
    content_language: Option<String>,
    pool: StringPool,
}

/// The content being captured. A `template` is listed so that its content is ignored.
#[derive(Debug)]
enum Capture {
    Title(WhitespaceCollapser, String),
    JsonLd(String),
    Template,
}

impl MetadataCollector {
    pub(super) fn new(limit: usize) -> Self {
        Self { budget: limit, capture: None, content_language: None, pool: StringPool::default() }
    }

    pub(super) fn reuse_buffers(&mut self, old: Self) {
        self.pool = old.pool;
    }

    /// Takes the allocations of an old record's `metadata`.
    pub(super) fn recycle(&mut self, metadata: BTreeMap<String, Vec<String>>) {
        for (key, values) in metadata {
            values.into_iter().chain([key]).for_each(|string| self.pool.put(string));
        }
    }

    #[inline]
    pub(super) fn is_capturing(&self) -> bool {
        self.capture.is_some()
    }

    /// Processes a start tag whose element has `depth` ancestors.
    #[inline(always)]
    pub(super) fn open(
        &mut self,
        tag: &StartTag<'_>,
        attributes: &mut AttributeCache,
        depth: usize,
        page: &mut Page,
    ) {
        if !tag.info.is_simple() || tag.element() == Element::LINK {
            self.start_tag(tag, attributes, depth, page);
        }
    }

    fn start_tag(
        &mut self,
        tag: &StartTag<'_>,
        attributes: &mut AttributeCache,
        depth: usize,
        page: &mut Page,
    ) {
        if self.is_capturing() || tag.namespace() != Namespace::Html {
            return;
        }
        match tag.element() {
            Element::HTML if page.language.is_none() => {
                let [language, in_xml] = tag.find_attributes(["lang", "xml:lang"]);
                let language = language.or(in_xml).map(|language| tag.value(language));
                page.language = language
                    .and_then(|language| self.copy_within_budget(language.trim_ascii(), page));
            }
            Element::META => self.meta(tag, attributes.get(tag), page),
            Element::LINK if page.canonical.is_none() && attributes.get(tag).is_canonical(tag) => {
                let href = attributes.get(tag).value(AttributeName::Href, tag);
                page.canonical = href.and_then(|href| self.copy_within_budget(&href, page));
            }
            Element::TITLE if page.title.is_none() => {
                self.capture =
                    Some((depth, Capture::Title(WhitespaceCollapser::default(), String::new())));
            }
            Element::SCRIPT if attributes.get(tag).is_json_ld(tag) => {
                self.capture = Some((depth, Capture::JsonLd(String::new())))
            }
            Element::TEMPLATE => self.capture = Some((depth, Capture::Template)),
            _ => {}
        }
    }

    fn meta(&mut self, tag: &StartTag<'_>, attributes: &KnownAttributes, page: &mut Page) {
        use AttributeName::{Content, HttpEquiv, Name, Property};

        let [Some(content), name, property, header] =
            [Content, Name, Property, HttpEquiv].map(|name| attributes.value(name, tag))
        else {
            return;
        };
        if header.is_some_and(|header| header.eq_ignore_ascii_case("content-language"))
            && self.content_language.is_none()
        {
            self.content_language = self.copy_within_budget(content.trim_ascii(), page);
        }
        let [name, property] = [name, property].map(|key| key.map(lowercase));
        let name = name.as_deref().map(str::trim_ascii);
        if name == Some("robots") {
            self.add_robots_rules(&content, page);
        }
        // In RDFa `property` is a list of words, whereas a `name` may contain spaces.
        let properties = property.iter().flat_map(|list| list.split_ascii_whitespace());
        // Nearly every tag has one key, and then the set is never allocated.
        let (mut first, mut others) = (None, BTreeSet::new());
        for key in name.into_iter().chain(properties).filter(|key| !key.is_empty()) {
            if first.is_none() {
                first = Some(key);
            } else if first == Some(key) || !others.insert(key) {
                continue;
            }
            if !self.try_charge(3 * BYTES_PER_ENTRY + key.len() + content.len(), page) {
                return;
            }
            let values = page.metadata.entry(self.pool.copy(key)).or_default();
            values.push(self.pool.copy(&content));
        }
    }

    fn add_robots_rules(&mut self, content: &str, page: &mut Page) {
        for rule in robots::parse_rules(content) {
            if robots::should_add(&rule, &page.robots) {
                let kept = self.copy_within_budget(&rule, page);
                page.robots.extend(kept);
            }
        }
    }

    pub(super) fn text(&mut self, text: &str) {
        match &mut self.capture {
            Some((_, Capture::Title(collapser, title))) if title.len() <= self.budget => {
                collapser.collapse(text, title)
            }
            Some((_, Capture::JsonLd(json))) if json.len() <= self.budget => json.push_str(text),
            _ => {}
        }
    }

    /// Closes elements until only `depth` remain open.
    pub(super) fn close_to(&mut self, depth: usize, page: &mut Page) {
        match self.capture.take_if(|capture| capture.0 >= depth) {
            Some((_, Capture::Title(_, mut title))) => {
                page.truncated |= truncate(&mut title, self.budget / 4);
                self.budget -= title.len();
                page.title = Some(title);
            }
            // Truncated JSON is useless, so a script that does not fit is dropped.
            Some((_, Capture::JsonLd(json))) => {
                let fits = self.try_charge(BYTES_PER_ENTRY + json.len(), page);
                page.json_ld.extend(fits.then_some(json));
            }
            _ => {}
        }
    }

    pub(super) fn finish(&mut self, page: &mut Page, urls: &mut UrlTable) {
        page.language = page.language.take().or(self.content_language.take());
        let Some(href) = page.canonical.take() else { return };
        // The base and percent-encoding lengthen the URL. If the extra bytes do not fit, the URL
        // stays as written.
        let resolved = urls
            .resolve_now(&href)
            .filter(|url| self.try_charge(url.len().saturating_sub(href.len()), page));
        page.canonical = Some(resolved.map(String::from).unwrap_or(href));
    }

    /// Returns a copy of `text`, unless it is empty or exceeds the budget.
    fn copy_within_budget(&mut self, text: &str, page: &mut Page) -> Option<String> {
        (!text.is_empty() && self.try_charge(text.len(), page)).then(|| text.into())
    }

    fn try_charge(&mut self, bytes: usize, page: &mut Page) -> bool {
        let fits = try_charge(&mut self.budget, bytes);
        page.truncated |= !fits;
        fits
    }
}

/// Returns `text` with its ASCII letters in lower case. It is copied only if that changes it.
fn lowercase(mut text: Cow<'_, str>) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
        text.to_mut().make_ascii_lowercase();
    }
    text
}
