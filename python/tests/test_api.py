import array
import codecs
import doctest
import importlib.metadata
import json
import logging
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import tagsift

PAGE = "<title>Le café</title><nav>Home</nav><h1>Tea</h1><a href=menu type=text/html>Our <b>menu</b></a>"


def test_the_readme_runs():
    outcome = doctest.testfile(str(Path(__file__).parents[1] / "README.md"), False, encoding="utf-8")
    assert outcome.attempted > 0 and outcome.failed == 0


def test_a_page_has_its_fields_and_a_plain_form():
    page = tagsift.read(PAGE.encode("latin1"), content_type=b"text/html", url="https://example.com/a/")
    assert (page.title, page.encoding, page.text) == ("Le café", "windows-1252", "Home\nTea\nOur menu")
    assert repr(page.links) == "[<Link url='https://example.com/a/menu' element='a' text='Our menu'>]"
    assert "title='Le café'" in repr(page)
    plain = json.loads(json.dumps(page.to_dict()))
    assert plain.pop("links") == [{key: getattr(page.links[0], key) for key in page.links[0].to_dict()}]
    assert plain == {key: getattr(page, key) for key in plain}
    assert page.record is None and "record" not in plain


def test_the_plain_form_and_the_json_have_the_same_keys_in_the_same_order():
    page = tagsift.read(f"<html lang=fr><meta name=robots content=none>{PAGE}<a href=a rel=b charset=c>")
    assert page.to_json() == json.dumps(page.to_dict(), ensure_ascii=False, separators=(",", ":"))


def test_the_version_is_that_of_the_package():
    assert tagsift.__version__ == importlib.metadata.version("tagsift")


@pytest.mark.parametrize(
    ("spelling", "text"),
    [
        *(
            (name, "é")
            for name in ["latin-1", "Latin_1", "u8", "utf_8_sig", "mac_roman", "iso8859_16", "1252"]
        ),
        *((name, "水") for name in ["euc_jp", "cp932", "cp949", "cp950", "big5hkscs", "iso2022_jp", "s_jis"]),
        *((name, "я") for name in ["koi8_r", "mac_cyrillic", "windows_1251", "utf_16_le", "UTF-16-BE"]),
        ("cp874", "ก"),
    ],
)
def test_pythons_own_spellings_of_an_encoding_are_taken(spelling, text):
    body = f"<p>{text}".encode(spelling)
    assert (
        tagsift.text(body, encoding=spelling) == tagsift.text(body, fallback=spelling, detect=False) == text
    )
    written = tagsift.transcode(f"<p>{text}", spelling)
    assert written.decode(spelling).endswith(f"<p>{text}")
    assert written.startswith(codecs.BOM_UTF8) == (spelling == "utf_8_sig")


def test_the_main_text_is_given_by_each_job_that_has_text(article):
    whole, main = tagsift.read(article.page), tagsift.read(article.page, main=True)
    assert whole.text != article.text and main.to_dict() == whole.to_dict() | {"text": article.text}
    assert tagsift.text(article.page, main=True) == article.text
    reader = tagsift.Reader(main=True)
    reader.feed(article.page[:500])
    reader.feed(article.page[500:])
    assert reader.finish() == main


def test_markdown_is_given_alone_and_in_a_record():
    page = b"<title>T</title><nav>Home</nav><h1>Caf\xe9</h1><p><a href=m><b>Menu</b></a><p hidden>Cake"
    assert tagsift.markdown(page, fallback="latin-1", detect=False, only="h1") == "# Café"
    options = {"url": "https://example.com/", "skip": "nav", "visible": True, "encoding": "latin-1"}
    markdown = "# Café\n\n[**Menu**](https://example.com/m)"
    assert tagsift.markdown(page, **options) == markdown
    record = tagsift.read(page, markdown=True, **options)
    assert record.to_dict() == tagsift.read(page, **options).to_dict() | {"text": markdown}
    with pytest.raises(tagsift.SizeLimitError):
        tagsift.markdown(page, size_limit=4)


def test_each_keyword_reaches_the_library():
    assert tagsift.text(PAGE, skip="nav, a", only="body") == "Tea"
    assert tagsift.text("a<p hidden>b", visible=True) == "a"
    assert tagsift.text(b"<meta charset=gbk>\xc3\xa9", repair=True) == "é"
    assert tagsift.text(b"<script/>a", xhtml=True) == "a"
    assert tagsift.text(b"<noscript>&euro 5", scripting=False, html4=True, hint=None) == "€ 5"
    assert tagsift.encoding(b"\xd1", hint="koi8-r") == "KOI8-R"
    assert tagsift.encoding(b"\xc3\xa9", detect=False, fallback="latin2") == "ISO-8859-2"
    assert tagsift.encoding(b"\xb0\xa1", tld="kr") == "EUC-KR"
    assert tagsift.read("word " * 100, size_limit=100).truncated
    assert [link.url for link in tagsift.links("<p data-src=a>", all_sources=True)] == ["a"]
    page = tagsift.read(PAGE, text=False, links=False, metadata=False)
    assert (page.text, page.links, page.title) == ("", [], None)


def test_tokens_and_transcoding():
    assert tagsift.tokens("<a b=c>&lt;")[1:] == [
        {
            "type": "start",
            "name": "a",
            "attributes": [["b", "c"]],
            "self_closing": False,
            "namespace": "html",
            "span": [0, 7],
        },
        {"type": "reference", "raw": "&lt;", "text": "<", "kind": "named", "span": [7, 11]},
    ]
    assert tagsift.transcode("é<script>é", "ascii", escape=True).endswith(b"&#xE9;<script>\\u00e9")


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("<meta charset=koi8-r>é", "é"),
        ("a\ud800b\udfff", "a\ufffdb\ufffd"),
        (bytearray(b"a"), "a"),
        (memoryview(b"a-b-c")[::2], "abc"),
        (array.array("B", b"a"), "a"),
    ],
)
def test_any_kind_of_body_is_read(body, text):
    reader = tagsift.Reader()
    reader.feed(body)
    assert tagsift.text(body) == reader.finish().text == text


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: tagsift.read(1), TypeError, "not int"),
        (lambda: tagsift.text("", url="https://example.com/"), TypeError, "'url'"),
        (lambda: tagsift.read("", visible="yes"), TypeError, "visible"),
        (lambda: tagsift.read("", size_limit=-1), ValueError, "size_limit"),
        (lambda: tagsift.read(b"", encoding="cp437"), ValueError, "cp437"),
        (lambda: tagsift.read("", url="nowhere"), ValueError, "nowhere"),
        (lambda: tagsift.text("", skip="a >"), ValueError, "skip: .* column 3"),
        (lambda: tagsift.Selectors({"last": "li:hover"}), ValueError, "last: .* not supported"),
        (lambda: tagsift.transcode("", "klingon"), ValueError, "klingon"),
        (lambda: tagsift.text("<long>", size_limit=4), tagsift.SizeLimitError, "4 bytes"),
        (lambda: tagsift.read(b"\xff\xfe\0\0"), tagsift.UnsupportedEncodingError, "UTF-32"),
        (lambda: tagsift.transcode("<script>é", "ascii"), tagsift.MissingCharacterError, "00E9"),
    ],
)
def test_an_exception_names_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_notice_is_kept_or_logged(caplog):
    body = "<meta charset=latin1>é".encode()
    assert "looks like UTF-8" in tagsift.read(body, repair=False).notices[0]
    with caplog.at_level(logging.INFO, "tagsift"):
        assert tagsift.text(body) == "Ã©"
    assert "looks like UTF-8" in caplog.text


def test_a_reader_takes_any_split_and_refuses_misuse():
    reader = tagsift.Reader(url="https://example.com/")
    for byte in PAGE.encode():
        reader.feed(bytes([byte]))
    with pytest.raises(TypeError, match="mixed"):
        reader.feed("text")
    assert reader.finish() == tagsift.read(PAGE, url="https://example.com/")
    for call in (lambda: reader.feed(b""), reader.finish):
        with pytest.raises(ValueError, match="finished"):
            call()


def test_threads_take_turns_at_one_reader():
    reader = tagsift.Reader()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(reader.feed, [b"<p>word" * 1000] * 100))
    assert reader.finish().text.split() == ["word"] * 100_000


def test_the_gil_is_released():
    # With so long an interval, this thread only runs again if the other gives the GIL up.
    body, order, interval = b"<p>word" * 5_000_000, [], sys.getswitchinterval()
    worker = threading.Thread(target=lambda: order.append(len(tagsift.text(body))))
    sys.setswitchinterval(1000)
    try:
        worker.start()
        order.append(0)
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert order[0] == 0 < order[1]


def test_pages_links_and_selectors_can_be_pickled():
    page, fields = tagsift.read(PAGE), tagsift.Selectors({"bold": "b::text", "whole": "a"})
    copies = pickle.loads(pickle.dumps([page, page.links[0], fields]))
    assert copies[:2] == [page, page.links[0]]
    assert copies[2].extract(PAGE) == {"bold": ["menu"], "whole": ["Our menu"]}
    assert repr(copies[2]) == "Selectors({'bold': 'b::text', 'whole': 'a'})"


def test_a_stored_pickle_still_opens():
    stored = b'c__builtin__\ngetattr\n(ctagsift\nPage\nV_from_json\ntR(V{"title":"T"}\ntR.'
    assert pickle.loads(stored).title == "T"


def test_what_a_release_pickled_opens_whole():
    stored = Path(__file__).parents[2] / "tests" / "stored"
    page, link, selectors = pickle.loads((stored / "ad82713.pickle").read_bytes())
    fields = json.loads((stored / "ad82713.json").read_bytes())
    links = fields.pop("links")
    for opened, expected in zip([page, *page.links, link], [fields, *links, links[1]], strict=True):
        assert {key: getattr(opened, key) for key in expected} == expected
    assert page.record is None and selectors.extract(PAGE) == {"to": ["menu"]}
