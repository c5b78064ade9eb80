//! The JSON writer for records, and for every line that the command prints.
//!
//! It is faster than serde_json, and needs no dependency. It also escapes DEL and the C1 controls,
//! because a terminal might act on them, and U+2028 and U+2029, at which some readers split lines.

use std::{borrow::Cow, collections::BTreeMap, fmt::Write, mem, ops::Range};

use super::{ByteVector, simd_position, strings::floor_char_boundary};

/// A value that can append itself as JSON.
pub trait WriteJson {
    /// Appends the value to `out`.
    fn write(&self, out: &mut String);

    /// Appends `prefix` and then the value. When inlined, copying a literal `prefix` takes a few
    /// instructions.
    #[inline(always)]
    fn write_after(&self, prefix: &str, out: &mut String) {
        out.push_str(prefix);
        self.write(out);
    }
}

/// A value that is written as the entries of an object, which may have other entries too.
pub trait WriteEntries {
    /// Adds the entries to `object`.
    fn write_entries(&self, object: &mut ObjectWriter<'_>);
}

/// Writes the entries of a JSON object, in the order in which they are added.
#[derive(Debug)]
pub struct ObjectWriter<'a> {
    out: &'a mut String,
    /// The keys to write, or `None` for all.
    keys: Option<&'a [&'a str]>,
    is_empty: bool,
}

impl<'a> ObjectWriter<'a> {
    /// Appends an object whose entries `write_entries` supplies.
    pub fn write(out: &'a mut String, write_entries: impl FnOnce(&mut Self)) {
        out.push('{');
        let mut object = Self { out, keys: None, is_empty: true };
        write_entries(&mut object);
        object.out.push('}');
    }

    /// Skips each later entry whose key is not in `keys`.
    #[cfg(feature = "cli")]
    pub fn keep_only(&mut self, keys: &'a [&'a str]) {
        self.keys = Some(keys);
    }

    /// Reserves capacity for `bytes` more bytes of output.
    pub(crate) fn reserve(&mut self, bytes: usize) {
        self.out.reserve(bytes);
    }

    /// Adds an entry whose `key` is a literal that needs no escapes.
    #[inline]
    pub fn entry(&mut self, key: &'static str, value: impl WriteJson) -> &mut Self {
        if self.begin_entry(key) {
            self.out.push('"');
            self.out.push_str(key);
            value.write_after("\":", self.out);
        }
        self
    }

    /// Adds an entry whose `key` may be any text.
    pub fn escaped_entry(&mut self, key: &str, value: impl WriteJson) {
        if self.begin_entry(key) {
            key.write(self.out);
            value.write_after(":", self.out);
        }
    }

    /// Returns whether the entry for `key` is wanted, and if so writes any comma before it.
    #[inline]
    fn begin_entry(&mut self, key: &str) -> bool {
        let is_wanted = self.keys.is_none_or(|keys| keys.contains(&key));
        if is_wanted && !mem::take(&mut self.is_empty) {
            self.out.push(',');
        }
        is_wanted
    }

    /// Adds an entry only if it has a value.
    pub fn optional_entry(
        &mut self,
        key: &'static str,
        value: Option<impl WriteJson>,
    ) -> &mut Self {
        match value {
            Some(value) => self.entry(key, value),
            None => self,
        }
    }
}

/// Appends an object with these `entries`.
pub(crate) fn write_map<'a>(
    entries: impl Iterator<Item = (&'a str, impl WriteJson)>,
    out: &mut String,
) {
    ObjectWriter::write(out, |object| {
        entries.for_each(|(key, value)| object.escaped_entry(key, value))
    });
}

/// An array of the items of the iterator that the closure returns.
#[derive(Debug)]
pub struct Array<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: WriteJson>> WriteJson for Array<F> {
    fn write(&self, out: &mut String) {
        out.push('[');
        for (index, item) in self.0().enumerate() {
            out.extend((index > 0).then_some(','));
            item.write(out);
        }
        out.push(']');
    }
}

impl WriteJson for str {
    fn write(&self, out: &mut String) {
        // 0xC2 starts the C1 controls, and the pair ends U+2028 and U+2029. Both also match some
        // characters that need no escape.
        let may_need_escape = |bytes: ByteVector, next: ByteVector| {
            bytes.is_in(0..=0x1F)
                | bytes.is_any(b"\"\\\x7F\xC2")
                | bytes.is(0x80) & next.is_in(0xA8..=0xA9)
        };
        // This test takes half the instructions, and is enough for ASCII.
        let ends_plain_ascii =
            |bytes: ByteVector, _| !bytes.is_in(b' '..=b'~') | bytes.is_any(b"\"\\");
        let mut rest = self;
        out.push('"');
        loop {
            let mut index = simd_position(rest.as_bytes(), ends_plain_ascii);
            if rest.as_bytes().get(index).is_some_and(|byte| !byte.is_ascii()) {
                index += simd_position(&rest.as_bytes()[index..], may_need_escape);
                index = floor_char_boundary(rest, index);
            }
            let (plain, after) = rest.split_at(index);
            out.push_str(plain);
            let mut characters = after.chars();
            match characters.next() {
                None => return out.push('"'),
                Some('"') => out.push_str("\\\""),
                Some('\\') => out.push_str("\\\\"),
                Some('\n') => out.push_str("\\n"),
                Some('\r') => out.push_str("\\r"),
                Some('\t') => out.push_str("\\t"),
                Some('\u{8}') => out.push_str("\\b"),
                Some('\u{C}') => out.push_str("\\f"),
                Some('\u{2028}') => out.push_str("\\u2028"),
                Some('\u{2029}') => out.push_str("\\u2029"),
                Some(printable @ '\u{A0}'..) => out.push(printable),
                Some(control) => _ = write!(out, "\\u{:04x}", u32::from(control)),
            }
            rest = characters.as_str();
        }
    }
}

impl WriteJson for String {
    fn write(&self, out: &mut String) {
        self.as_str().write(out);
    }
}

impl WriteJson for Cow<'_, str> {
    fn write(&self, out: &mut String) {
        str::write(self, out);
    }
}

impl WriteJson for bool {
    fn write(&self, out: &mut String) {
        if *self { out.push_str("true") } else { out.push_str("false") }
    }
}

impl WriteJson for f64 {
    fn write(&self, out: &mut String) {
        if self.is_finite() { _ = write!(out, "{self:?}") } else { out.push_str("null") }
    }
}

impl<T: WriteJson> WriteJson for Option<T> {
    fn write(&self, out: &mut String) {
        match self {
            Some(value) => value.write(out),
            None => out.push_str("null"),
        }
    }
}

impl WriteJson for u64 {
    fn write(&self, out: &mut String) {
        // Every token has two offsets, so this loop avoids the formatting machinery of `write!`.
        let (mut digits, mut length, mut rest) = ([0; 20], 0, *self);
        while rest > 0 || length == 0 {
            digits[length] = b'0' + (rest % 10) as u8;
            (length, rest) = (length + 1, rest / 10);
        }
        digits[..length].iter().rev().for_each(|&digit| out.push(digit.into()));
    }
}

impl<T: WriteJson + ?Sized> WriteJson for &T {
    fn write(&self, out: &mut String) {
        T::write(self, out);
    }
}

impl<T: WriteJson> WriteJson for Vec<T> {
    fn write(&self, out: &mut String) {
        Array(|| self.iter()).write(out);
    }
}

/// A pair is an array of two values.
impl<A: WriteJson, B: WriteJson> WriteJson for (A, B) {
    fn write(&self, out: &mut String) {
        self.0.write_after("[", out);
        self.1.write_after(",", out);
        out.push(']');
    }
}

impl WriteJson for Range<u64> {
    fn write(&self, out: &mut String) {
        (self.start, self.end).write(out);
    }
}

impl<T: WriteJson> WriteJson for BTreeMap<String, T> {
    fn write(&self, out: &mut String) {
        write_map(self.iter().map(|(key, value)| (&**key, value)), out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_of_every_length_are_written_in_decimal() {
        for value in (0..20).flat_map(|it| [10u64.pow(it) - 1, 10u64.pow(it)]).chain([u64::MAX]) {
            let mut json = String::new();
            value.write(&mut json);
            assert_eq!(json, value.to_string());
        }
    }
}
