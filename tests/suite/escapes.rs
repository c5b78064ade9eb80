//! Transcoding with escapes in scripts, styles and comments, where references are not decoded.

use std::{
    io::Write,
    process::{Command, Stdio},
};

use tagsift::Transcoder;

use crate::support::{properties::transcode, record::utf8};

/// Transcodes `tag` and `content` to ASCII with escapes, and returns the output after `tag`.
fn escaped(tag: &str, content: &str) -> String {
    let transcoder = Transcoder::new(utf8(), "ascii").unwrap().escape_missing(true);
    let (out, result) = transcode(format!("{tag}{content}").as_bytes(), transcoder, &[1]);
    result.unwrap();
    String::from_utf8(out).unwrap().split_once(tag).unwrap().1.to_owned()
}

#[test]
fn each_language_gets_its_own_escape() {
    for (tag, content, expected) in [
        ("<script>", r"é😀\é\\é", r"\u00e9\ud83d\ude00\u00e9\\\u00e9"),
        ("<script type=' Application/LD+JSON; a=b'>", "é", r"\u00e9"),
        ("<script type=module>", "\\\u{2028}", "\\\n"),
        ("<script type=text/template>", "é", "&#xE9;"),
        ("<script language=VBScript>", "é", "&#xE9;"),
        ("<style>", r"→a\é b", r"\2192 a\E9  b"),
        ("<p>", "<!--é-->", "<!--&#xE9;-->"),
    ] {
        assert_eq!(escaped(tag, content), expected);
    }
}

#[test]
fn fallback_content_uses_references_without_escape_missing() {
    for name in ["noscript", "iframe", "noembed", "noframes"] {
        let page = format!("<{name}><a href=/é>");
        let transcoder = Transcoder::new(utf8(), "ascii").unwrap().mark_missing(true);
        assert!(transcode(page.as_bytes(), transcoder, &[1]).0.ends_with(b"<a href=/&#xE9;>"));
    }
}

fn run_in_node(script: &str) -> String {
    let mut node =
        Command::new("node").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("Node.js");
    node.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = node.wait_with_output().unwrap();
    assert!(output.status.success(), "{script}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Node.js"]
fn escaping_preserves_the_meaning_of_scripts() {
    let script = r#"const café = { ключ: "水😀" }; // naïve
        const all = [café, café.ключ, 'é\é\\é\\\é\😀', `é${1}\é`, "a\LSb", "aLSb",
            /^[à-ü]\é+$/.test("èéé"), /^.😀$/u.test("😀😀"), "éa1".replace(/é/, "→")];
        console.log(JSON.stringify(all));"#
        .replace("LS", "\u{2028}");
    let printed = run_in_node(&script);
    assert!(printed.contains("水😀") && printed.contains("true,true"));
    assert_eq!(run_in_node(&escaped("<script>", &script)), printed);

    let json = r#"{"clé": ["水😀", "\\é", "\"é\u00e9"]}"#;
    let parse = |json: &str| serde_json::from_str::<serde_json::Value>(json).unwrap();
    assert_eq!(parse(&escaped("<script type=application/json>", json)), parse(json));
}
