//! The benchmark jobs for lol_html. Selectors are parsed once, and the rewriter's output is
//! discarded.
//!
//! lol_html does not decode references. Jobs that need decoding use tagsift's functions.

use std::{
    borrow::Cow,
    cell::{Cell, RefCell},
    rc::Rc,
    sync::LazyLock,
};

use encoding_rs::Encoding;
use lol_html::{
    AsciiCompatibleEncoding, ElementContentHandlers, HtmlRewriter, Selector, Settings,
    doc_comments, doc_text,
    html_content::{Element, TextChunk, TextType},
};
use tagsift::{Dialect, Url, unescape_attribute, unescape_text};

use super::{Counts, selectors::FIELDS};

fn selector(css: &str) -> Selector {
    css.parse().expect("a valid selector")
}

static ALL: LazyLock<Selector> = LazyLock::new(|| selector("*"));
static ANCHORS: LazyLock<Selector> = LazyLock::new(|| selector("a[href]"));
static LINKS: LazyLock<Selector> = LazyLock::new(|| {
    selector(
        "a[href],area[href],link[href],base[href],img,script[src],iframe[src],frame[src],form[action],\
         source,video[src],use",
    )
});
static BLOCKS: LazyLock<Selector> = LazyLock::new(|| {
    selector(
        "address,article,aside,blockquote,br,dd,div,dl,dt,figcaption,figure,footer,form,h1,h2,h3,h4,h5,h6,\
         header,hr,li,main,nav,ol,option,p,pre,section,table,title,tr,ul",
    )
});
static HIDDEN: LazyLock<Selector> =
    LazyLock::new(|| selector("template,svg title,svg desc,svg style"));

fn element_handler<'h>(
    selector: &'static Selector,
    mut handler: impl FnMut(&mut Element<'_, '_>) + 'h,
) -> (Cow<'static, Selector>, ElementContentHandlers<'h>) {
    let handlers =
        ElementContentHandlers::default().element(move |element: &mut Element<'_, '_>| {
            handler(element);
            Ok(())
        });
    (Cow::Borrowed(selector), handlers)
}

fn run(page: &[u8], chunk_size: usize, settings: Settings<'_, '_>) {
    let mut rewriter = HtmlRewriter::new(settings.with_strict(false), |_: &[u8]| {});
    for chunk in page.chunks(chunk_size) {
        rewriter.write(chunk).expect("a readable page");
    }
    rewriter.end().expect("a readable page");
}

pub fn read_all_tokens(page: &[u8], chunk_size: usize, encoding: &'static Encoding) -> Counts {
    let [mut tags, mut texts, mut comments] = [Counts::default(); 3];
    let settings = Settings::new()
        .with_encoding(
            AsciiCompatibleEncoding::new(encoding).expect("an ASCII-compatible encoding"),
        )
        .append_element_content_handler(element_handler(&ALL, |element| {
            tags.add_item(element.tag_name());
            for attribute in element.attributes() {
                tags.add_item(attribute.name());
                tags.add_bytes(attribute.value());
            }
        }))
        .append_document_content_handler(doc_text!(|text| {
            texts.add_bytes(text.as_str());
            Ok(())
        }))
        .append_document_content_handler(doc_comments!(|comment| {
            comments.add_bytes(comment.text());
            Ok(())
        }));
    run(page, chunk_size, settings);
    tags += texts;
    tags += comments;
    tags
}

pub fn decoded(value: String) -> String {
    unescape_attribute(&value, Dialect::Whatwg).into_owned()
}

/// Each value is passed through `prepare` before it is counted.
pub fn hrefs(page: &[u8], chunk_size: usize, prepare: impl Fn(String) -> String) -> Counts {
    let mut counts = Counts::default();
    let handler = element_handler(&ANCHORS, |element| {
        counts.add_item(prepare(element.get_attribute("href").unwrap_or_default()))
    });
    run(page, chunk_size, Settings::new().append_element_content_handler(handler));
    counts
}

/// Does slightly less work than tagsift: it skips `noscript`, META refresh and the rarer link
/// sources.
pub fn links(page: &[u8], chunk_size: usize, url: &Url) -> Counts {
    let mut counts = Counts::default();
    let (mut base, mut had_base) = (url.clone(), false);
    let handler = element_handler(&LINKS, |element| {
        let name = element.tag_name();
        let attribute = match &*name {
            "a" | "area" | "link" | "base" => "href",
            "use" if element.has_attribute("href") => "href",
            "use" => "xlink:href",
            "form" => "action",
            _ => "src",
        };
        let primary = element.get_attribute(attribute);
        let srcset =
            if matches!(&*name, "img" | "source") { element.get_attribute("srcset") } else { None };
        let candidates = srcset
            .iter()
            .flat_map(|all| all.split(", "))
            .filter_map(|one| one.split_whitespace().next());
        let (rel, charset) = (element.get_attribute("rel"), element.get_attribute("charset"));
        for raw in primary.as_deref().into_iter().chain(candidates) {
            match base.join(&unescape_attribute(raw, Dialect::Whatwg)) {
                Ok(url) if name == "base" && !had_base => (base, had_base) = (url, true),
                url => counts.add_item(url.as_ref().map_or(raw, Url::as_str)),
            }
            rel.iter().chain(&charset).for_each(|value| counts.add_bytes(value));
        }
    });
    run(page, chunk_size, Settings::new().append_element_content_handler(handler));
    counts
}

/// Does slightly less work than tagsift: it collapses white space in `pre` too, and only start tags
/// break lines.
pub fn text(page: &[u8], chunk_size: usize) -> Counts {
    let (out, separator) = (RefCell::new(String::new()), Cell::new(""));
    let hidden_depth = Rc::new(Cell::new(0));
    let mut node = String::new();
    let settings = Settings::new()
        .append_element_content_handler(element_handler(&BLOCKS, |_| separator.set("\n")))
        .append_element_content_handler(element_handler(&HIDDEN, |element| {
            let Some(handlers) = element.end_tag_handlers() else { return };
            hidden_depth.update(|depth| depth + 1);
            let hidden_depth = Rc::clone(&hidden_depth);
            handlers.push(Box::new(move |_| {
                hidden_depth.update(|depth| depth - 1);
                Ok(())
            }));
        }))
        .append_document_content_handler(doc_text!(|text| {
            if hidden_depth.get() == 0
                && matches!(text.text_type(), TextType::Data | TextType::RCData)
            {
                node.push_str(text.as_str());
            }
            if text.last_in_text_node() {
                collapse(&unescape_text(&node, Dialect::Whatwg), &separator, &mut out.borrow_mut());
                node.clear();
            }
            Ok(())
        }));
    run(page, chunk_size, settings);
    let mut counts = Counts::default();
    counts.add_item(out.into_inner());
    counts
}

fn collapse(text: &str, separator: &Cell<&str>, out: &mut String) {
    let is_space = |character: char| character.is_ascii_whitespace();
    let request_space =
        || separator.update(|separator| if separator.is_empty() { " " } else { separator });
    if text.starts_with(is_space) {
        request_space();
    }
    for word in text.split_ascii_whitespace() {
        out.push_str(separator.replace(" "));
        out.push_str(word);
    }
    if !text.is_empty() && !text.ends_with(is_space) {
        separator.set("");
    }
}

/// Each attribute value is passed through `prepare` before it is counted.
pub fn select(page: &[u8], chunk_size: usize, prepare: impl Fn(String) -> String) -> Counts {
    static SELECTORS: LazyLock<[Selector; 8]> =
        LazyLock::new(|| FIELDS.map(|field| selector(field.0)));
    let (counts, prepare) = (&RefCell::new(Counts::default()), &prepare);
    let mut settings = Settings::new();
    for (selector, (_, attribute)) in SELECTORS.iter().zip(FIELDS) {
        settings = settings.append_element_content_handler(match attribute {
            Some(name) => element_handler(selector, move |element| {
                counts
                    .borrow_mut()
                    .add_bytes(prepare(element.get_attribute(name).unwrap_or_default()));
            }),
            None => {
                let on_text = |text: &mut TextChunk<'_>| {
                    counts.borrow_mut().add_bytes(text.as_str());
                    Ok(())
                };
                (Cow::Borrowed(selector), ElementContentHandlers::default().text(on_text))
            }
        });
    }
    run(page, chunk_size, settings);
    counts.take()
}
