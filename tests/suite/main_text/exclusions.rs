//! Consent notices, the labels of adverts and repeated text are left out.

use super::{ENGLISH, between_prose, main_text, paragraphs, wrap_each};

const NOTICE: &str = "We and our partners use cookies to store information on your device, to \
    measure our audience and to improve our products. You can change your choice at any time.";

#[test]
fn a_consent_notice_is_never_the_main_content() {
    for names in ["id=cookie-banner", "class=cookieConsent", "class='gdpr modal'"] {
        let notice = format!("<div {names}><p>{NOTICE}</p><button>Accept</button></div>");
        assert_eq!(main_text(&format!("<p>Closed today.</p>{notice}")), "Closed today.");
        assert_eq!(main_text(&notice), "", "{names}");
    }
}

#[test]
fn a_consent_notice_is_recognized_without_a_class() {
    let page = format!(
        "<title>Hours</title><main><h1>Hours</h1><p>Closed today.</main>\
         <div><p>{NOTICE}</p><button>Accept</button></div>"
    );
    let text = main_text(&page);
    assert!(text.ends_with("Closed today."), "{text}");
}

#[test]
fn a_page_about_cookies_keeps_its_text() {
    let lines = paragraphs(ENGLISH, 1..5);
    let content = wrap_each(&lines, "<p>#</p>");
    for page in [
        format!("<title>Oat cookies</title><div class=cookie-recipe>{content}</div>"),
        format!("<title>Baking</title><article class='post tag-cookies'>{content}</article>"),
    ] {
        assert_eq!(main_text(&page), lines.join("\n"));
    }
}

#[test]
fn the_label_of_an_advert_is_dropped() {
    for label in ["Advertisement", "- ANZEIGE -", "广告"] {
        assert_eq!(between_prose(&format!("<p>{label}</p>")), "");
    }
}

#[test]
fn text_for_wide_and_narrow_screens_is_kept_once() {
    let lines = paragraphs(ENGLISH, 20..22);
    let copy = wrap_each(&lines, "<p>#</p>");
    let markup = format!("<div class=wide>{copy}</div><div class=narrow>{copy}</div>");
    assert_eq!(between_prose(&markup), lines.join("\n"));
}

#[test]
fn a_refrain_and_a_quotation_are_not_copies() {
    let line = paragraphs(ENGLISH, 20..21).concat();
    for markup in ["<p>#</p><p>#</p>", "<p>#</p><blockquote>#</blockquote>"] {
        assert_eq!(between_prose(&markup.replace('#', &line)), format!("{line}\n{line}"));
    }
}
