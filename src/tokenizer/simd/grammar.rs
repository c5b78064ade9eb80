//! Parses the tags in several blocks at once, with subtractions and shifts on their classes.
//!
//! A tag has the *usual shape* if it is `<name` or `</name`, then attributes that each follow white
//! space, then `>` or `/>`. An attribute is `name`, `name="value"`, `name='value'` or `name=value`,
//! with no `<` or `>` in it, and no ` =` or ` word=` before a closing quote. Each byte at which a tag
//! leaves that shape is *odd*.
//!
//! The grammar takes any `<` to open a tag, also one in a script or a comment. That does no harm,
//! because `<` and `>` end every value, and `>` ends the tag. So the bits from any `<`, and from
//! after any `>`, do not depend on what came before.

use std::mem;

use fearless_simd::prelude::*;

use super::classes::ByteClasses;

/// What the grammar makes of a block for each lane.
pub(super) struct TagMasks<S: Simd> {
    /// Where the walk has to look: at each `<`, at a tag's `>`, odd bytes and first capitals, and at
    /// the special bytes of text.
    pub(super) structurals: S::u64s,
    /// What parts a tag: the first byte of each name and the byte after it, what ends a value,
    /// the special bytes in one, and the tag's own `/` and `>`.
    pub(super) boundaries: S::u64s,
}

/// What one vector has to tell the next.
pub(super) struct TagGrammar<S: Simd> {
    tag: RangeFiller<S>,
    words: RangeFiller<S>,
    double_quoted: RangeFiller<S>,
    single_quoted: RangeFiller<S>,
    unquoted: RangeFiller<S>,
    less: BitShifter<S>,
    assignment: BitShifter<S>,
    close: BitShifter<S>,
    name: BitShifter<S>,
    uppercase: BitShifter<S>,
    slash: BitShifter<S>,
}

impl<S: Simd> TagGrammar<S> {
    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        let zeros = S::u64s::splat(simd, 0);
        let span = RangeFiller { simd, borrow: false, borrow_in_lanes: zeros };
        let shift = BitShifter { simd, last: zeros };
        Self {
            tag: span,
            words: span,
            double_quoted: span,
            single_quoted: span,
            unquoted: span,
            less: shift,
            assignment: shift,
            close: shift,
            name: shift,
            uppercase: shift,
            slash: shift,
        }
    }

    #[inline(always)]
    pub(super) fn parse(&mut self, classes: ByteClasses<S>) -> TagMasks<S> {
        let ByteClasses {
            less, equals, greater, double_quote, single_quote, space, special, ..
        } = classes;
        let (angle, quote) = (less | greater, double_quote | single_quote);
        let tag = self.tag.between(less, greater) | less;

        // A `=` only assigns if at most a word parts it from white space. So the `="` in which a query
        // or Base64 ends opens no value.
        let assignment = equals & self.words.between(space, !(space | classes.name_byte));
        let after_assignment = self.assignment.shift(assignment);

        // No value waits for another, so a processor can work on all three kinds at once. One that
        // starts inside another is then masked out or, if it might reach past that, is odd.
        let (open_double, open_single) =
            (after_assignment & double_quote, after_assignment & single_quote);
        let (end_double, end_single) = (double_quote ^ open_double, single_quote ^ open_single);
        let in_double = self.double_quoted.between(open_double, end_double | angle);
        let in_single = self.single_quoted.between(open_single, end_single | angle);
        let ends_unquoted = space | angle | quote;
        let unquoted = self.unquoted.between(after_assignment & !ends_unquoted, ends_unquoted);

        // A quoted value includes both its quotes. One that might open a value cannot close this, and
        // is left bare.
        let quoted = in_double | in_single;
        let close_double = in_double & end_double;
        let close = close_double | in_single & end_single & !in_double;
        let overlapping_quotes = (open_double | close_double) & in_single;
        let close_unquoted = unquoted & ends_unquoted & !quoted;
        let value = quoted | unquoted & !ends_unquoted;

        // What is left of a tag is its names and its punctuation.
        let outside_value = tag & !value;
        let (name, slash) = (outside_value & classes.name_byte, outside_value & classes.slash);
        let after_name = self.name.shift(name);
        let after_less = self.less.shift(less);
        let irregular = tag & overlapping_quotes
            | outside_value
                & (quote
                    | special & !space
                    | equals & !(assignment & after_name)
                    | after_assignment & space
                    | self.close.shift(close) & name
                    | self.slash.shift(slash & !after_less) & !greater);
        let uppercase = outside_value & classes.uppercase;
        let first_uppercase = uppercase & !self.uppercase.shift(uppercase);

        let end = outside_value & greater;
        TagMasks {
            structurals: less | end | irregular | first_uppercase | special & !tag,
            boundaries: name ^ after_name | close | close_unquoted | special & value | slash | end,
        }
    }
}

/// Finds stretches of bits by subtraction: a bit taken from a run of zeros borrows from the one that
/// ends the run, and leaves ones on its way.
#[derive(Clone, Copy)]
struct RangeFiller<S: Simd> {
    simd: S,
    /// Whether the last vector borrowed from this one, in the form that this width needs.
    borrow: bool,
    borrow_in_lanes: S::u64s,
}

impl<S: Simd> RangeFiller<S> {
    /// The bits from each of `from` to the next of `to`, both included, but for those of `from` that
    /// lie in an earlier one's stretch. No bit may be in both.
    #[inline(always)]
    fn between(&mut self, from: S::u64s, to: S::u64s) -> S::u64s {
        let difference = to - from;
        // A lane that runs short borrows from the next, and one that is all zeros hands that on.
        let (underflows, zeros) = ((difference | from) & !to, difference.simd_eq(0));
        let borrowed = if S::u64s::LEN == 2 {
            self.lane_borrows_for_two(underflows, zeros)
        } else {
            self.lane_borrows(underflows, zeros)
        };
        (difference - borrowed) ^ to
    }

    /// A one in each lane that is borrowed from. With a bit for each lane, that is an addition.
    #[inline(always)]
    fn lane_borrows(&mut self, underflows: S::u64s, zeros: S::mask64s) -> S::u64s {
        let (underflows, zeros) =
            (underflows.cast_signed().simd_lt(0).to_bitmask(), zeros.to_bitmask());
        let sum = 2 * underflows + u64::from(self.borrow) + zeros;
        self.borrow = sum >> S::u64s::LEN != 0;
        S::u64s::splat(self.simd, sum ^ zeros) >> S::u64s::from_fn(self.simd, |lane| lane as u64)
            & 1
    }

    /// The same for two lanes, where a step for each is quicker than leaving the vector.
    #[inline(always)]
    fn lane_borrows_for_two(&mut self, underflows: S::u64s, zeros: S::mask64s) -> S::u64s {
        let (underflows, zeros) = (underflows >> 63, zeros.to_vector().cast_unsigned());
        let borrowed = self.borrow_in_lanes.zip_low(underflows | zeros & self.borrow_in_lanes);
        let borrows = underflows | zeros & borrowed;
        self.borrow_in_lanes = borrows.zip_high(borrows);
        borrowed
    }
}

/// Moves bits on by one byte of input.
#[derive(Clone, Copy)]
struct BitShifter<S: Simd> {
    simd: S,
    last: S::u64s,
}

impl<S: Simd> BitShifter<S> {
    /// The place after each of `bits`.
    #[inline(always)]
    fn shift(&mut self, bits: S::u64s) -> S::u64s {
        let (simd, tops) = (self.simd, (bits >> 63).rotate_elements_right::<1>());
        let is_first = S::u64s::from_fn(simd, |lane| lane as u64).simd_eq(0);
        bits << 1 | is_first.select(mem::replace(&mut self.last, tops), tops)
    }
}
