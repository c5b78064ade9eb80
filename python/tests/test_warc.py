import gzip
import io
import random

import pytest

import tagsift.warc

WORDS = random.Random(1).randbytes(2000).hex().encode()


def names(pages):
    return [page.url.removeprefix("https://example.com/") for page in pages]


@pytest.mark.parametrize("zipped", [False, True])
def test_each_html_response_is_read_with_its_own_header(response, tmp_path, zipped):
    chunked = b"2\r\nab\r\n1\r\nc\r\n0\r\n\r\n"
    records = [
        ("a", b"<a href=b>\xd1", "Content-Type: text/plain\r\nContent-Type: TEXT/html; charset=koi8-r"),
        ("gone", b"<p>", "Content-Type: text/html", "404 Not Found"),
        ("image", b"<p>", "Content-Type: image/png"),
        ("xhtml", b"<script/>b", "Content-Type: application/xhtml+xml"),
        ("chunked", chunked, "Content-Type: text/html\r\nTransfer-Encoding: chunked"),
        ("gzip", gzip.compress(b"d"), "Content-Type: text/html\r\nContent-Encoding: gzip"),
        ("stale", b"<p>e", "Content-Type: text/html\r\nContent-Encoding: gzip"),
    ]
    path = tmp_path / "crawl.warc"
    path.write_bytes(b"".join(response(*record, zipped=zipped) for record in records))
    pages = tagsift.warc.pages(path)
    read = list(pages)
    assert [page.text for page in read] == ["я", "b", "abc", "d", "e"] and not pages.skipped
    assert read[0].links[0].url == "https://example.com/b"


def test_a_bad_record_is_skipped_counted_and_logged(response, caplog):
    coded = "Content-Type: text/html\r\nContent-Encoding: "
    bad = [
        ("not-gzip", b"\x1f\x8b\x08" + b"\xff" * 50, coded + "gzip"),
        ("unknown-coding", b"\x1f\x9d\x90", coded + "compress"),
        ("no-status", b"<p>", "Content-Type: text/html", "fine"),
        ("bomb", gzip.compress(b"a" * 1_000_000), coded + "gzip"),
        ("long", b"a" * 10_001),
        ("korean", b"<p>", "Content-Type: text/html; charset=iso-2022-kr"),
    ]
    archive = b"".join(response(*record) + response("good", b"a") for record in bad)
    pages = tagsift.warc.pages(io.BytesIO(archive), max_size=10_000)
    assert names(pages) == ["good"] * len(bad)
    assert pages.skipped == {"damaged": 3, "too large": 2, "refused encoding": 1}
    assert all(f"https://example.com/{record[0]}" in caplog.text for record in bad)


@pytest.mark.parametrize("which", [0, 1, 2])
@pytest.mark.parametrize("place", [3, 12])
def test_the_rest_is_read_after_damage_to_the_archive_itself(response, which, place):
    records = [bytearray(response(name, WORDS, zipped=True)) for name in "abc"]
    records[which][place : place + 8] = b"\xff" * 8
    pages = tagsift.warc.pages(io.BytesIO(b"".join(records)))
    assert names(pages) == [name for name in "abc" if name != "abc"[which]]
    assert pages.skipped == {"damaged": 1}


@pytest.mark.parametrize(("zipped", "kept"), [(False, 60), (False, 170), (False, 900), (True, 900)])
def test_an_archive_that_is_cut_off_gives_its_pages_and_then_says_so(response, zipped, kept):
    archive = response("a", WORDS, zipped=zipped) + response("b", WORDS, zipped=zipped)[:kept]
    pages = tagsift.warc.pages(io.BytesIO(archive))
    assert next(pages).url == "https://example.com/a"
    with pytest.raises(tagsift.warc.CutOffError, match="cut off"):
        next(pages)


def test_it_streams_from_a_file_that_cannot_seek(response):
    class Pipe(io.BytesIO):
        def seekable(self):
            return False

    pipe = Pipe(response("a", WORDS) * 1000)
    assert next(tagsift.warc.pages(pipe, links=False)).text == WORDS.decode()
    assert pipe.tell() < len(pipe.getvalue()) / 10


def test_a_bad_option_or_a_file_of_another_kind_is_an_error():
    with pytest.raises(ValueError, match="skip"):
        tagsift.warc.pages(io.BytesIO(), skip=">")
    for other in (b"<html>\n", gzip.compress(b"<html>\n")):
        with pytest.raises(OSError, match="WARC"):
            list(tagsift.warc.pages(io.BytesIO(other)))


@pytest.mark.data
def test_every_real_archive_is_read(data):
    outcomes = {}
    for path in sorted((data / "corpus/warc").iterdir()):
        pages = tagsift.warc.pages(path)
        try:
            read = list(pages)
        except tagsift.warc.CutOffError:
            outcomes[path.name] = "cut off"
            continue
        assert not pages.skipped and any(page.text for page in read), path.name
        outcomes[path.name] = len(read)
    assert list(outcomes.values()) == [1, 1, "cut off", 29, 16, 1, 22, 1]
