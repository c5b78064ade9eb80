//! The `tagsift` command.

#[cfg(unix)]
mod folder;
mod keys;
#[cfg(unix)]
mod signals;
mod warc;

use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, Command, Stdio},
};

use serde_json::Value;

use crate::support::archive::{http, response};

const SAMPLE: &str = "examples/pages/library.koi8-r.html";

fn spawn(arguments: &str, stdout: Stdio) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tagsift"));
    command.args(arguments.split_whitespace()).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(stdout).stderr(Stdio::piped()).spawn().unwrap()
}

/// Writes `input` to the command and waits for it. Returns the exit status, stdout and stderr.
fn finish(mut child: Child, input: &[u8]) -> (i32, String, String) {
    // The write may fail, because the command can exit before it reads its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    (output.status.code().unwrap(), text(&output.stdout), text(&output.stderr))
}

fn run(arguments: &str, input: impl AsRef<[u8]>) -> (i32, String, String) {
    finish(spawn(arguments, Stdio::piped()), input.as_ref())
}

fn output(arguments: &str, input: impl AsRef<[u8]>) -> String {
    let (status, output, stderr) = run(arguments, input);
    assert_eq!((status, &*stderr), (0, ""), "{arguments}");
    output
}

#[test]
fn tokens_prints_one_json_object_per_line() {
    let expected = r#"{"type":"notice","message":"unknown encoding label \"None\" in the Content-Type header"}
{"type":"doctype","name":"html","public_id":null,"system_id":null,"force_quirks":false,"span":[0,15]}
{"type":"start","name":"a","attributes":[["b","&"],["c",""]],"self_closing":false,"namespace":"html","span":[15,28]}
{"type":"text","text":"Tea","kind":"data","span":[28,31]}
{"type":"reference","raw":"&lt;","text":"<","kind":"named","span":[31,35]}
{"type":"end","name":"a","span":[35,39]}
{"type":"comment","text":"n","span":[39,47]}
{"type":"instruction","target":"p","data":"d","span":[47,53]}
{"type":"encoding","encoding":"windows-1252","source":"fallback","restart":false}
"#;
    assert_eq!(
        output(
            "tokens --content-type text/html;charset=None -",
            "<!DOCTYPE html><a b=&amp; c>Tea&lt;</a><!--n--><?p d>"
        ),
        expected
    );
}

#[test]
fn each_command_reads_the_sample() {
    assert_eq!(
        output(&format!("encoding {SAMPLE}"), ""),
        "{\"type\":\"encoding\",\"encoding\":\"KOI8-R\",\"source\":\"meta\",\"restart\":false}\n"
    );
    assert_eq!(
        output(&format!("text --chunk-size 1 {SAMPLE}"), ""),
        "Городская библиотека\nЧай & книги: каталог\n"
    );
    assert!(
        output(&format!("transcode --to utf-8 {SAMPLE}"), "")
            .contains("библиотека</title>\n<meta charset=\"UTF-8\">")
    );
    assert_eq!(
        output(&format!("links --base https://example.com/ {SAMPLE}"), ""),
        "{\"url\":\"https://example.com/%D0%BF%D0%BE%D0%B8%D1%81%D0%BA?%D4%C5%CD%C1=%CD%CF%D2%C5\",\"element\":\"a\",\
         \"attribute\":\"href\",\"resolved\":true,\"rel\":null,\"charset\":null,\"noscript\":false,\"span\":[132,161]}\n"
    );
}

#[test]
fn select_prints_objects_or_bare_values() {
    let page = "<nav><a href=/menu>Our <b>menu</b></a></nav>";
    assert_eq!(
        output("select nav>a", page),
        "{\"name\":\"a\",\"attributes\":[[\"href\",\"/menu\"]],\"text\":\"Our menu\"}\n"
    );
    assert_eq!(output("select a::attr(href),b::text -", page), "/menu\nmenu\n");
    let (status, _, stderr) = run("select li:hover", page);
    assert!(status == 2 && stderr.contains("column 3: `:hover`"), "{stderr}");
}

#[test]
fn select_prints_an_object_for_each_item() {
    let page = "<li><b>Tea</b><li><i>4</i><a href=/c></a><a href=/d rel=x></a>";
    assert_eq!(
        output("select li --list to=a::attr(href) --field \"n\"=b --field x=>[rel=x]::html", page),
        r#"{"\"n\"":"Tea","x":null,"to":[]}
{"\"n\"":null,"x":"<a href=\"/d\" rel=\"x\"></a>","to":["/c","/d"]}
"#
    );
    for (arguments, part) in [
        ("li --field b", "expected a name"),
        ("li --field a[rel=x]", "expected a name"),
        ("li --field n=b --list n=i", "\"n\" is given twice"),
        ("li --field n=b --list to=a:hover", "to: in the selector \"a:hover\""),
        ("li::text --field n=b", "an item is an element"),
    ] {
        let (status, _, stderr) = run(&format!("select {arguments}"), page);
        assert!(status == 2 && stderr.contains(part), "{stderr}");
    }
}

#[test]
fn select_keeps_control_characters_in_markup_when_output_is_not_a_terminal() {
    assert_eq!(output("select p::html,p::text", "<p>\u{1}"), "<p>\u{1}</p>\n[U+0001]\n");
}

#[test]
fn select_first_exits_before_the_end_of_input() {
    for (arguments, expected) in [
        ("b::text", "Tea\n"),
        ("li:has(b)::inner-html", "<b>Tea</b>\n"),
        ("li --field name=b", "{\"name\":\"Tea\"}\n"),
    ] {
        let mut child = spawn(&format!("select --first {arguments}"), Stdio::piped());
        let mut input = child.stdin.take().unwrap();
        input.write_all(b"<!DOCTYPE html><ul><li><b>Tea</b><li><b>Cake</b><li>").unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stdout), (Some(0), expected.as_bytes()));
    }
}

#[test]
fn page_prints_a_line_per_file_and_continues_after_a_failure() {
    let (status, output, stderr) =
        run(&format!("page --no-links - missing.html {SAMPLE}"), "<title>a</title>b");
    let lines: Vec<_> = output.lines().collect();
    assert_eq!(
        lines[0],
        r#"{"file":"-","url":null,"encoding":"windows-1252","title":"a","language":null,"canonical":null,"robots":[],"metadata":{},"json_ld":[],"text":"b","links":[],"truncated":false,"notices":[]}"#
    );
    assert!(lines.len() == 2 && lines[1].contains("Городская библиотека"));
    assert!(
        status == 1 && stderr.contains("missing.html") && stderr.contains("1 of 3 files failed")
    );
}

#[test]
fn text_and_links_accept_filter_flags() {
    let page = "<nav>a</nav><main>b<p hidden>c<aside data-src=/d>e</aside><i>f";
    assert_eq!(output("text --visible --only main --skip aside --skip i", page), "b\n");
    assert_eq!(output("text --visible", "a\x1Fb"), "a\x1Fb\n");
    assert!(output("page --only aside --all", page).contains(r#""text":"e","links":[{"url":"/d""#));
    assert!(output("links", page).is_empty() && output("links --all", page).contains("/d"));
}

#[test]
fn markdown_page_and_warc_write_the_same_markdown() {
    let page = include_str!("../../../examples/pages/article.html");
    let markdown = output("markdown --main --base https://example.com/", page);
    assert!(markdown.starts_with("# The reading room") && markdown.ends_with("without one.\n"));
    assert!(markdown.contains("[map collection](https://example.com/maps)"));
    let flags = "--main --markdown --base https://example.com/";
    let archive = response("a", &http("", page.as_bytes()));
    for line in [output(&format!("page {flags}"), page), run(&format!("warc {flags}"), archive).1] {
        assert_eq!(serde_json::from_str::<Value>(&line).unwrap()["text"], markdown.trim_end());
    }
    // The control character is not replaced with `[U+001B]`, because `[U+001B](a)` is a link.
    assert_eq!(output("markdown", "\x1B(a)"), "\x1B(a)\n");
    assert_eq!(run("page --markdown --no-text", "").0, 2);
}

#[test]
fn no_urls_changes_the_markdown_but_not_the_links() {
    let page = "<a href=/m>Our <b>menu</b></a> <img src=/t.jpg alt=Tea><a href=/empty></a>";
    assert_eq!(output("markdown --no-urls", page), "Our **menu**\n");
    let (flags, archive) = ("--markdown --no-urls", response("a", &http("", page.as_bytes())));
    for line in [output(&format!("page {flags}"), page), run(&format!("warc {flags}"), archive).1] {
        let record = serde_json::from_str::<Value>(&line).unwrap();
        assert_eq!(record["text"], "Our **menu**");
        assert_eq!(record["links"].as_array().unwrap().len(), 3);
    }
    assert_eq!(run("page --no-urls", "").0, 2);
}

#[test]
fn text_page_and_warc_extract_the_same_main_content() {
    let page = include_bytes!("../../../examples/pages/article.html");
    let text = output("text --main", page);
    assert!(text.contains("opened again on Monday") && !text.contains("Sport"), "{text}");
    let archive = response("a", &http("", page));
    for line in [output("page --main", page), run("warc --main", archive).1] {
        assert_eq!(serde_json::from_str::<Value>(&line).unwrap()["text"], text.trim_end());
    }
}

#[test]
fn a_record_of_the_main_content_has_a_score() {
    let page = include_bytes!("../../../examples/pages/article.html");
    let score = |line: &str| serde_json::from_str::<Value>(line).unwrap()["main_score"].as_f64();
    let archived = run("warc --main", response("a", &http("", page))).1;
    assert!(score(&archived).is_some_and(|score| (0.5..=1.0).contains(&score)), "{archived}");
    assert_eq!(score(&output("page --main", page)), score(&archived));
    assert!(!output("page", page).contains("main_score"));
}

#[test]
fn favor_moves_the_amount_of_main_content() {
    let page = &crate::main_text::short_story();
    let length = |favor| output(&format!("text --main --favor {favor}"), page).len();
    assert!(length("precision") < length("recall"));
    for arguments in ["text --favor recall", "text --main --favor speed"] {
        assert_eq!(run(arguments, page).0, 2, "{arguments}");
    }
}

#[test]
fn each_flag_reaches_the_tokenizer() {
    let cases: [(&str, &[u8], &str); 9] = [
        ("--repair", b"<meta charset=gbk>\xC3\xA9", "é\n"),
        ("--xhtml", b"<script/>a", "a\n"),
        ("--encoding koi8-r", b"<meta charset=big5>\xD1", "я\n"),
        ("--hint koi8-r", b"\xD1", "я\n"),
        ("--no-detect --fallback koi8-r", b"\xC3\xA9", "ц╘\n"),
        ("--tld KR", b"\xB0\xA1", "가\n"),
        ("--tld cn", b"\xB0\xA1", "啊\n"),
        ("--html4", b"&euro 5", "€ 5\n"),
        ("--no-scripting", b"<noscript>a</noscript>", "a\n"),
    ];
    for (flags, page, expected) in cases {
        assert_eq!(output(&format!("text {flags}"), page), expected);
    }
}

#[test]
fn a_page_reads_the_same_however_it_was_saved() {
    let page = "<title>Café</title>\n<p>Crème brûlée, déjà\nservie<pre>a\nb</pre>";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let legacy = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let (with_bom, declared) =
        (format!("\u{FEFF}{page}"), format!("<META CHARSET=ISO-8859-1>{page}"));
    for saved in [
        page.into(),
        with_bom.clone().into(),
        format!("\u{FEFF}{declared}").into(),
        utf16(&with_bom, u16::to_le_bytes),
        utf16(&with_bom, u16::to_be_bytes),
        utf16(&declared, u16::to_le_bytes),
        legacy(page),
        legacy(&declared),
        page.replace('\n', "\r\n").into(),
        page.replace('\n', "\r").into(),
        page.replace("title>", "TITLE>").replace("pre>", "Pre>").into(),
    ] {
        assert_eq!(output("text", saved), "Café\nCrème brûlée, déjà servie\na\nb\n");
    }
}

#[test]
fn control_characters_are_escaped_in_the_output() {
    let page = "<a href='\x1B\u{9B}' rel='\x7F'>\x1B[2J\u{9B}\x7F&#7;<meta charset='\x1B'>";
    for command in ["tokens", "text", "links", "encoding", "page", "select *", "select ::text"] {
        let (status, output, stderr) = run(command, page);
        assert_eq!(status, 0);
        assert!(
            !(output + &stderr)
                .contains(|character: char| character.is_control() && character != '\n'),
            "{command}"
        );
    }
}

#[test]
fn json_has_no_character_at_which_a_reader_may_split_lines() {
    let page = "<a href=/ rel='’\u{2028}\u{2029}\u{85}'>’\u{2028}\u{2029}\u{85}</a>";
    for command in ["tokens", "links", "page", "select a", "select a --field a=:scope"] {
        let json = output(&format!("{command} --encoding utf-8"), page);
        assert!(json.contains(r"’\u2028\u2029\u0085"), "{json}");
        assert!(!json.contains(['\u{2028}', '\u{2029}', '\u{85}']), "{json}");
    }
}

#[test]
fn possibly_wrong_output_comes_with_a_warning() {
    let late = [&b"\xE9"[..], &b"<br>".repeat(20_000), b"<meta charset=koi8-r>"].concat();
    let cases: [(&str, &[u8], &str); 4] = [
        ("text --to ascii", "水é".as_bytes(), "marks: 2"),
        ("text --encoding utf-8", b"\xFF", "not valid UTF-8, read as U+FFFD: 1"),
        ("transcode --to ascii --mark", "<!--é-->".as_bytes(), "U+00E9 in the comment at offset 4"),
        ("links", &late, "run again with --encoding KOI8-R"),
    ];
    for (arguments, page, expected) in cases {
        let (status, _, stderr) = run(arguments, page);
        assert!(status == 0 && stderr.contains(expected), "{arguments}: {stderr}");
    }
}

#[test]
fn each_failure_reports_its_cause_and_exit_status() {
    let cases: [(&str, &[u8], i32, &str); 15] = [
        ("text", b"WARC/1.1\r\nWARC-Type: response", 1, "WARC archive"),
        ("tokens missing.html", b"", 1, "cannot read \"missing.html\""),
        ("text src", b"", 1, "cannot read \"src\""),
        ("tokens", b"\x1F\x8B\x08\0", 1, "gzip"),
        ("text --chunk-size 1", b"\x89PNG\r\n\x1A\n", 1, "PNG image"),
        ("links", b"\xFF\xD8\xFF\xE0", 1, "JPEG image"),
        ("encoding", b"\xFF\xFE\0\0", 1, "UTF-32LE"),
        ("tokens --size-limit 4", b"<long>", 1, "size limit of 4 bytes"),
        ("transcode --to ascii", "<script>é".as_bytes(), 1, "U+00E9 in the script at offset 8"),
        ("tokens --encoding latin-1", b"", 2, "latin-1"),
        ("transcode --to utf-1", b"", 2, "utf-1"),
        ("text --to klingon", b"", 2, "klingon"),
        ("links --base nowhere", b"", 2, "nowhere"),
        ("tokens --chunk-size 0", b"", 2, "--chunk-size"),
        ("", b"", 2, "Usage"),
    ];
    for (arguments, page, expected, cause) in cases {
        let (status, _, stderr) = run(arguments, page);
        assert!(status == expected && stderr.contains(cause), "{arguments}: {status}: {stderr}");
    }
}

#[test]
fn output_before_a_failure_is_still_printed() {
    let (status, output, _) = run("text --size-limit 8", "before<a href=too-long>");
    assert_eq!((status, &*output), (1, "before\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn buffered_input_is_processed_after_a_connection_reset() {
    use std::os::{fd::OwnedFd, unix::net::UnixStream};
    for (arguments, expected) in [
        ("text", "Café"),
        ("text --chunk-size 99", "Café"),
        ("links", "/x"),
        ("select p", "Café"),
        ("transcode --to ascii", "Caf&#xE9;"),
    ] {
        let (mut server, mut client) = UnixStream::pair().unwrap();
        server.write_all("<p>Café<a href=/x>".as_bytes()).unwrap();
        // Closing a socket that has unread input resets the connection.
        client.write_all(b"unread").unwrap();
        drop(server);
        let mut command = Command::new(env!("CARGO_BIN_EXE_tagsift"));
        let output =
            command.args(arguments.split(' ')).stdin(OwnedFd::from(client)).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains(expected), "{arguments}");
        assert!(
            String::from_utf8_lossy(&output.stderr).contains("reset") && !output.status.success()
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for command in
        ["tokens", "encoding", "text", "links", "transcode --to utf-8", "select p", "page"]
    {
        let full = std::fs::File::create("/dev/full").unwrap();
        let (status, _, stderr) = finish(spawn(&format!("{command} {SAMPLE}"), full.into()), b"");
        assert!(status == 1 && stderr.contains("cannot write"), "{command}: {stderr}");
    }
}

#[test]
fn the_command_exits_quietly_on_a_closed_pipe() {
    let mut child = spawn("tokens", Stdio::piped());
    drop(child.stdout.take());
    assert_eq!(finish(child, &b"<p>".repeat(100_000)), (0, String::new(), String::new()));
}

#[test]
fn output_does_not_wait_for_the_end_of_input() {
    for (command, expected) in [("tokens", "\"meta\""), ("encoding", "\"Big5\"")] {
        let mut child = spawn(command, Stdio::piped());
        child.stdin.as_mut().unwrap().write_all(b"<meta charset=big5>").unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.contains(expected), "{line}");
        assert_eq!(finish(child, b"").0, 0);
    }
}

#[test]
fn page_and_warc_add_fields_or_items_to_each_record() {
    let page = "<h1>Menu</h1><li><a href=/t>Tea</a><li>Cake";
    let archive = response("a", &http("", page.as_bytes()));
    for (flags, expected) in [
        (
            "--list all=li --field name=h1",
            r#""notices":[],"fields":{"name":"Menu","all":["Tea","Cake"]}"#,
        ),
        ("--each li --field to=a::attr(href)", r#""notices":[],"items":[{"to":"/t"},{"to":null}]"#),
    ] {
        assert!(output(&format!("page {flags}"), page).ends_with(&format!("{expected}}}\n")));
        let (status, line, _) = run(&format!("warc {flags}"), &archive);
        assert!(status == 0 && line.contains(&format!(r#"{expected},"record":"#)), "{line}");
    }
}

#[test]
fn a_bad_field_is_a_usage_error_before_any_file_is_opened() {
    for (flags, message) in [
        ("--field name=h1:hover", "name: in the selector"),
        ("--each li::text --list a=b", "in the selector \"li::text\""),
        ("--field a=b --list a=i", "is given twice"),
        ("--field h1", "expected a name"),
        ("--each li", "--field"),
    ] {
        for command in ["page", "warc"] {
            let (status, output, stderr) = run(&format!("{command} {flags} missing"), "");
            assert!(status == 2 && output.is_empty() && stderr.contains(message), "{stderr}");
            assert!(!stderr.contains("cannot read"), "{stderr}");
        }
    }
}

#[test]
fn main_content_is_repaired_unless_no_repair_is_given() {
    for command in ["text", "markdown"] {
        let command = format!("{command} --main --content-type text/html;charset=iso-8859-1");
        assert_eq!(output(&command, "<p>Le café"), "Le café\n");
        assert_eq!(run(&format!("{command} --no-repair"), "<p>Le café").1, "Le cafÃ©\n");
    }
}

#[test]
fn each_help_has_an_example() {
    for command in [
        "",
        "tokens",
        "encoding",
        "text",
        "markdown",
        "links",
        "transcode",
        "select",
        "page",
        "warc",
    ] {
        assert!(
            output(&format!("{command} --help"), "")
                .contains(&format!("Example:\n  tagsift {command}"))
        );
    }
}

#[test]
fn article_adds_one_key_to_page_and_to_warc() {
    let page = "<h1>Loans are up</h1><p>By Ann Example, 5 March 2024";
    let article = r#","article":{"headline":"Loans are up","authors":["Ann Example"],"published":"2024-03-05","modified":null,"site":null,"description":null,"image":null,"language":null}"#;
    for (command, input) in
        [("page", page.into()), ("warc", response("a", &http("", page.as_bytes())))]
    {
        let with_article = run(&format!("{command} --article -"), &input).1;
        assert!(with_article.contains(article), "{with_article}");
        assert_eq!(with_article.replace(article, ""), run(&format!("{command} -"), &input).1);
    }
}
