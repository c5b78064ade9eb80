//! Resolves a label to an encoding for writing, with the characters that must not be written in it.

use std::ops::RangeInclusive;

use encoding_rs::{
    EUC_JP, GB18030, GBK, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, WINDOWS_874, WINDOWS_1252,
    WINDOWS_1254, X_USER_DEFINED,
};

use crate::tokenizer::{
    encoding::{EncodingRef, Label},
    error::Error,
};

/// A set of characters, as inclusive ranges.
type CharRanges = &'static [RangeInclusive<char>];

const NOT_ASCII: CharRanges = &['\u{80}'..=char::MAX];

// The Encoding Standard's encoders write these characters as the bytes of a different character.
const JAPANESE_ALIASES: CharRanges =
    &['\u{A5}'..='\u{A5}', '\u{203E}'..='\u{203E}', '\u{2212}'..='\u{2212}'];
const ISO_2022_JP_ALIASES: CharRanges = &['\u{2212}'..='\u{2212}', '\u{FF61}'..='\u{FF9F}'];
const CHINESE_ALIASES: CharRanges = &[
    '\u{E78D}'..='\u{E796}',
    '\u{E81E}'..='\u{E81E}',
    '\u{E826}'..='\u{E826}',
    '\u{E82B}'..='\u{E82C}',
    '\u{E832}'..='\u{E832}',
    '\u{E843}'..='\u{E843}',
    '\u{E854}'..='\u{E854}',
    '\u{E864}'..='\u{E864}',
];

/// An encoding to write.
#[derive(Clone, Debug)]
pub(super) struct TargetEncoding {
    /// The name that a page in this encoding declares.
    pub(super) name: &'static str,
    pub(super) codec: EncodingRef,
    /// Characters that the encoding lacks, although its encoder would write something for them.
    pub(super) excluded: Vec<RangeInclusive<char>>,
}

impl TargetEncoding {
    /// Resolves `label`. Browsers read ASCII and three ISO encodings as Windows code pages, which
    /// are supersets. A caller who asks to write one of them means the smaller set, and that output
    /// decodes the same either way.
    pub(super) fn parse(label: &str) -> Result<Self, Error> {
        let codec = match Label::parse(label) {
            Label::Known(codec) => codec,
            Label::Utf16 => return Ok(Self::new("UTF-16", UTF_16BE, &[])),
            Label::Unsupported(label) | Label::Unknown(label) => {
                return Err(Error::unwritable(&label));
            }
        };
        let label = label.trim_ascii().to_ascii_lowercase();
        let whole = |excluded| Self::new(codec.name(), codec, excluded);
        Ok(match codec {
            _ if ["ascii", "us-ascii", "ansi_x3.4-1968"].contains(&&*label) => {
                Self::new("US-ASCII", UTF_8, NOT_ASCII)
            }
            _ if codec == WINDOWS_1252 && !label.ends_with("1252") => {
                Self::iso("ISO-8859-1", codec)
            }
            _ if codec == WINDOWS_1254 && !label.ends_with("1254") => {
                Self::iso("ISO-8859-9", codec)
            }
            _ if codec == WINDOWS_874 && !label.ends_with("874") => Self::iso("ISO-8859-11", codec),
            // A page that declares x-user-defined is read as windows-1252, so only ASCII is safe.
            _ if codec == X_USER_DEFINED => whole(NOT_ASCII),
            _ if codec == SHIFT_JIS || codec == EUC_JP => whole(JAPANESE_ALIASES),
            _ if codec == ISO_2022_JP => whole(ISO_2022_JP_ALIASES),
            _ if codec == GBK || codec == GB18030 => whole(CHINESE_ALIASES),
            _ => whole(&[]),
        })
    }

    fn new(name: &'static str, codec: EncodingRef, excluded: CharRanges) -> Self {
        Self { name, codec, excluded: excluded.to_vec() }
    }

    /// Returns the code page `codec` without the characters that Windows put in place of the C1
    /// controls.
    fn iso(name: &'static str, codec: EncodingRef) -> Self {
        let bytes: Vec<u8> = (0x80..=0x9F).collect();
        let (added, _) = codec.decode_without_bom_handling(&bytes);
        Self {
            name,
            codec,
            excluded: added.chars().map(|character| character..=character).collect(),
        }
    }
}
