//! The score of the main content, and the choice between precision and recall.

use tagsift::{Favor, Page, PageParts};

use super::{ARTICLE, main_filter, menu, page_with, paragraphs, short_story, wrap_each};
use crate::support::{
    properties::{filtered_text, read_page},
    record::utf8,
};

fn read(page: &str, parts: &PageParts) -> Page {
    read_page(page.as_bytes(), &utf8(), parts, &[100]).unwrap()
}

fn scored() -> PageParts {
    PageParts::new().filter(main_filter()).main_score(true)
}

#[test]
fn an_article_scores_higher_than_a_front_page_or_a_menu() {
    let score = |page: &str| read(page, &scored()).main_score.unwrap();
    let teasers = wrap_each(
        &paragraphs("The council meets again on day #", 0..20),
        "<div class=card><h2><a href=/s>#</a></h2><span>Politics</span></div>",
    );
    assert!((0.7..=1.0).contains(&score(ARTICLE)), "{}", score(ARTICLE));
    for page in [page_with(&teasers), menu("Section"), String::new()] {
        assert!((0.0..0.3).contains(&score(&page)), "{}: {page}", score(&page));
    }
}

#[test]
fn the_score_needs_the_main_content_and_is_the_same_for_markdown() {
    let score = |parts| read(ARTICLE, &parts).main_score;
    assert_eq!(score(scored().markdown(true)), score(scored()));
    assert_eq!(score(scored().main_score(false)), None);
    assert_eq!(score(scored().text(false)), None);
    assert_eq!(score(PageParts::new().main_score(true)), None);
}

#[test]
fn a_page_with_a_score_is_stored_whole_or_not_at_all() {
    for page in [ARTICLE, ""] {
        let (page, mut json) = (read(page, &scored()), String::new());
        page.write_json(&mut json);
        assert_eq!(json, serde_json::to_string(&page).unwrap());
        assert_eq!(serde_json::from_str::<Page>(&json).unwrap(), page);
        let packed = rmp_serde::to_vec(&page).unwrap();
        assert_eq!(rmp_serde::from_slice::<Page>(&packed).unwrap(), page);
        assert!(postcard::to_stdvec(&page).is_err());
    }
    assert!(postcard::to_stdvec(&read(ARTICLE, &scored().main_score(false))).is_ok());
}

#[test]
fn precision_keeps_less_and_recall_keeps_more() {
    let page = short_story();
    let [precise, balanced, full] = [Favor::Precision, Favor::Balanced, Favor::Recall]
        .map(|favor| filtered_text(page.as_bytes(), &utf8(), &main_filter().favor(favor), &[99]));
    assert!(precise.contains("In year 3"), "{precise}");
    for (less, more) in [(&precise, &balanced), (&balanced, &full)] {
        assert!(less.len() < more.len() && less.lines().all(|line| more.contains(line)), "{less}");
    }
}
