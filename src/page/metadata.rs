//! What a page says about itself: its title, language, METAs and JSON-LD.

use std::collections::BTreeSet;

use super::{
    record::{ENTRY, Page},
    robots,
};
use crate::{
    html::element::{Element, Namespace},
    text::WhitespaceCollapser,
    tokenizer::event::StartTag,
    util::strings::truncate,
};

#[derive(Debug)]
pub(super) struct Head {
    /// How many more bytes may be kept.
    pub(super) room: usize,
    /// The element whose content is wanted or is inert, with the depth outside it.
    inside: Option<(usize, Inside)>,
    content_language: Option<String>,
}

#[derive(Debug)]
enum Inside {
    Title(WhitespaceCollapser, String),
    JsonLd(String),
    Template,
}

impl Head {
    pub(super) fn new(limit: usize) -> Self {
        Self { room: limit, inside: None, content_language: None }
    }

    #[inline]
    pub(super) fn is_inside(&self) -> bool {
        self.inside.is_some()
    }

    /// Follows a start tag that has `depth` elements around it.
    #[inline(always)]
    pub(super) fn open(&mut self, tag: &StartTag<'_>, depth: usize, page: &mut Page) {
        if !tag.info.is_simple() || tag.element() == Element::LINK {
            self.notable(tag, depth, page);
        }
    }

    fn notable(&mut self, tag: &StartTag<'_>, depth: usize, page: &mut Page) {
        if self.is_inside() || tag.namespace() != Namespace::Html {
            return;
        }
        match tag.element() {
            Element::HTML if page.language.is_none() => {
                let [language, in_xml] = tag.find_attributes(["lang", "xml:lang"]);
                let language = language.or(in_xml).map(|language| tag.value(language));
                page.language =
                    language.and_then(|language| self.keep(language.trim_ascii(), page));
            }
            Element::META => self.meta(tag, page),
            Element::LINK if page.canonical.is_none() => {
                let rel = tag.attribute("rel").unwrap_or_default();
                if rel.split_ascii_whitespace().any(|kind| kind.eq_ignore_ascii_case("canonical")) {
                    page.canonical = tag.attribute("href").and_then(|href| self.keep(&href, page));
                }
            }
            Element::TITLE if page.title.is_none() => {
                self.inside =
                    Some((depth, Inside::Title(WhitespaceCollapser::default(), String::new())));
            }
            Element::SCRIPT if is_json_ld(tag) => {
                self.inside = Some((depth, Inside::JsonLd(String::new())))
            }
            Element::TEMPLATE => self.inside = Some((depth, Inside::Template)),
            _ => {}
        }
    }

    fn meta(&mut self, tag: &StartTag<'_>, page: &mut Page) {
        let found = tag.find_attributes(["content", "name", "property", "http-equiv"]);
        let [Some(content), name, property, header] =
            found.map(|found| found.map(|it| tag.value(it)))
        else {
            return;
        };
        if header.is_some_and(|header| header.eq_ignore_ascii_case("content-language"))
            && self.content_language.is_none()
        {
            self.content_language = self.keep(content.trim_ascii(), page);
        }
        let [name, property] =
            [name, property].map(|key| key.map(|key| key.trim_ascii().to_ascii_lowercase()));
        if name.as_deref() == Some("robots") {
            self.rules(&content, page);
        }
        // RDFa makes `property` a list, where a `name` may have spaces in it.
        let properties = property.iter().flat_map(|list| list.split_ascii_whitespace());
        let mut seen = BTreeSet::new();
        for key in name.as_deref().into_iter().chain(properties) {
            if key.is_empty() || !seen.insert(key) {
                continue;
            }
            if !self.spend(3 * ENTRY + key.len() + content.len(), page) {
                return;
            }
            page.metadata.entry(key.into()).or_default().push((*content).into());
        }
    }

    fn rules(&mut self, content: &str, page: &mut Page) {
        for rule in robots::rules(content) {
            if robots::is_new(&rule, &page.robots) {
                let kept = self.keep(&rule, page);
                page.robots.extend(kept);
            }
        }
    }

    pub(super) fn text(&mut self, text: &str) {
        match &mut self.inside {
            Some((_, Inside::Title(words, title))) if title.len() <= self.room => {
                words.collapse(text, title)
            }
            Some((_, Inside::JsonLd(json))) if json.len() <= self.room => json.push_str(text),
            _ => {}
        }
    }

    /// Follows the closing of all but `depth` elements.
    pub(super) fn close_to(&mut self, depth: usize, page: &mut Page) {
        match self.inside.take_if(|inside| inside.0 >= depth) {
            Some((_, Inside::Title(_, mut title))) => {
                page.truncated |= truncate(&mut title, self.room / 4);
                self.room -= title.len();
                page.title = Some(title);
            }
            // Half of a JSON text is of no use.
            Some((_, Inside::JsonLd(json))) => {
                let fits = self.spend(ENTRY + json.len(), page);
                page.json_ld.extend(fits.then_some(json));
            }
            _ => {}
        }
    }

    pub(super) fn finish(self, page: &mut Page) {
        page.language = page.language.take().or(self.content_language);
    }

    /// A copy of `text`, unless it is empty or there is no room.
    fn keep(&mut self, text: &str, page: &mut Page) -> Option<String> {
        (!text.is_empty() && self.spend(text.len(), page)).then(|| text.into())
    }

    fn spend(&mut self, bytes: usize, page: &mut Page) -> bool {
        let rest = self.room.checked_sub(bytes);
        self.room = rest.unwrap_or(self.room);
        page.truncated |= rest.is_none();
        rest.is_some()
    }
}

fn is_json_ld(script: &StartTag<'_>) -> bool {
    let kind = script.attribute("type").unwrap_or_default();
    kind.split(';')
        .next()
        .is_some_and(|essence| essence.trim_ascii().eq_ignore_ascii_case("application/ld+json"))
}
