//! Makes a well-formed BCP 47 tag from a declared language.

use oxilangtag::LanguageTag;

const MAX_TAG_LENGTH: usize = 64;

/// Returns the first language in `declared`, which may be a list or a POSIX locale such as
/// `en_US.UTF-8`. Subtags that make the tag malformed are dropped from its end.
pub(crate) fn language_tag(declared: &str) -> Option<String> {
    let first = declared.trim().split([',', ';', '.', '@', ' ']).next()?;
    let first = Some(first).filter(|first| first.len() <= MAX_TAG_LENGTH)?.replace('_', "-");
    // The grammar allows longer primary subtags, such as "english", but none is registered.
    let primary = first.split('-').next()?;
    if !(2..=3).contains(&primary.len()) || primary.eq_ignore_ascii_case("und") {
        return None;
    }
    let ends = first.rmatch_indices('-').map(|(at, _)| at);
    let parse = |end: usize| LanguageTag::parse_and_normalize(&first[..end]).ok();
    [first.len()].into_iter().chain(ends).find_map(parse).map(LanguageTag::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn declared_languages_become_well_formed_tags() {
        for (declared, tag) in [
            ("EN_us", Some("en-US")),
            ("zh-hant-tw", Some("zh-Hant-TW")),
            (" de, en", Some("de")),
            ("pt_BR.UTF-8", Some("pt-BR")),
            ("es-419", Some("es-419")),
            ("fr-", Some("fr")),
            ("en-US-{{region}}", Some("en-US")),
            ("english", None),
            ("x-default", None),
            ("und", None),
            ("{{lang}}", None),
            ("12", None),
            ("", None),
        ] {
            assert_eq!(language_tag(declared).as_deref(), tag, "{declared:?}");
        }
    }
}
