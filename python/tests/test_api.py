import array
import codecs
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


def test_page_attributes_match_to_dict():
    page = tagsift.read(PAGE.encode("latin1"), content_type=b"text/html", url="https://example.com/a/")
    assert (page.title, page.encoding, page.text) == ("Le café", "windows-1252", "Home\nTea\nOur menu")
    assert repr(page.links) == "[<Link url='https://example.com/a/menu' element='a' text='Our menu'>]"
    assert "title='Le café'" in repr(page)
    page_dict = json.loads(json.dumps(page.to_dict()))
    assert page_dict.pop("links") == [{key: getattr(page.links[0], key) for key in page.links[0].to_dict()}]
    assert page_dict == {key: getattr(page, key) for key in page_dict}
    assert page.record is None and "record" not in page_dict


def test_to_dict_and_to_json_have_the_same_keys_in_the_same_order():
    page = tagsift.read(f"<html lang=fr><meta name=robots content=none>{PAGE}<a href=a rel=b charset=c>")
    assert page.to_json() == json.dumps(page.to_dict(), ensure_ascii=False, separators=(",", ":"))


def test_version_matches_the_package_metadata():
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
def test_python_codec_names_are_accepted(spelling, text):
    body = f"<p>{text}".encode(spelling)
    assert (
        tagsift.text(body, encoding=spelling) == tagsift.text(body, fallback=spelling, detect=False) == text
    )
    transcoded = tagsift.transcode(f"<p>{text}", spelling)
    assert transcoded.decode(spelling).endswith(f"<p>{text}")
    assert transcoded.startswith(codecs.BOM_UTF8) == (spelling == "utf_8_sig")


def test_main_option_works_in_read_text_and_reader(article):
    full, main = tagsift.read(article.page), tagsift.read(article.page, main=True)
    assert full.text != article.text
    assert main.to_dict() == full.to_dict() | {"text": article.text, "main_score": main.main_score}
    assert tagsift.text(article.page, main=True) == article.text
    reader = tagsift.Reader(main=True)
    reader.feed(article.page[:500])
    reader.feed(article.page[500:])
    assert reader.finish() == main


def test_main_score_comes_with_the_main_option_and_survives_pickling(article):
    page = tagsift.read(article.page, main=True)
    assert tagsift.read("<a href=/>Home</a>", main=True).main_score < page.main_score <= 1
    assert pickle.loads(pickle.dumps(page)).main_score == page.main_score
    assert tagsift.read(article.page).main_score is None


def test_favor_moves_the_amount_of_main_content(article):
    story = "".join(f"<p>{line}" for line in article.text.split("\n"))
    page = (
        f"<title>Loans are up</title><div><h1>Loans are up</h1><p>By Ann Example{story}"
        "<div>Photograph: the town's archive</div><div>Filed under <a href=/b>Books</a></div></div>"
    )
    precise, full = (tagsift.text(page, main=True, favor=favor) for favor in ("precision", "recall"))
    assert set(precise.split("\n")) < set(full.split("\n"))
    assert tagsift.read(page, main=True, favor="recall").text == full
    assert tagsift.text(page, main=True, favor=None) == tagsift.text(page, main=True)
    with pytest.raises(ValueError, match="favor"):
        tagsift.text(page, main=True, favor="speed")


def test_markdown_is_returned_by_markdown_and_by_read():
    page = b"<title>T</title><nav>Home</nav><h1>Caf\xe9</h1><p><a href=m><b>Menu</b></a><p hidden>Cake"
    assert tagsift.markdown(page, fallback="latin-1", detect=False, only="h1") == "# Café"
    options = {"url": "https://example.com/", "skip": "nav", "visible": True, "encoding": "latin-1"}
    markdown = "# Café\n\n[**Menu**](https://example.com/m)"
    assert tagsift.markdown(page, **options) == markdown
    markdown_page = tagsift.read(page, markdown=True, **options)
    assert markdown_page.to_dict() == tagsift.read(page, **options).to_dict() | {"text": markdown}
    with pytest.raises(tagsift.SizeLimitError):
        tagsift.markdown(page, size_limit=4)


def test_markdown_can_be_written_without_urls():
    page = b"<a href=/m>Our <b>menu</b></a> <img src=/t.jpg>"
    assert tagsift.markdown(page, urls=False) == "Our **menu**"
    record = tagsift.read(page, markdown=True, urls=False)
    assert (record.text, len(record.links)) == ("Our **menu**", 2)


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
def test_body_can_be_a_str_or_any_buffer(body, text):
    reader = tagsift.Reader()
    reader.feed(body)
    assert tagsift.text(body) == reader.finish().text == text


@pytest.mark.parametrize(
    ("call", "error", "message"),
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
def test_an_exception_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_notices_are_stored_on_the_page_or_logged(caplog):
    body = "<meta charset=latin1>é".encode()
    assert "looks like UTF-8" in tagsift.read(body, repair=False).notices[0]
    with caplog.at_level(logging.INFO, "tagsift"):
        assert tagsift.text(body) == "Ã©"
    assert "looks like UTF-8" in caplog.text


@pytest.mark.parametrize("job", [tagsift.text, tagsift.markdown])
def test_main_content_is_repaired_by_default(job):
    body = "<meta charset=latin1>é".encode()
    assert [job(body, main=True), job(body, main=True, repair=False), job(body)] == ["é", "Ã©", "Ã©"]


def test_reader_accepts_single_byte_chunks_and_rejects_misuse():
    reader = tagsift.Reader(url="https://example.com/")
    for byte in PAGE.encode():
        reader.feed(bytes([byte]))
    with pytest.raises(TypeError, match="mixed"):
        reader.feed("text")
    assert reader.finish() == tagsift.read(PAGE, url="https://example.com/")
    for call in (lambda: reader.feed(b""), reader.finish):
        with pytest.raises(ValueError, match="finished"):
            call()


def test_reader_can_be_fed_from_several_threads():
    reader = tagsift.Reader()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(reader.feed, [b"<p>word" * 1000] * 100))
    assert reader.finish().text.split() == ["word"] * 100_000


def test_the_gil_is_released():
    # The switch interval is so long that the main thread only resumes early if the worker releases the GIL.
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


def test_an_old_page_pickle_still_loads():
    pickled = b'c__builtin__\ngetattr\n(ctagsift\nPage\nV_from_json\ntR(V{"title":"T"}\ntR.'
    assert pickle.loads(pickled).title == "T"


def test_a_pickle_from_an_earlier_release_loads_with_all_fields():
    stored_dir = Path(__file__).parents[2] / "tests" / "stored"
    page, link, selectors = pickle.loads((stored_dir / "ad82713.pickle").read_bytes())
    fields = json.loads((stored_dir / "ad82713.json").read_bytes())
    links = fields.pop("links")
    for loaded, expected in zip([page, *page.links, link], [fields, *links, links[1]], strict=True):
        assert {key: getattr(loaded, key) for key in expected} == expected
    assert page.record is None and selectors.extract(PAGE) == {"to": ["menu"]}
