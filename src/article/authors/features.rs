//! The features that show whether a list has the names of people, and is complete.

use super::{vocabulary::WordKind, words::Word};
use crate::article::{
    context::PageContext,
    position::Placed,
    ranker::{Feature, bucket},
    strings::fold,
};

/// The shape of a name that is most likely a person's.
pub(super) const PERSON: &str = "two words";

/// A list of names, which several candidates can share.
struct DistinctList {
    key: u64,
    count: usize,
    folded: String,
    is_in_title: bool,
}

/// Adds the features of each candidate's names.
pub(super) fn describe_names(candidates: &mut [Placed<Vec<String>>], page: &PageContext<'_>) {
    let mut lists: Vec<DistinctList> = Vec::new();
    for (candidate, _) in candidates.iter_mut() {
        candidate.add("shape", shape(&candidate.value[0]));
        let (key, names) = (candidate.key, &candidate.value);
        if lists.iter().all(|list| list.key != key) {
            let is_in_title = page.snapshot.title.contains(&names[0]);
            lists.push(DistinctList {
                key,
                count: names.len(),
                folded: fold(&names.concat()),
                is_in_title,
            });
        }
    }
    for list in &lists {
        let features = list.features(&lists, page);
        for (candidate, _) in candidates.iter_mut().filter(|it| it.0.key == list.key) {
            candidate.features.extend(features.clone());
        }
    }
}

impl DistinctList {
    fn features(
        &self,
        all: &[Self],
        page: &PageContext<'_>,
    ) -> impl Iterator<Item = Feature> + Clone {
        let folded = &self.folded;
        let is_part_of = |part: &str, whole: &str| whole.len() > part.len() && whole.contains(part);
        let (mut in_longer_list, mut in_longer_name, mut has_shorter_name) = (false, false, false);
        for other in all.iter().filter(|other| other.count >= self.count) {
            if other.count > self.count {
                in_longer_list |= is_part_of(folded, &other.folded);
            } else {
                in_longer_name |= is_part_of(folded, &other.folded);
                has_shorter_name |= is_part_of(&other.folded, folded);
            }
        }
        let facts = [
            (page.site.is_name(folded), "are the site's name"),
            (page.site.resembles(folded), "resemble the site"),
            (folded.starts_with("admin") || folded == "webmaster", "are an administrator"),
            (self.is_in_title, "are in the title"),
            (in_longer_list, "are part of a longer list"),
            (in_longer_name, "are part of a longer name"),
            (has_shorter_name, "contain a shorter name"),
        ];
        let facts = facts.into_iter().filter(|fact| fact.0).map(|fact| ("names", fact.1));
        facts.chain([("number of names", bucket(self.count.min(4)))])
    }
}

/// Classifies a name by how much it looks like a person's.
pub(super) fn shape(name: &str) -> &'static str {
    let words = Vec::from_iter(name.split(' ').map(Word::new));
    let has = |kind| words.iter().any(|word| word.is(kind));
    match words[..] {
        _ if has(WordKind::Team) => "team",
        _ if has(WordKind::Organization) => "organization",
        _ if words.iter().any(|word| word.has_digit()) || name.contains('_') => "user name",
        [first, ..] if first.is_caseless() => PERSON,
        _ if words.iter().all(|word| word.is_lowercase()) => "lower case",
        [_] => "one word",
        [_, _] => PERSON,
        [_, _, _] if words.iter().any(|word| word.text.ends_with('.') || word.is_lowercase()) => {
            PERSON
        }
        [_, _, _] => "three words",
        _ => "many words",
    }
}
