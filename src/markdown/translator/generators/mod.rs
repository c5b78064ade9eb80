//! Looks up an element in the [`table`] of what is known about page generators.

mod filter;
mod table;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use self::{
    filter::{ALL_MARKERS, COMMON_MARKERS, NameFilter},
    table::RULES,
};
use crate::{
    elements::KnownAttributes,
    html::{
        attribute::AttributeName,
        element::{Element, table_by_element},
    },
    tokenizer::event::{StartTag, ValueRange},
    util::simd_split,
};

/// One row of the table.
#[derive(Clone, Copy, Debug)]
struct Rule {
    marker: Marker,
    /// The name of the element that must have the marker. It is empty if any element may.
    element: &'static str,
    scope: Scope,
    purpose: Purpose,
}

const fn rule(marker: Marker, element: &'static str, scope: Scope, purpose: Purpose) -> Rule {
    Rule { marker, element, scope, purpose }
}

/// What a start tag must have to match a rule.
#[derive(Clone, Copy, Debug)]
enum Marker {
    Class(&'static str),
    /// A class that starts with this text, which has at least four bytes.
    ClassPrefix(&'static str),
    Attribute(&'static str),
    /// An attribute with the first name, whose value contains the second text.
    AttributeWith(&'static str, &'static str),
    /// The element's name, which HTML does not define.
    Name(&'static str),
}

/// Where an element is. A rule for one scope also applies in the later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Scope {
    Anywhere,
    /// Inside a wrapper of code.
    NearCode,
    /// Inside a code block.
    InCode,
}

/// What a generator uses an element for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The element is left out if it has only numbers.
    LineNumbers,
    /// The element is left out.
    Control,
    /// A link to a fragment that is a footnote's marker.
    FootnoteMarker,
    /// A link to a fragment that is written as its text, because it leads to the element itself.
    SelfLink,
    CodeLine,
    /// A code block, although the element is no `pre`.
    CodeBlock,
    /// Like `CodeBlock`, but only if the element has a `CodeLine` as a child.
    LineParent,
    /// The element contains a code block with its controls, and may declare its language.
    CodeWrapper,
    /// The element may declare the language of the code inside it.
    Language,
    Formula(FormulaPart),
    /// An image whose `alt` is TeX.
    FormulaImage {
        is_display: bool,
    },
}

/// An element that holds a formula, or one copy of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FormulaPart {
    /// The element contains all copies.
    Wrapper,
    DisplayWrapper,
    /// The element's text is TeX between delimiters.
    DelimitedTex,
    /// A placeholder, which an `Output` or a `Script` may follow.
    Preview,
    /// The drawn copy, which a `Script` may follow.
    Output,
    Script,
    MathMl,
}

/// Whether `element` is looked up outside code and its wrappers. Looking up all elements would be
/// slower. A link is looked up separately, if its URL has a fragment.
#[inline(always)]
pub(super) fn may_have_purpose(element: Element) -> bool {
    static IS_LOOKED_UP: [bool; 256] =
        table_by_element(&[(true, &["div", "figure", "span", "table", "td"])], false);
    IS_LOOKED_UP[usize::from(element.index())]
}

/// Returns the purpose of the element that `tag` opens in `scope`. Outside code, only its classes
/// are examined.
#[inline(always)]
pub(super) fn purpose(
    tag: &StartTag<'_>,
    attributes: &KnownAttributes,
    scope: Scope,
) -> Option<Purpose> {
    let is_common = scope == Scope::Anywhere && tag.element() != Element::A;
    let filter = if is_common { &COMMON_MARKERS } else { &ALL_MARKERS };
    let class = attributes.get(AttributeName::Class);
    let may_match = class.is_some_and(|class| may_have_known_class(tag, class, filter))
        || scope == Scope::InCode && may_have_known_attribute(tag);
    if may_match { search(tag, scope) } else { None }
}

/// Returns the purpose that the element of `tag` has by its name.
#[inline]
pub(super) fn purpose_by_name(tag: &StartTag<'_>) -> Option<Purpose> {
    let name = tag.name();
    if !COMMON_MARKERS.may_contain(name.as_bytes()) {
        return None;
    }
    let mut rules = RULES.iter();
    rules.find(|rule| matches!(rule.marker, Marker::Name(own) if own == name)).map(|it| it.purpose)
}

/// Returns the purpose of an image, by its classes or by its URL.
pub(super) fn image_purpose(tag: &StartTag<'_>) -> Option<Purpose> {
    let [classes, url] = ["class", "src"].map(|name| tag.attribute(name).unwrap_or_default());
    let classes = candidates(&classes);
    let is_match = |rule: &&Rule| match rule.marker {
        Marker::AttributeWith("src", text) => url.contains(text),
        marker => marker.find(tag, &classes).is_some(),
    };
    RULES.iter().filter(|rule| rule.element == "img").find(is_match).map(|rule| rule.purpose)
}

#[inline(always)]
fn may_have_known_class(tag: &StartTag<'_>, value: ValueRange, filter: &NameFilter) -> bool {
    let mut may_match = value.needs_decoding();
    let length = value.range().len();
    simd_split(tag.input_from(value), length, b' ', |class| may_match |= filter.may_contain(class));
    may_match
}

#[inline(never)]
fn may_have_known_attribute(tag: &StartTag<'_>) -> bool {
    let mut may_match = false;
    tag.scan_attributes(|name, _| {
        may_match = ALL_MARKERS.may_contain(name);
        may_match
    });
    may_match
}

#[inline(never)]
fn search(tag: &StartTag<'_>, scope: Scope) -> Option<Purpose> {
    let classes = tag.attribute("class").unwrap_or_default();
    let classes = candidates(&classes);
    let mut rules = RULES.iter().filter(|rule| rule.applies(tag, scope));
    rules.find(|rule| rule.marker.find(tag, &classes).is_some()).map(|rule| rule.purpose)
}

/// Returns the first language that `tag` declares and that `is_accepted`.
pub(super) fn declared_language(
    tag: &StartTag<'_>,
    is_accepted: impl Fn(&str) -> bool,
) -> Option<String> {
    let classes = tag.attribute("class").unwrap_or_default();
    let classes = candidates(&classes);
    let rules =
        RULES.iter().filter(|it| it.purpose == Purpose::Language && it.applies(tag, Scope::InCode));
    rules.filter_map(|rule| rule.marker.find(tag, &classes)).find_map(|rest| {
        // SyntaxHighlighter's other settings follow a semicolon.
        let name = rest.split_ascii_whitespace().next()?;
        let name = name.split(';').next().filter(|it| !it.is_empty()).unwrap_or(name);
        is_accepted(name).then(|| name.into())
    })
}

/// Returns those of the `classes` that may be in the table.
fn candidates(classes: &str) -> Vec<&str> {
    classes.split_ascii_whitespace().filter(|it| ALL_MARKERS.may_contain(it.as_bytes())).collect()
}

impl Rule {
    fn applies(&self, tag: &StartTag<'_>, scope: Scope) -> bool {
        self.scope <= scope && (self.element.is_empty() || self.element == tag.name())
    }
}

impl Marker {
    /// If `tag`, which has these `classes`, matches, returns what follows the marker in the class
    /// or in the attribute's value.
    fn find<'a>(self, tag: &StartTag<'a>, classes: &[&'a str]) -> Option<Cow<'a, str>> {
        match self {
            Self::Class(name) => classes.contains(&name).then_some("".into()),
            Self::ClassPrefix(prefix) => {
                classes.iter().find_map(|class| class.strip_prefix(prefix)).map(Cow::from)
            }
            Self::Name(name) => (tag.name() == name).then_some("".into()),
            Self::Attribute(name) => tag.attribute(name),
            Self::AttributeWith(name, text) => {
                tag.attribute(name)?.split_once(text).map(|(_, rest)| rest.to_owned().into())
            }
        }
    }
}
