//! Records the title, the language, the canonical link, META tags and JSON-LD.

use super::state::{ArticleCollector, Capture};
use crate::{
    article::snapshot::{MAX_VALUE_LENGTH, Meta},
    elements::{AttributeCache, KnownAttributes},
    html::{attribute::AttributeName, element::Element},
    tokenizer::event::{Event, StartTag},
};

/// The maximum bytes of a page's JSON-LD. A script that exceeds the total is ignored.
const MAX_JSON_LD: usize = 1 << 20;

impl ArticleCollector {
    pub(crate) fn other_event(&mut self, event: Event<'_>) {
        // A later `html` tag adds the attributes that the first one lacks.
        if let Event::StartTag(tag) = event
            && self.template_depth.is_none()
        {
            self.read_language(&tag);
        }
    }

    pub(super) fn read_language(&mut self, tag: &StartTag<'_>) {
        if tag.element() == Element::HTML && self.snapshot.language.is_none() {
            let [language, in_xml] = tag.find_attributes(["lang", "xml:lang"]);
            let language = language.or(in_xml).map(|language| tag.value(language));
            self.snapshot.language =
                language.filter(|it| (1..=MAX_VALUE_LENGTH).contains(&it.len())).map(String::from);
        }
    }

    /// Reads an element without readable text, which may declare something about the page.
    pub(super) fn read_declaration(&mut self, tag: &StartTag<'_>, attributes: &mut AttributeCache) {
        match tag.element() {
            _ if self.template_depth.is_some() => {}
            Element::TEMPLATE => self.template_depth = Some(self.ignored_depth),
            Element::META => self.read_meta(tag, attributes.get(tag)),
            Element::TITLE if self.snapshot.title.is_empty() => self.capture = Some(Capture::Title),
            Element::SCRIPT if attributes.get(tag).is_json_ld(tag) => {
                self.capture = Some(Capture::JsonLd)
            }
            Element::LINK
                if self.snapshot.canonical.is_none() && attributes.get(tag).is_canonical(tag) =>
            {
                let href = attributes.get(tag).value(AttributeName::Href, tag);
                self.snapshot.canonical =
                    href.filter(|it| it.len() <= MAX_VALUE_LENGTH).map(String::from);
            }
            _ => {}
        }
    }

    #[inline(never)]
    fn read_meta(&mut self, tag: &StartTag<'_>, attributes: &KnownAttributes) {
        use AttributeName::{Content, HttpEquiv, Itemprop, Name, Property};

        let [Some(content), name, property, header, itemprop] =
            [Content, Name, Property, HttpEquiv, Itemprop].map(|name| attributes.get(name))
        else {
            return;
        };
        // In the body, the meaning of microdata depends on the elements around it.
        let is_in_body = self.ignored_depth == 1;
        if itemprop.is_some() && is_in_body {
            self.push_node(Element::META);
            self.read_attributes(tag, attributes);
            self.close_node();
        }
        let Some(content) = self.store(&tag.value(content)) else { return };
        for key in [name, property, header, itemprop.filter(|_| !is_in_body)].into_iter().flatten()
        {
            if let Some(key) = self.store(&tag.value(key)) {
                self.snapshot.strings[key.start as usize..].make_ascii_lowercase();
                self.snapshot.metas.push(Meta { key, content: content.clone() });
            }
        }
    }

    #[inline]
    pub(crate) fn is_capturing(&self) -> bool {
        self.capture.is_some()
    }

    /// Receives all text as written, including that of scripts.
    #[inline]
    pub(crate) fn text(&mut self, text: &str) {
        if self.capture.is_some() && self.captured.len() <= MAX_JSON_LD.min(self.limit) {
            self.captured.push_str(text);
        }
    }

    #[cold]
    pub(super) fn end_capture(&mut self, capture: Capture) {
        let length = self.captured.len();
        match capture {
            _ if length > MAX_JSON_LD.min(self.limit) => {
                self.is_truncated |= self.limit < MAX_JSON_LD
            }
            Capture::Title if length <= MAX_VALUE_LENGTH => {
                self.snapshot.title.push_str(self.captured.trim_ascii());
            }
            Capture::JsonLd if length > 0 && self.json_ld_bytes + length <= MAX_JSON_LD => {
                self.json_ld_bytes += size_of::<String>() + length;
                self.snapshot.json_ld.push(self.captured.clone());
            }
            _ => {}
        }
        self.captured.clear();
    }
}
