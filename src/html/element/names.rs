//! Constants for the elements that the code refers to by name.

#![cfg_attr(
    not(feature = "page"),
    allow(dead_code, reason = "some items are used by only one feature")
)]

use super::{Element, table::ELEMENTS};
use crate::util::swar;

impl Element {
    pub(crate) const A: Self = known("a");
    #[cfg(feature = "article")]
    pub(crate) const ABBR: Self = known("abbr");
    pub(crate) const ADDRESS: Self = known("address");
    pub(crate) const ANNOTATION_XML: Self = known("annotation-xml");
    pub(crate) const AREA: Self = known("area");
    pub(crate) const ARTICLE: Self = known("article");
    pub(crate) const AUDIO: Self = known("audio");
    pub(crate) const BASE: Self = known("base");
    pub(crate) const BLOCKQUOTE: Self = known("blockquote");
    pub(crate) const BODY: Self = known("body");
    pub(crate) const BR: Self = known("br");
    pub(crate) const BUTTON: Self = known("button");
    pub(crate) const CANVAS: Self = known("canvas");
    pub(crate) const CAPTION: Self = known("caption");
    pub(crate) const CODE: Self = known("code");
    pub(crate) const COL: Self = known("col");
    pub(crate) const COLGROUP: Self = known("colgroup");
    pub(crate) const DD: Self = known("dd");
    pub(crate) const DEL: Self = known("del");
    pub(crate) const DESC: Self = known("desc");
    pub(crate) const DETAILS: Self = known("details");
    pub(crate) const DIALOG: Self = known("dialog");
    pub(crate) const DIV: Self = known("div");
    pub(crate) const DL: Self = known("dl");
    pub(crate) const DT: Self = known("dt");
    pub(crate) const EMBED: Self = known("embed");
    pub(crate) const FEIMAGE: Self = known("feimage");
    pub(crate) const FONT: Self = known("font");
    pub(crate) const FOREIGNOBJECT: Self = known("foreignobject");
    pub(crate) const FORM: Self = known("form");
    pub(crate) const FRAME: Self = known("frame");
    pub(crate) const FRAMESET: Self = known("frameset");
    #[cfg(feature = "article")]
    pub(crate) const H1: Self = known("h1");
    pub(crate) const HEAD: Self = known("head");
    pub(crate) const HR: Self = known("hr");
    pub(crate) const HTML: Self = known("html");
    pub(crate) const IFRAME: Self = known("iframe");
    pub(crate) const IMAGE: Self = known("image");
    pub(crate) const IMG: Self = known("img");
    pub(crate) const INPUT: Self = known("input");
    pub(crate) const INS: Self = known("ins");
    pub(crate) const LI: Self = known("li");
    pub(crate) const LINK: Self = known("link");
    pub(crate) const LISTING: Self = known("listing");
    pub(crate) const MAIN: Self = known("main");
    pub(crate) const MALIGNMARK: Self = known("malignmark");
    pub(crate) const MATH: Self = known("math");
    pub(crate) const META: Self = known("meta");
    pub(crate) const METER: Self = known("meter");
    pub(crate) const MGLYPH: Self = known("mglyph");
    pub(crate) const MI: Self = known("mi");
    pub(crate) const MN: Self = known("mn");
    pub(crate) const MO: Self = known("mo");
    pub(crate) const MS: Self = known("ms");
    pub(crate) const MTEXT: Self = known("mtext");
    #[cfg(feature = "article")]
    pub(crate) const NAV: Self = known("nav");
    pub(crate) const NOBR: Self = known("nobr");
    pub(crate) const NOEMBED: Self = known("noembed");
    pub(crate) const NOFRAMES: Self = known("noframes");
    pub(crate) const NOSCRIPT: Self = known("noscript");
    pub(crate) const OBJECT: Self = known("object");
    pub(crate) const OL: Self = known("ol");
    pub(crate) const OPTGROUP: Self = known("optgroup");
    pub(crate) const OPTION: Self = known("option");
    pub(crate) const P: Self = known("p");
    pub(crate) const PLAINTEXT: Self = known("plaintext");
    pub(crate) const PRE: Self = known("pre");
    pub(crate) const PROGRESS: Self = known("progress");
    pub(crate) const Q: Self = known("q");
    pub(crate) const RB: Self = known("rb");
    pub(crate) const RP: Self = known("rp");
    pub(crate) const RT: Self = known("rt");
    pub(crate) const RTC: Self = known("rtc");
    pub(crate) const RUBY: Self = known("ruby");
    pub(crate) const SCRIPT: Self = known("script");
    pub(crate) const SELECT: Self = known("select");
    pub(crate) const SOURCE: Self = known("source");
    #[cfg(feature = "article")]
    pub(crate) const SPAN: Self = known("span");
    pub(crate) const STYLE: Self = known("style");
    pub(crate) const SUMMARY: Self = known("summary");
    pub(crate) const SVG: Self = known("svg");
    pub(crate) const TABLE: Self = known("table");
    pub(crate) const TBODY: Self = known("tbody");
    pub(crate) const TD: Self = known("td");
    pub(crate) const TEMPLATE: Self = known("template");
    pub(crate) const TEXTAREA: Self = known("textarea");
    pub(crate) const TFOOT: Self = known("tfoot");
    pub(crate) const TH: Self = known("th");
    pub(crate) const THEAD: Self = known("thead");
    #[cfg(feature = "article")]
    pub(crate) const TIME: Self = known("time");
    pub(crate) const TITLE: Self = known("title");
    pub(crate) const TR: Self = known("tr");
    pub(crate) const TRACK: Self = known("track");
    pub(crate) const UL: Self = known("ul");
    pub(crate) const USE: Self = known("use");
    pub(crate) const VIDEO: Self = known("video");
    pub(crate) const XMP: Self = known("xmp");
}

/// Looks up `name` at compile time. The build fails if the table lacks it.
const fn known(name: &str) -> Element {
    let mut row = 0;
    while swar::pack(ELEMENTS[row].0.as_bytes()) != swar::pack(name.as_bytes()) {
        row += 1;
    }
    assert!(ELEMENTS[row].0.len() == name.len(), "only the first eight bytes match an element");
    Element(row as u8)
}

/// Builds a table indexed by [`Element::index`]. Each entry assigns a value to a list of element
/// names, and all other elements get `default`. The build fails if a name appears twice.
pub(crate) const fn table_by_element<T: Copy>(
    mut entries: &[(T, &[&str])],
    default: T,
) -> [T; 256] {
    let (mut table, mut is_named) = ([default; 256], [false; 256]);
    while let [(value, names), rest @ ..] = entries {
        let mut at = 0;
        while at < names.len() {
            let index = known(names[at]).index() as usize;
            assert!(!is_named[index], "an element is named twice");
            (table[index], is_named[index]) = (*value, true);
            at += 1;
        }
        entries = rest;
    }
    table
}
