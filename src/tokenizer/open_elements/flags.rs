//! What an open element passes on to those inside it, so that most tags need no search of the stack.
//!
//! That is one word of flags. An element keeps some of its parent's and sets others. A start
//! tag is ordinary if the current element has none of the flags that the tag *heeds*. A flag may be
//! set where it need not be, which is only slower.

use crate::html::element::{self as traits, Element};

/// The low byte of the word is the element itself.
pub(super) const ELEMENT: u32 = 0xFF;
/// Every start tag heeds this.
pub(super) const NO_SIMPLE_TAGS: u32 = 1 << 8;
/// A `p` is in button scope.
pub(super) const IN_P: u32 = 1 << 9;
/// An `li`, or a `dd` or `dt`, would be closed by another.
const IN_LI: u32 = 1 << 10;
const IN_DEFINITION: u32 = 1 << 11;
/// An `a` is open after the last marker.
const IN_A: u32 = 1 << 12;
pub(super) const IN_SELECT: u32 = 1 << 13;
/// The current element is a heading, or has an end tag that may be implied.
const IS_HEADING_OR_IMPLIED: u32 = 1 << 14;
/// The current element is not a `tr`, and is not the parent of one.
const NOT_ROW: u32 = 1 << 15;
const NOT_TABLE_SECTION: u32 = 1 << 16;

// These are never set on an element, but only on the stack as a whole.
pub(super) const ALWAYS: u32 = 1 << 17;
pub(super) const FRAMESET_OK: u32 = 1 << 18;
pub(super) const BEFORE_BODY: u32 = 1 << 19;
// And no start tag heeds these, so they can share their bits with the mode.
pub(super) const TRACK_TEXT: u32 = 1 << 20;
pub(super) const TRACK_END_TAG: u32 = 1 << 21;
pub(super) const ALL: u32 =
    NO_SIMPLE_TAGS | ALWAYS | FRAMESET_OK | BEFORE_BODY | TRACK_TEXT | TRACK_END_TAG;

pub(super) const MODE_SHIFT: u32 = 20;
pub(super) const MODE: u32 = 7 << MODE_SHIFT;
pub(super) const IN_TEMPLATE: u32 = 1 << 23;
pub(super) const SVG: u32 = 1 << 24;
pub(super) const MATHML: u32 = 1 << 25;
/// An HTML integration point, and a MathML text integration point.
pub(super) const HTML_INTEGRATION_POINT: u32 = 1 << 26;
pub(super) const TEXT_INTEGRATION_POINT: u32 = 1 << 27;
/// A formatting element that is not in the list of active ones.
pub(super) const INACTIVE: u32 = 1 << 28;
/// The standard has taken it off the stack.
pub(super) const DETACHED: u32 = 1 << 29;
/// A formatting element other than `a` is open.
pub(super) const IN_FORMATTING: u32 = 1 << 30;

/// What passes through any element that does not say otherwise.
pub(super) const INHERITED: u32 =
    IN_P | IN_LI | IN_DEFINITION | IN_A | IN_SELECT | MODE | IN_TEMPLATE | IN_FORMATTING;
/// What the elements that bound scope keep out.
pub(super) const SCOPED: u32 = IN_P | IN_LI | IN_DEFINITION | IN_SELECT;
/// What is set on all but the parts of a table.
pub(super) const NOT_TABLE_PART: u32 = NOT_ROW | NOT_TABLE_SECTION;

/// The insertion modes that follow from the stack, as in "reset the insertion mode appropriately".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InsertionMode {
    Body,
    Table,
    TableBody,
    Row,
    Cell,
    Caption,
    ColumnGroup,
    Template,
}

impl InsertionMode {
    #[inline]
    pub(super) fn of(flags: u32) -> Self {
        use InsertionMode::*;
        let all = [Body, Table, TableBody, Row, Cell, Caption, ColumnGroup, Template];
        all[((flags & MODE) >> MODE_SHIFT) as usize]
    }

    /// The mode that `element` switches to, if any.
    pub(super) const fn inside(element: Element) -> Option<Self> {
        Some(match element {
            Element::TABLE => Self::Table,
            Element::TBODY | Element::THEAD | Element::TFOOT => Self::TableBody,
            Element::TR => Self::Row,
            Element::TD | Element::TH => Self::Cell,
            Element::CAPTION => Self::Caption,
            Element::COLGROUP => Self::ColumnGroup,
            Element::TEMPLATE => Self::Template,
            _ => return None,
        })
    }

    /// The flags of an element that switches to this mode.
    pub(super) const fn flags(self) -> u32 {
        (self as u32) << MODE_SHIFT
            | match self {
                Self::TableBody => NOT_ROW,
                Self::Row => NOT_TABLE_SECTION,
                Self::ColumnGroup | Self::Template => NO_SIMPLE_TAGS,
                _ => NOT_TABLE_PART,
            }
    }
}

/// All that ordinary tags need to know of an HTML element.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct TagRule {
    /// The key of its name, unless its end tag is never ordinary.
    pub(super) end_key: u64,
    pub(super) blockers: u32,
    pub(super) inherited: u32,
    pub(super) own: u32,
    pub(super) is_void: bool,
}

#[inline]
pub(super) fn rule(element: Element) -> &'static TagRule {
    static RULES: [TagRule; 256] = {
        let (mut rules, mut index) = ([make_rule(Element::OTHER); 256], 0);
        while index < Element::COUNT {
            rules[index] = make_rule(Element::from_index(index as u8));
            index += 1;
        }
        rules
    };
    &RULES[usize::from(element.index())]
}

const fn make_rule(element: Element) -> TagRule {
    let end_key = match element {
        Element::HTML | Element::HEAD | Element::BODY | Element::FRAMESET => u64::MAX,
        Element::FORM | Element::TEMPLATE | Element::COLGROUP => u64::MAX,
        _ => element.key(),
    };
    let (inherited, own) = (inherited_flags(element), own_flags(element));
    TagRule {
        end_key,
        blockers: blocking_flags(element),
        inherited,
        own,
        is_void: element.has(traits::VOID),
    }
}

const fn flags_if(condition: bool, flags: u32) -> u32 {
    if condition { flags } else { 0 }
}

const fn blocking_flags(element: Element) -> u32 {
    let own = match element {
        Element::A => IN_A,
        Element::LI => IN_LI,
        Element::DD | Element::DT => IN_DEFINITION,
        Element::TD | Element::TH => NOT_ROW,
        Element::TR => NOT_TABLE_SECTION,
        Element::OPTION | Element::OPTGROUP => IS_HEADING_OR_IMPLIED,
        Element::INPUT | Element::HR => IN_SELECT,
        Element::LINK => return NO_SIMPLE_TAGS,
        _ if element.has(traits::HEADING) => IS_HEADING_OR_IMPLIED,
        Element::OTHER
        | Element::HTML
        | Element::HEAD
        | Element::BODY
        | Element::FRAMESET
        | Element::FRAME
        | Element::FORM
        | Element::TABLE
        | Element::BUTTON
        | Element::SELECT
        | Element::SVG
        | Element::MATH
        | Element::IMAGE
        | Element::NOSCRIPT
        | Element::IFRAME
        | Element::NOEMBED
        | Element::RB
        | Element::RP
        | Element::RT
        | Element::RTC => ALWAYS,
        _ => flags_if(
            element.has(
                traits::FORMATTING
                    | traits::TABLE_PART
                    | traits::HEAD_CONTENT
                    | traits::PREFORMATTED,
            ),
            ALWAYS,
        ),
    };
    own | NO_SIMPLE_TAGS
        | BEFORE_BODY
        | flags_if(element.has(traits::CLOSES_P), IN_P)
        | flags_if(element.has(traits::CLEARS_FRAMESET_OK), FRAMESET_OK)
}

const fn inherited_flags(element: Element) -> u32 {
    let dropped = flags_if(element.has(traits::SCOPE_BOUNDARY), SCOPED)
        | flags_if(element.has(traits::MARKER), IN_A)
        | flags_if(matches!(element, Element::BUTTON), IN_P)
        // A form may be taken off the stack, and then bounds nothing.
| flags_if(is_list_item_boundary(element) && !matches!(element, Element::FORM), IN_LI | IN_DEFINITION)
        | flags_if(InsertionMode::inside(element).is_some(), MODE);
    INHERITED & !dropped
}

const fn own_flags(element: Element) -> u32 {
    let own = match element {
        Element::A => IN_A,
        Element::P => IN_P,
        Element::LI => IN_LI,
        Element::DD | Element::DT => IN_DEFINITION,
        Element::SELECT => IN_SELECT,
        Element::TEMPLATE => IN_TEMPLATE,
        _ => flags_if(element.has(traits::FORMATTING), IN_FORMATTING),
    };
    let mode = match InsertionMode::inside(element) {
        Some(mode) => mode.flags(),
        None => NOT_TABLE_PART,
    };
    let kind = flags_if(element.has(traits::HEADING | traits::IMPLIED_END), IS_HEADING_OR_IMPLIED);
    element.index() as u32 | own | mode | kind
}

/// Whether the start tag of a list item leaves open an item that lies outside `element`.
pub(super) const fn is_list_item_boundary(element: Element) -> bool {
    element.has(traits::SPECIAL) && !matches!(element, Element::ADDRESS | Element::DIV | Element::P)
}
