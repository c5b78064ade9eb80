import gzip
import io
import json
import os
import pickle
import random
from pathlib import Path

import pytest

import tagsift.warc

WORDS = random.Random(1).randbytes(2000).hex().encode()
ARCHIVES = Path(__file__).parents[2] / "tests/archives"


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


def test_only_the_main_text_is_kept_if_that_is_asked_for(response, article):
    pages = tagsift.warc.pages(io.BytesIO(response("a", article.page)), main=True)
    assert [page.text for page in pages] == [article.text]
    pages = tagsift.warc.pages(io.BytesIO(response("a", article.page)), main=True, markdown=True)
    assert [page.text for page in pages] == [article.text.replace("\n", "\n\n")]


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


def test_any_object_with_read_will_do(response):
    class Careless:
        """It gives each piece whole, whatever it is asked for."""

        def __init__(self, *pieces):
            self.pieces = iter(pieces)

        def read(self, _):
            return next(self.pieces, b"")

    class Shouting(io.BytesIO):
        def read(self, size):
            return super().read(size).upper()

    record = response("a", WORDS)
    assert len(list(tagsift.warc.pages(Careless(record[:1], bytearray(record[1:]), record * 99)))) == 100
    assert next(tagsift.warc.pages(Shouting(response("a", b"tea")))).text == "TEA"
    with pytest.raises(TypeError, match="binary"):
        next(tagsift.warc.pages(io.StringIO("WARC/1.1")))


def test_a_page_comes_from_a_pipe_that_is_still_open(response):
    reading, writing = os.pipe()
    os.write(writing, response("a", b"tea", zipped=True))
    with open(reading, "rb") as pipe, open(writing, "wb"):
        assert next(tagsift.warc.pages(pipe)).text == "tea"


@pytest.mark.parametrize("threads", [1, 2])
def test_an_error_of_the_file_comes_unchanged_after_the_pages_before_it(response, threads):
    class Failing(io.BytesIO):
        def read(self, size):
            if chunk := super().read(size):
                return chunk
            raise ConnectionResetError(104, "reset")

    pages = tagsift.warc.pages(Failing(response("a", b"") + response("b", WORDS)[:900]), threads=threads)
    assert next(pages).url == "https://example.com/a"
    with pytest.raises(ConnectionResetError, match="104"):
        next(pages)
    assert not pages.skipped


def test_a_file_that_decompresses_is_cut_off_as_any_other(response):
    archive = response("a", WORDS, zipped=True) + response("b", WORDS, zipped=True)[:900]
    with gzip.open(io.BytesIO(archive)) as file:
        pages = tagsift.warc.pages(file)
        assert next(pages).url == "https://example.com/a"
        with pytest.raises(tagsift.warc.CutOffError, match="cut off"):
            next(pages)


def test_threads_give_the_same_pages_and_counts(response):
    records = [response(str(number), WORDS, zipped=True) for number in range(600)]
    records[300:302] = [records[300][:99], response("gone", b"", status="404 No", zipped=True)]
    one, three = (tagsift.warc.pages(io.BytesIO(b"".join(records)), threads=count) for count in (1, 3))
    assert list(one) == list(three)
    assert (one.skipped, one.others) == (three.skipped, three.others) == ({"damaged": 1}, {"other status": 1})


def test_a_with_block_ends_it_and_leaves_the_callers_file_open(response):
    file = io.BytesIO(response("a", b"") * 2)
    with tagsift.warc.pages(file, threads=2) as pages:
        next(pages)
    assert list(pages) == [] and not file.closed


def test_a_page_has_its_record_in_every_form():
    page = list(tagsift.warc.pages(ARCHIVES / "offsets.warc.gz"))[1]
    record = page.record
    assert (record.uri, record.offset, record.truncated) == ("HTTP://Library.test", 251, False)
    assert page.to_dict()["record"] == {key: getattr(record, key) for key in record.to_dict()}
    assert page.to_json() == json.dumps(page.to_dict(), separators=(",", ":"))
    copies = pickle.loads(pickle.dumps([page, record]))
    assert copies == [page, record] and copies[0].record == record


@pytest.mark.parametrize(
    "line", (ARCHIVES / "expected.jsonl").read_text().splitlines(), ids=lambda it: it[10:30]
)
def test_each_kind_of_archive_that_crawlers_write_is_read(line):
    row, texts, failed = json.loads(line), [], False
    try:
        texts.extend(page.text for page in tagsift.warc.pages(ARCHIVES / row["file"]))
    except (tagsift.warc.CutOffError, OSError):
        failed = True
    assert failed == ("exit" in row)
    assert texts == [page.get("text", text) for page, text in zip(row["pages"], texts, strict=True)]


def test_a_bad_option_or_a_file_of_another_kind_is_an_error():
    with pytest.raises(ValueError, match="skip"):
        tagsift.warc.pages(io.BytesIO(), skip=">")
    with pytest.raises(ValueError, match="threads"):
        tagsift.warc.pages(io.BytesIO(), threads=0)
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
