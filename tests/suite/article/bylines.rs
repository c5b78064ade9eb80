//! The parser of bylines.

use tagsift::internals::article::names_in;

use super::{decomposed, read, story};

#[test]
fn a_byline_gives_each_name_without_a_prefix_or_a_job_title() {
    for (byline, names) in [
        ("By Ann Example", "Ann Example"),
        ("By Ann Example, Bo Sample and Cy Test", "Ann Example; Bo Sample; Cy Test"),
        ("Written by Ann Example & Bo Sample on March 5, 2024", "Ann Example; Bo Sample"),
        ("By Ann Example, Senior Political Correspondent", "Ann Example"),
        ("By Ann Example, Editor, and Bo Sample, Staff Writer", "Ann Example; Bo Sample"),
        ("Staff Writer Ann Example", "Ann Example"),
        ("By Ann Example, PhD | 5 min read", "Ann Example"),
        ("By Bo Sample, Jr.", "Bo Sample Jr."),
        ("5 March 2024 by Ann B. Example", "Ann B. Example"),
        ("Author: Ann Example Updated 5 March", "Ann Example"),
        ("Von Anna von Beispiel und Bo Muster", "Anna von Beispiel; Bo Muster"),
        ("Par Anne d'Exemple, correspondante", "Anne d'Exemple"),
        ("Por Ana de la Muestra y Bo Ejemplo", "Ana de la Muestra; Bo Ejemplo"),
        ("Автор: Анна Примерова", "Анна Примерова"),
        ("作者：张三、李四 来源：新闻", "张三; 李四"),
        ("홍길동 기자", "홍길동"),
        ("By ann_example", "ann_example"),
        ("Photo by Ann Example", ""),
        ("By {{author}}", ""),
        ("", ""),
    ] {
        assert_eq!(names_in(byline)[0].join("; "), names, "{byline}");
    }
}

#[test]
fn a_byline_with_decomposed_accents_is_read_and_keeps_its_spelling() {
    for byline in ["<p>Écrit par Hélène Exemple", "<p>Par Hélène Exemple, publié le 5 février 2024"]
    {
        let article = read(&story("", &decomposed(byline)));
        assert_eq!(article.authors, [decomposed("Hélène Exemple")], "{byline}");
    }
}

#[test]
fn a_declared_author_can_be_any_name_but_not_a_url_or_a_placeholder() {
    for (value, names) in [
        ("Example, Ann B.; Sample, Bo", "Ann B. Example; Bo Sample"),
        ("Ann Example, Bo Sample", "Ann Example; Bo Sample"),
        ("By Ann Example", "Ann Example"),
        ("Di Example", "Di Example"),
        ("Example & Sons", "Example & Sons"),
        ("ann example", "ann example"),
        ("https://example.com/ann", ""),
        ("ann@example.com", ""),
        ("undefined", ""),
    ] {
        assert_eq!(names_in(value)[1].join("; "), names, "{value}");
    }
}

#[test]
fn a_huge_byline_has_no_names() {
    assert_eq!(names_in(&format!("By {}", "Ann Example, ".repeat(1000))), [[""; 0]; 2]);
}
