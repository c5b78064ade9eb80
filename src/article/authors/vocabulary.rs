//! The words of bylines that are not names, in the web's main languages.

use std::sync::LazyLock;

use icu_normalizer::DecomposingNormalizerBorrowed;
use rustc_hash::FxHashMap;

use crate::article::{
    pair_filter::PairFilter,
    strings::{composed, is_word_char, to_lowercase},
};

/// The bytes of the longest word, and room for one more character.
const MAX_WORD_LENGTH: usize = 32;

/// What a word does in a byline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WordKind {
    /// A word for "by".
    By,
    /// A word for "by" that can also be inside a name, as in "Ann von Example".
    ByOrParticle,
    /// A word for "author" or "text", which the names follow.
    Label,
    /// A verb such as "written" or "published".
    Verb,
    /// Credits someone who is not an author, such as a photographer or a reviewer.
    OtherCredit,
    And,
    /// A word in lower case that can be inside a name.
    Particle,
    /// A suffix such as "Jr.".
    Suffix,
    /// The noun of a job title.
    Job,
    /// Another word of a job title, such as "Senior".
    JobModifier,
    /// Ends the name of a group of authors, as in "Editorial Team".
    Team,
    /// Part of the name of an employer.
    Organization,
    /// Starts something other than a name, such as a date or a button.
    End,
}

/// The words of each kind, in lower case.
const WORDS: [(WordKind, &str); 13] = [
    (WordKind::By, "by par por door przez oleh от від από بقلم מאת โดย bởi"),
    (WordKind::ByOrParticle, "von di av af od"),
    (
        WordKind::Label,
        "author authors autor autora autores autorin autoren autorinnen autore autrice auteur auteurs \
         auteure autorka autorzy forfatter författare verfasser szerző yazar yazan penulis kirjoittaja \
         text texte texto testo tekst teksti words byline автор авторы автори текст συντάκτης الكاتب \
         نویسنده लेखक ผู้เขียน 作者 文 撰文 著者 筆者 執筆 執筆者 投稿者 글 작성자 글쓴이",
    ),
    (
        WordKind::Verb,
        "written posted published submitted created authored started asked contributed reported story \
         article post geschrieben veröffentlicht verfasst erstellt gepostet publiziert beitrag artikel \
         écrit publié rédigé posté escrito publicado postado scritto pubblicato geschreven geplaatst \
         skrevet skriven napisane napisał ditulis опубликовано",
    ),
    (
        WordKind::OtherCredit,
        "photo photos photograph photographs photography image images illustration illustrations \
         illustrated reviewed edited checked verified translated powered sponsored presented designed \
         design developed hosted protected trusted used backed sold sort filter shop browse theme \
         foto fotos bild bilder übersetzt präsentiert traduit фото 摄影 编辑 责任编辑 写真 사진",
    ),
    (WordKind::And, "and & und et y e en og och ja i és ve dan và и та і και और 和"),
    (
        WordKind::Particle,
        "de del della der den des do dos da das du la las le los van ten ter zu zur the al el bin binti ben",
    ),
    (WordKind::Suffix, "jr sr ii iii"),
    (
        WordKind::Job,
        "editor editors-in-chief editor-in-chief reporter reporters correspondent correspondents writer \
         writers columnist journalist contributor critic analyst director manager photographer \
         founder co-founder cofounder ceo cto cmo coo president vp head specialist engineer consultant \
         professor producer strategist officer redakteur redakteurin chefredakteur \
         chefredakteurin korrespondent korrespondentin journalistin journaliste correspondant \
         correspondante envoyé envoyée rédacteur rédactrice periodista corresponsal redactor redactora \
         repórter jornalista giornalista inviato корреспондент редактор обозреватель журналист \
         记者 記者 本报记者 通讯员 기자 특파원 संवाददाता",
    ),
    (
        WordKind::JobModifier,
        "senior chief deputy associate assistant managing executive contributing freelance guest \
         political special marketing content digital business science health sports technology \
         national international foreign expert lead principal",
    ),
    (
        WordKind::Team,
        "team staff desk editors editorial newsroom redaktion rédaction redacción redazione",
    ),
    (
        WordKind::Organization,
        "news press times journal magazine media network daily tribune herald today university college \
         institute center centre school department inc llc ltd gmbh ag corp company group agency",
    ),
    (
        WordKind::End,
        "on in at for from with to is was has about all view more read see share follow subscribe email \
         contact last updated modified posts articles comments comment reply min minutes date category \
         categories tags bio profile home am um für aus mit im über aktualisiert kommentare teilen mehr \
         alle datum pour avec mis para con actualizado atualizado op monday tuesday wednesday thursday \
         friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag sign log \
         login via 来源 时间 发布时间 日期 입력",
    ),
];

impl WordKind {
    /// Returns the kind of `word`, ignoring its case and a full stop at its end.
    pub(super) fn of(word: &str) -> Option<Self> {
        static KINDS: LazyLock<FxHashMap<&[u8], WordKind>> =
            LazyLock::new(|| entries().map(|(word, kind)| (word.as_bytes(), kind)).collect());
        let word = word.strip_suffix('.').unwrap_or(word);
        let (mut buffer, mut length) = ([0; MAX_WORD_LENGTH], 0);
        if word.is_ascii() {
            length = word.len();
            buffer.get_mut(..length)?.copy_from_slice(word.as_bytes());
            buffer.make_ascii_lowercase();
        } else {
            for character in composed(word).chars().map(to_lowercase) {
                length += character.encode_utf8(buffer.get_mut(length..length + 4)?).len();
            }
        }
        KINDS.get(&buffer[..length]).copied()
    }

    fn can_start_prefix(self) -> bool {
        matches!(self, Self::By | Self::ByOrParticle | Self::Label | Self::Verb)
    }
}

fn entries() -> impl Iterator<Item = (&'static str, WordKind)> {
    WORDS.iter().flat_map(|&(kind, words)| words.split(' ').map(move |word| (word, kind)))
}

/// Whether the first word of `line` can start a byline's prefix. This is much faster than parsing
/// the line.
#[inline]
pub(super) fn may_start_with_prefix(line: &str) -> bool {
    static STARTS: LazyLock<PairFilter> = LazyLock::new(|| {
        let mut filter = PairFilter::default();
        for (word, _) in entries().filter(|entry| entry.1.can_start_prefix()) {
            let decomposed = DecomposingNormalizerBorrowed::new_nfd().normalize(word);
            for spelling in [word, &word.to_uppercase(), &decomposed, &decomposed.to_uppercase()] {
                filter.insert(spelling.as_bytes()[0], spelling.as_bytes()[1]);
            }
        }
        filter
    });
    matches!(line.as_bytes(), &[first, second, ..] if STARTS.may_contain(first, second)) && {
        let word = line.split(|character| !is_word_char(character)).next().unwrap_or_default();
        WordKind::of(word).is_some_and(WordKind::can_start_prefix)
    }
}

/// Whether any word of `line` can start a byline's prefix.
pub(super) fn may_have_prefix(line: &str) -> bool {
    line.split(|character| !is_word_char(character)).any(may_start_with_prefix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_word_has_one_kind_and_is_found_in_capitals() {
        for (word, kind) in entries() {
            let mut rest = word.chars();
            let capitalized: String = rest.next().unwrap().to_uppercase().chain(rest).collect();
            assert_eq!([word, &capitalized].map(WordKind::of), [Some(kind); 2], "{word}");
            assert!(!kind.can_start_prefix() || may_start_with_prefix(&capitalized), "{word}");
        }
    }
}
