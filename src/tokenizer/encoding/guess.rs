//! Guesses an undeclared encoding from the held bytes.

use encoding_rs::UTF_8;

use super::{EncodingRef, utf8_stats::Utf8Stats};

/// The number of bytes on each side of a non-ASCII run that the detector is given as context.
pub(super) const CONTEXT_LENGTH: usize = 3;

/// Returns the most likely encoding of `bytes`, or `None` for plain ASCII. Without the feature
/// `detect`, only UTF-8 is recognized.
pub(crate) fn guess(bytes: &[u8], tld: Option<&str>) -> Option<EncodingRef> {
    if Utf8Stats::of(bytes).is_likely_utf8() { Some(UTF_8) } else { legacy::guess(bytes, tld) }
}

#[cfg(feature = "detect")]
mod legacy {
    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
    use encoding_rs::ISO_2022_JP;

    use super::{CONTEXT_LENGTH, EncodingRef};

    /// The number of bytes given to the detector. It is slow, and a sample of this size around the
    /// non-ASCII bytes is as accurate as the whole window.
    const SAMPLE_SIZE: usize = 1024;

    pub(super) fn guess(bytes: &[u8], tld: Option<&str>) -> Option<EncodingRef> {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Allow);
        let is_ascii = bytes.is_ascii();
        // The page may continue after the window, so `last` is always false.
        if is_ascii {
            detector.feed(&bytes[..bytes.len().min(SAMPLE_SIZE)], false);
        } else {
            detector.feed(&sample(bytes), false);
        }
        let codec = detector.guess(tld.map(str::as_bytes), Utf8Detection::Deny);
        (!is_ascii || codec == ISO_2022_JP).then_some(codec)
    }

    /// Returns the first runs of non-ASCII bytes, each with its context.
    fn sample(mut bytes: &[u8]) -> Vec<u8> {
        let mut sample = Vec::with_capacity(SAMPLE_SIZE);
        while sample.len() < SAMPLE_SIZE {
            let first = crate::tokenizer::encoding::utf8::ascii_length(bytes);
            if first == bytes.len() {
                break;
            }
            let mut run = bytes[first..].windows(CONTEXT_LENGTH).take(SAMPLE_SIZE - sample.len());
            let length = run.position(<[u8]>::is_ascii).unwrap_or(SAMPLE_SIZE - sample.len());
            let end = bytes.len().min(first + length + CONTEXT_LENGTH);
            sample.extend_from_slice(&bytes[first.saturating_sub(CONTEXT_LENGTH)..end]);
            bytes = &bytes[end..];
        }
        sample
    }
}

#[cfg(not(feature = "detect"))]
mod legacy {
    pub(super) fn guess(_bytes: &[u8], _tld: Option<&str>) -> Option<super::EncodingRef> {
        None
    }
}
