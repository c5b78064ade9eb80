//! The jobs, done with lol_html. Selectors are parsed once, and the output is thrown away.
//!
//! It does not decode references. Where a job needs that, it borrows tagsift's functions.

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

use super::{Tally, selectors::FIELDS};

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

fn on<'h>(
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

fn run(page: &[u8], size: usize, settings: Settings<'_, '_>) {
    let mut rewriter = HtmlRewriter::new(settings.with_strict(false), |_: &[u8]| {});
    for chunk in page.chunks(size) {
        rewriter.write(chunk).expect("a readable page");
    }
    rewriter.end().expect("a readable page");
}

pub fn everything(page: &[u8], size: usize, encoding: &'static Encoding) -> Tally {
    let [mut tags, mut texts, mut comments] = [Tally::default(); 3];
    let settings = Settings::new()
        .with_encoding(
            AsciiCompatibleEncoding::new(encoding).expect("an ASCII-compatible encoding"),
        )
        .append_element_content_handler(on(&ALL, |element| {
            tags.item(element.tag_name());
            for attribute in element.attributes() {
                tags.item(attribute.name());
                tags.read(attribute.value());
            }
        }))
        .append_document_content_handler(doc_text!(|text| {
            texts.read(text.as_str());
            Ok(())
        }))
        .append_document_content_handler(doc_comments!(|comment| {
            comments.read(comment.text());
            Ok(())
        }));
    run(page, size, settings);
    tags += texts;
    tags += comments;
    tags
}

pub fn decoded(value: String) -> String {
    unescape_attribute(&value, Dialect::Whatwg).into_owned()
}

/// Each value goes through `prepare` before it is read.
pub fn hrefs(page: &[u8], size: usize, prepare: impl Fn(String) -> String) -> Tally {
    let mut tally = Tally::default();
    let handler = on(&ANCHORS, |element| {
        tally.item(prepare(element.get_attribute("href").unwrap_or_default()))
    });
    run(page, size, Settings::new().append_element_content_handler(handler));
    tally
}

/// This does a little less than tagsift: it passes over `noscript`, META refresh and the rarer sources.
pub fn links(page: &[u8], size: usize, address: &Url) -> Tally {
    let mut tally = Tally::default();
    let (mut base, mut had_base) = (address.clone(), false);
    let handler = on(&LINKS, |element| {
        let name = element.tag_name();
        let attribute = match &*name {
            "a" | "area" | "link" | "base" => "href",
            "use" if element.has_attribute("href") => "href",
            "use" => "xlink:href",
            "form" => "action",
            _ => "src",
        };
        let main = element.get_attribute(attribute);
        let srcset =
            if matches!(&*name, "img" | "source") { element.get_attribute("srcset") } else { None };
        let candidates = srcset
            .iter()
            .flat_map(|all| all.split(", "))
            .filter_map(|one| one.split_whitespace().next());
        let (rel, charset) = (element.get_attribute("rel"), element.get_attribute("charset"));
        for raw in main.as_deref().into_iter().chain(candidates) {
            match base.join(&unescape_attribute(raw, Dialect::Whatwg)) {
                Ok(url) if name == "base" && !had_base => (base, had_base) = (url, true),
                url => tally.item(url.as_ref().map_or(raw, Url::as_str)),
            }
            rel.iter().chain(&charset).for_each(|value| tally.read(value));
        }
    });
    run(page, size, Settings::new().append_element_content_handler(handler));
    tally
}

/// This does a little less than tagsift: it collapses `pre` too, and only start tags break lines.
pub fn text(page: &[u8], size: usize) -> Tally {
    let (out, gap) = (RefCell::new(String::new()), Cell::new(""));
    let hidden = Rc::new(Cell::new(0));
    let mut node = String::new();
    let settings = Settings::new()
        .append_element_content_handler(on(&BLOCKS, |_| gap.set("\n")))
        .append_element_content_handler(on(&HIDDEN, |element| {
            let Some(handlers) = element.end_tag_handlers() else { return };
            hidden.update(|depth| depth + 1);
            let hidden = Rc::clone(&hidden);
            handlers.push(Box::new(move |_| {
                hidden.update(|depth| depth - 1);
                Ok(())
            }));
        }))
        .append_document_content_handler(doc_text!(|text| {
            if hidden.get() == 0 && matches!(text.text_type(), TextType::Data | TextType::RCData) {
                node.push_str(text.as_str());
            }
            if text.last_in_text_node() {
                collapse(&unescape_text(&node, Dialect::Whatwg), &gap, &mut out.borrow_mut());
                node.clear();
            }
            Ok(())
        }));
    run(page, size, settings);
    let mut tally = Tally::default();
    tally.item(out.into_inner());
    tally
}

fn collapse(text: &str, gap: &Cell<&str>, out: &mut String) {
    let is_space = |character: char| character.is_ascii_whitespace();
    let widen = || gap.update(|gap| if gap.is_empty() { " " } else { gap });
    if text.starts_with(is_space) {
        widen();
    }
    for word in text.split_ascii_whitespace() {
        out.push_str(gap.replace(" "));
        out.push_str(word);
    }
    if !text.is_empty() && !text.ends_with(is_space) {
        gap.set("");
    }
}

/// Each attribute's value goes through `prepare` before it is read.
pub fn select(page: &[u8], size: usize, prepare: impl Fn(String) -> String) -> Tally {
    static SELECTORS: LazyLock<[Selector; 8]> =
        LazyLock::new(|| FIELDS.map(|field| selector(field.0)));
    let (tally, prepare) = (&RefCell::new(Tally::default()), &prepare);
    let mut settings = Settings::new();
    for (selector, (_, attribute)) in SELECTORS.iter().zip(FIELDS) {
        settings = settings.append_element_content_handler(match attribute {
            Some(name) => on(selector, move |element| {
                tally.borrow_mut().read(prepare(element.get_attribute(name).unwrap_or_default()));
            }),
            None => {
                let on_text = |text: &mut TextChunk<'_>| {
                    tally.borrow_mut().read(text.as_str());
                    Ok(())
                };
                (Cow::Borrowed(selector), ElementContentHandlers::default().text(on_text))
            }
        });
    }
    run(page, size, settings);
    tally.take()
}
