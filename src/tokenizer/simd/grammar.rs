//! Parses tags without branches, by subtracting and shifting the bitmasks of byte classes. Several
//! blocks are parsed at once.
//!
//! A tag is *regular* if it consists of `<name` or `</name`, then attributes that each follow white
//! space, then `>` or `/>`. An attribute is `name`, `name="value"`, `name='value'` or `name=value`.
//! It contains no `<` or `>`, and no ` =` or ` word=` just before a closing quote. A byte at which
//! a tag departs from this syntax is *irregular*.
//!
//! The grammar treats every `<` as the start of a tag, even in a script or a comment. This is
//! harmless, because `<` and `>` end every value and `>` ends the tag. So the masks from any `<`
//! onwards, and after any `>`, do not depend on earlier input.

use std::mem;

use fearless_simd::prelude::*;

use super::classes::ByteClasses;

/// The output of the grammar. Each `u64` lane covers one 64-byte block.
pub(super) struct TagMasks<S: Simd> {
    /// The *structural* bytes, at which the fast path must stop: each `<`, the `>` of a tag,
    /// irregular bytes, the first of a run of upper-case letters in a name, and `&`, CR and NUL in
    /// text.
    pub(super) structurals: S::u64s,
    /// The *boundaries* inside a tag: the first byte of each name and the byte after the name, the
    /// byte that ends a value, `&`, CR and NUL in a value, and the tag's own `/` and `>`. Outside
    /// tags, the mask has the white space.
    pub(super) boundaries: S::u64s,
}

/// The parser's state: the borrows and shifted-out bits that carry from one vector to the next.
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

        // An `=` is an assignment only if nothing but a name lies between it and white space. So
        // the `="` at the end of a URL query or of Base64 does not open a value.
        let assignment = equals & self.words.between(space, !(space | classes.name_byte));
        let after_assignment = self.assignment.shift(assignment);

        // The three kinds of value are found independently, so the processor can compute them in
        // parallel. A value that starts inside another is then masked out, or marked as irregular
        // if it might extend past the outer one.
        let (open_double, open_single) =
            (after_assignment & double_quote, after_assignment & single_quote);
        let (end_double, end_single) = (double_quote ^ open_double, single_quote ^ open_single);
        let in_double = self.double_quoted.between(open_double, end_double | angle);
        let in_single = self.single_quoted.between(open_single, end_single | angle);
        let ends_unquoted = space | angle | quote;
        let unquoted = self.unquoted.between(after_assignment & !ends_unquoted, ends_unquoted);

        // A quoted value includes both quotes. A quote that could open a value does not count as
        // closing one. It stays outside the value, which makes it irregular.
        let quoted = in_double | in_single;
        let close_double = in_double & end_double;
        let close = close_double | in_single & end_single & !in_double;
        let overlapping_quotes = (open_double | close_double) & in_single;
        let close_unquoted = unquoted & ends_unquoted & !quoted;
        let value = quoted | unquoted & !ends_unquoted;

        // The rest of a tag consists of names, white space and punctuation.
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
        let boundaries = name ^ after_name | close | close_unquoted | special & value | slash | end;
        TagMasks {
            structurals: less | end | irregular | first_uppercase | special & !tag,
            boundaries: boundaries & tag | space & !tag,
        }
    }
}

/// Sets all bits between pairs of start and end bits. Subtracting the start bits from the end bits
/// does this, because each borrow carries up to the next end bit and leaves ones behind it.
#[derive(Clone, Copy)]
struct RangeFiller<S: Simd> {
    simd: S,
    /// Whether the subtraction in the previous vector borrowed from this one.
    borrow: bool,
    /// The same as `borrow`, for vectors of two lanes.
    borrow_in_lanes: S::u64s,
}

impl<S: Simd> RangeFiller<S> {
    /// Returns the bits from each bit of `from` to the next bit of `to`, inclusive. A bit of `from`
    /// that lies inside an earlier range comes out clear. `from` and `to` must have no bit in
    /// common.
    #[inline(always)]
    fn between(&mut self, from: S::u64s, to: S::u64s) -> S::u64s {
        let difference = to - from;
        // The lanes act as one long integer. A lane that underflows borrows from the next lane, and
        // a lane whose difference is zero passes that borrow on.
        let (underflows, zeros) = ((difference | from) & !to, difference.simd_eq(0));
        let borrowed = if S::u64s::LEN == 2 {
            self.lane_borrows_for_two(underflows, zeros)
        } else {
            self.lane_borrows(underflows, zeros)
        };
        (difference - borrowed) ^ to
    }

    /// Returns 1 in each lane that is borrowed from. With one bit for each lane, a scalar addition
    /// propagates the borrows.
    #[inline(always)]
    fn lane_borrows(&mut self, underflows: S::u64s, zeros: S::mask64s) -> S::u64s {
        let (underflows, zeros) =
            (underflows.cast_signed().simd_lt(0).to_bitmask(), zeros.to_bitmask());
        let sum = 2 * underflows + u64::from(self.borrow) + zeros;
        self.borrow = sum >> S::u64s::LEN != 0;
        S::u64s::splat(self.simd, sum ^ zeros) >> S::u64s::from_fn(self.simd, |lane| lane as u64)
            & 1
    }

    /// Like `lane_borrows`, for two lanes. Two vector steps are faster than moving to a scalar
    /// register.
    #[inline(always)]
    fn lane_borrows_for_two(&mut self, underflows: S::u64s, zeros: S::mask64s) -> S::u64s {
        let (underflows, zeros) = (underflows >> 63, zeros.to_vector().cast_unsigned());
        let borrowed = self.borrow_in_lanes.zip_low(underflows | zeros & self.borrow_in_lanes);
        let borrows = underflows | zeros & borrowed;
        self.borrow_in_lanes = borrows.zip_high(borrows);
        borrowed
    }
}

/// Shifts a bitmask forward by one input byte, carrying across lanes and vectors.
#[derive(Clone, Copy)]
struct BitShifter<S: Simd> {
    simd: S,
    last: S::u64s,
}

impl<S: Simd> BitShifter<S> {
    /// Returns the bits of the bytes that follow the bytes in `bits`.
    #[inline(always)]
    fn shift(&mut self, bits: S::u64s) -> S::u64s {
        let (simd, tops) = (self.simd, (bits >> 63).rotate_elements_right::<1>());
        let is_first = S::u64s::from_fn(simd, |lane| lane as u64).simd_eq(0);
        bits << 1 | is_first.select(mem::replace(&mut self.last, tops), tops)
    }
}
