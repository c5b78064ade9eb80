//! The elements that rules speak of by name.

#![cfg_attr(not(feature = "page"), allow(dead_code, reason = "some serve only one feature"))]

use super::{Element, table::ELEMENTS};
use crate::util::swar;

impl Element {
    pub(crate) const A: Self = listed("a");
    pub(crate) const ADDRESS: Self = listed("address");
    pub(crate) const ANNOTATION_XML: Self = listed("annotation-xml");
    pub(crate) const AREA: Self = listed("area");
    pub(crate) const ARTICLE: Self = listed("article");
    pub(crate) const AUDIO: Self = listed("audio");
    pub(crate) const BASE: Self = listed("base");
    pub(crate) const BLOCKQUOTE: Self = listed("blockquote");
    pub(crate) const BODY: Self = listed("body");
    pub(crate) const BR: Self = listed("br");
    pub(crate) const BUTTON: Self = listed("button");
    pub(crate) const CANVAS: Self = listed("canvas");
    pub(crate) const CAPTION: Self = listed("caption");
    pub(crate) const CODE: Self = listed("code");
    pub(crate) const COL: Self = listed("col");
    pub(crate) const COLGROUP: Self = listed("colgroup");
    pub(crate) const DD: Self = listed("dd");
    pub(crate) const DEL: Self = listed("del");
    pub(crate) const DESC: Self = listed("desc");
    pub(crate) const DETAILS: Self = listed("details");
    pub(crate) const DIALOG: Self = listed("dialog");
    pub(crate) const DIV: Self = listed("div");
    pub(crate) const DT: Self = listed("dt");
    pub(crate) const EMBED: Self = listed("embed");
    pub(crate) const FEIMAGE: Self = listed("feimage");
    pub(crate) const FONT: Self = listed("font");
    pub(crate) const FOREIGNOBJECT: Self = listed("foreignobject");
    pub(crate) const FORM: Self = listed("form");
    pub(crate) const FRAME: Self = listed("frame");
    pub(crate) const FRAMESET: Self = listed("frameset");
    pub(crate) const HEAD: Self = listed("head");
    pub(crate) const HR: Self = listed("hr");
    pub(crate) const HTML: Self = listed("html");
    pub(crate) const IFRAME: Self = listed("iframe");
    pub(crate) const IMAGE: Self = listed("image");
    pub(crate) const IMG: Self = listed("img");
    pub(crate) const INPUT: Self = listed("input");
    pub(crate) const INS: Self = listed("ins");
    pub(crate) const LI: Self = listed("li");
    pub(crate) const LINK: Self = listed("link");
    pub(crate) const LISTING: Self = listed("listing");
    pub(crate) const MALIGNMARK: Self = listed("malignmark");
    pub(crate) const MATH: Self = listed("math");
    pub(crate) const META: Self = listed("meta");
    pub(crate) const METER: Self = listed("meter");
    pub(crate) const MGLYPH: Self = listed("mglyph");
    pub(crate) const MI: Self = listed("mi");
    pub(crate) const MN: Self = listed("mn");
    pub(crate) const MO: Self = listed("mo");
    pub(crate) const MS: Self = listed("ms");
    pub(crate) const MTEXT: Self = listed("mtext");
    pub(crate) const NOBR: Self = listed("nobr");
    pub(crate) const NOEMBED: Self = listed("noembed");
    pub(crate) const NOFRAMES: Self = listed("noframes");
    pub(crate) const NOSCRIPT: Self = listed("noscript");
    pub(crate) const OBJECT: Self = listed("object");
    pub(crate) const OL: Self = listed("ol");
    pub(crate) const OPTGROUP: Self = listed("optgroup");
    pub(crate) const OPTION: Self = listed("option");
    pub(crate) const P: Self = listed("p");
    pub(crate) const PLAINTEXT: Self = listed("plaintext");
    pub(crate) const PRE: Self = listed("pre");
    pub(crate) const PROGRESS: Self = listed("progress");
    pub(crate) const Q: Self = listed("q");
    pub(crate) const RB: Self = listed("rb");
    pub(crate) const RP: Self = listed("rp");
    pub(crate) const RT: Self = listed("rt");
    pub(crate) const RTC: Self = listed("rtc");
    pub(crate) const RUBY: Self = listed("ruby");
    pub(crate) const SCRIPT: Self = listed("script");
    pub(crate) const SELECT: Self = listed("select");
    pub(crate) const SOURCE: Self = listed("source");
    pub(crate) const STYLE: Self = listed("style");
    pub(crate) const SUMMARY: Self = listed("summary");
    pub(crate) const SVG: Self = listed("svg");
    pub(crate) const TABLE: Self = listed("table");
    pub(crate) const TBODY: Self = listed("tbody");
    pub(crate) const TD: Self = listed("td");
    pub(crate) const TEMPLATE: Self = listed("template");
    pub(crate) const TEXTAREA: Self = listed("textarea");
    pub(crate) const TFOOT: Self = listed("tfoot");
    pub(crate) const TH: Self = listed("th");
    pub(crate) const THEAD: Self = listed("thead");
    pub(crate) const TITLE: Self = listed("title");
    pub(crate) const TR: Self = listed("tr");
    pub(crate) const TRACK: Self = listed("track");
    pub(crate) const UL: Self = listed("ul");
    pub(crate) const USE: Self = listed("use");
    pub(crate) const VIDEO: Self = listed("video");
    pub(crate) const XMP: Self = listed("xmp");
}

/// The row of `name`. The build fails if it has none.
const fn listed(name: &str) -> Element {
    let mut row = 0;
    while swar::pack(ELEMENTS[row].0.as_bytes()) != swar::pack(name.as_bytes()) {
        row += 1;
    }
    Element(row as u8)
}

/// A table by [`Element::number`] of the values that are `named`. All other elements have `other`.
/// The build fails if one is named twice.
pub(crate) const fn by_number<T: Copy>(mut named: &[(T, &[&str])], other: T) -> [T; 256] {
    let (mut table, mut is_named) = ([other; 256], [false; 256]);
    while let [(value, names), rest @ ..] = named {
        let mut at = 0;
        while at < names.len() {
            let number = listed(names[at]).number() as usize;
            assert!(!is_named[number], "an element is named twice");
            (table[number], is_named[number]) = (*value, true);
            at += 1;
        }
        named = rest;
    }
    table
}
