import gzip
import io
import json
import os
import pickle
import random
import subprocess
import sys
from pathlib import Path

import fsspec
import pytest

import tagsift.warc

RANDOM_TEXT = random.Random(1).randbytes(2000).hex().encode()
ARCHIVES_DIR = Path(__file__).parents[2] / "tests/archives"


def url_paths(pages):
    return [page.url.removeprefix("https://example.com/") for page in pages]


@pytest.mark.parametrize("gzipped", [False, True])
def test_each_html_response_is_read_with_its_own_header(warc_response, tmp_path, gzipped):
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
    path.write_bytes(b"".join(warc_response(*record, gzipped=gzipped) for record in records))
    pages = tagsift.warc.pages(path)
    actual = list(pages)
    assert [page.text for page in actual] == ["я", "b", "abc", "d", "e"] and not pages.skipped
    assert actual[0].links[0].url == "https://example.com/b"


def test_main_option_keeps_only_the_main_text(warc_response, article):
    pages = tagsift.warc.pages(io.BytesIO(warc_response("a", article.page)), main=True)
    assert [page.text for page in pages] == [article.text]
    pages = tagsift.warc.pages(io.BytesIO(warc_response("a", article.page)), main=True, markdown=True)
    assert [page.text for page in pages] == ["# Loans\n\n" + article.text.replace("\n", "\n\n")]


def test_a_bad_record_is_skipped_counted_and_logged(warc_response, caplog):
    header_prefix = "Content-Type: text/html\r\nContent-Encoding: "
    bad_records = [
        ("not-gzip", b"\x1f\x8b\x08" + b"\xff" * 50, header_prefix + "gzip"),
        ("unknown-coding", b"\x1f\x9d\x90", header_prefix + "compress"),
        ("no-status", b"<p>", "Content-Type: text/html", "fine"),
        ("bomb", gzip.compress(b"a" * 1_000_000), header_prefix + "gzip"),
        ("long", b"a" * 10_001),
        ("korean", b"<p>", "Content-Type: text/html; charset=iso-2022-kr"),
    ]
    archive = b"".join(warc_response(*record) + warc_response("good", b"a") for record in bad_records)
    pages = tagsift.warc.pages(io.BytesIO(archive), max_size=10_000)
    assert url_paths(pages) == ["good"] * len(bad_records)
    assert pages.skipped == {"damaged": 3, "too large": 2, "refused encoding": 1}
    assert all(f"https://example.com/{record[0]}" in caplog.text for record in bad_records)


@pytest.mark.parametrize("record_index", [0, 1, 2])
@pytest.mark.parametrize("offset", [3, 12])
def test_other_records_are_read_when_a_gzip_member_is_corrupt(warc_response, record_index, offset):
    records = [bytearray(warc_response(name, RANDOM_TEXT, gzipped=True)) for name in "abc"]
    records[record_index][offset : offset + 8] = b"\xff" * 8
    pages = tagsift.warc.pages(io.BytesIO(b"".join(records)))
    assert url_paths(pages) == [name for name in "abc" if name != "abc"[record_index]]
    assert pages.skipped == {"damaged": 1}


@pytest.mark.parametrize(("gzipped", "cut_at"), [(False, 60), (False, 170), (False, 900), (True, 900)])
def test_a_truncated_archive_yields_its_pages_and_then_raises(warc_response, gzipped, cut_at):
    archive = (
        warc_response("a", RANDOM_TEXT, gzipped=gzipped)
        + warc_response("b", RANDOM_TEXT, gzipped=gzipped)[:cut_at]
    )
    pages = tagsift.warc.pages(io.BytesIO(archive))
    assert next(pages).url == "https://example.com/a"
    with pytest.raises(tagsift.warc.CutOffError, match="cut off"):
        next(pages)


def test_pages_are_streamed_from_an_unseekable_file(warc_response):
    class Pipe(io.BytesIO):
        def seekable(self):
            return False

    pipe = Pipe(warc_response("a", RANDOM_TEXT) * 1000)
    assert next(tagsift.warc.pages(pipe, links=False)).text == RANDOM_TEXT.decode()
    assert pipe.tell() < len(pipe.getvalue()) / 10


def test_any_object_with_a_binary_read_method_is_accepted(warc_response):
    class SizeIgnoringReader:
        """Returns each chunk whole, regardless of the requested size."""

        def __init__(self, *chunks):
            self.chunks = iter(chunks)

        def read(self, _):
            return next(self.chunks, b"")

    class UppercaseReader(io.BytesIO):
        def read(self, size):
            return super().read(size).upper()

    record = warc_response("a", RANDOM_TEXT)
    assert (
        len(list(tagsift.warc.pages(SizeIgnoringReader(record[:1], bytearray(record[1:]), record * 99))))
        == 100
    )
    assert next(tagsift.warc.pages(UppercaseReader(warc_response("a", b"tea")))).text == "TEA"
    with pytest.raises(TypeError, match="binary"):
        next(tagsift.warc.pages(io.StringIO("WARC/1.1")))


def test_an_open_file_is_read_even_if_it_has_a_path(warc_response, tmp_path):
    class FileWithPath(io.BytesIO):
        def __fspath__(self):
            return str(tmp_path / "crawl.warc")

    class PathWithRead:
        __fspath__ = FileWithPath.__fspath__
        read = open = None

    first, second = warc_response("a", b""), warc_response("b", b"")
    (tmp_path / "crawl.warc").write_bytes(first + second)
    assert url_paths(tagsift.warc.pages(FileWithPath(second))) == ["b"]
    assert url_paths(tagsift.warc.pages(PathWithRead())) == ["a", "b"]
    with fsspec.filesystem("file").open(str(tmp_path / "crawl.warc")) as file:
        file.seek(len(first))
        assert url_paths(tagsift.warc.pages(file)) == ["b"]


def test_a_page_is_yielded_while_the_pipe_is_still_open(warc_response):
    read_fd, write_fd = os.pipe()
    os.write(write_fd, warc_response("a", b"tea", gzipped=True))
    with open(read_fd, "rb") as pipe, open(write_fd, "wb"):
        assert next(tagsift.warc.pages(pipe)).text == "tea"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_read_error_propagates_unchanged_after_the_earlier_pages(warc_response, threads):
    class FailingReader(io.BytesIO):
        def read(self, size):
            if chunk := super().read(size):
                return chunk
            raise ConnectionResetError(104, "reset")

    pages = tagsift.warc.pages(
        FailingReader(warc_response("a", b"") + warc_response("b", RANDOM_TEXT)[:900]), threads=threads
    )
    assert next(pages).url == "https://example.com/a"
    with pytest.raises(ConnectionResetError, match="104"):
        next(pages)
    assert not pages.skipped


def test_a_truncated_gzip_file_object_raises_cut_off_error(warc_response):
    archive = (
        warc_response("a", RANDOM_TEXT, gzipped=True) + warc_response("b", RANDOM_TEXT, gzipped=True)[:900]
    )
    with gzip.open(io.BytesIO(archive)) as file:
        pages = tagsift.warc.pages(file)
        assert next(pages).url == "https://example.com/a"
        with pytest.raises(tagsift.warc.CutOffError, match="cut off"):
            next(pages)


def test_thread_count_does_not_change_pages_or_counts(warc_response):
    records = [warc_response(str(number), RANDOM_TEXT, gzipped=True) for number in range(600)]
    records[300:302] = [records[300][:99], warc_response("gone", b"", status="404 No", gzipped=True)]
    one_thread, three_threads = (
        tagsift.warc.pages(io.BytesIO(b"".join(records)), threads=count) for count in (1, 3)
    )
    assert list(one_thread) == list(three_threads)
    assert (
        (one_thread.skipped, one_thread.others)
        == (three_threads.skipped, three_threads.others)
        == ({"damaged": 1}, {"other status": 1})
    )


FORK_SCRIPT = """
import io, os, signal, sys
import tagsift.warc

archive = sys.stdin.buffer.read()
used, closed, dropped, unstarted = (tagsift.warc.pages(io.BytesIO(archive), threads=2) for _ in range(4))
for pages in used, closed, dropped:
    next(pages)
if os.fork() == 0:
    signal.alarm(60)
    try:
        list(used)
    except RuntimeError as error:
        print("forked" in str(error))
    closed.close()
    print(len(list(unstarted)))
    sys.exit()
print(os.wait()[1], len(list(used)))
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_threaded_reader_raises_in_a_forked_child_and_continues_in_the_parent(warc_response, tmp_path):
    archive = warc_response("a", RANDOM_TEXT, gzipped=True) * 3000
    command = [sys.executable, "-W", "ignore", "-c", FORK_SCRIPT]
    process = subprocess.run(
        command, input=archive, cwd=tmp_path, capture_output=True, timeout=120, check=False
    )
    assert (process.stdout.split(), process.stderr) == ([b"True", b"3000", b"0", b"2999"], b"")


def test_a_with_block_closes_the_iterator_but_not_the_callers_file(warc_response):
    file = io.BytesIO(warc_response("a", b"") * 2)
    with tagsift.warc.pages(file, threads=2) as pages:
        next(pages)
    assert list(pages) == [] and not file.closed


def test_the_record_is_included_in_to_dict_to_json_and_pickles():
    page = list(tagsift.warc.pages(ARCHIVES_DIR / "offsets.warc.gz"))[1]
    record = page.record
    assert (record.uri, record.offset, record.truncated) == ("HTTP://Library.test", 251, False)
    assert page.to_dict()["record"] == {key: getattr(record, key) for key in record.to_dict()}
    assert page.to_json() == json.dumps(page.to_dict(), separators=(",", ":"))
    copies = pickle.loads(pickle.dumps([page, record]))
    assert copies == [page, record] and copies[0].record == record


def test_headers_and_html_are_added_only_on_request(warc_response):
    archive = warc_response("a", b"<p>\xd1", "Content-Type: text/html; charset=koi8-r\r\nX-A: 1\r\nX-A: 2")
    [plain], [page] = (tagsift.warc.pages(io.BytesIO(archive), headers=on, html=on) for on in (False, True))
    assert (plain.headers, plain.html) == (None, None)
    assert page.headers == [("content-type", "text/html; charset=koi8-r"), ("x-a", "1"), ("x-a", "2")]
    assert page.html == "<p>я"
    assert list(page.to_dict()) == [*plain.to_dict(), "headers", "html"]
    assert page.to_dict() == json.loads(page.to_json())
    assert pickle.loads(pickle.dumps(page)) == page != plain


def test_the_record_has_the_payload_digest(warc_response):
    archive = warc_response("a", b"").replace(b"WARC-Type", b"WARC-Payload-Digest: sha1:P\r\nWARC-Type")
    [page] = tagsift.warc.pages(io.BytesIO(archive))
    assert page.record.digest == pickle.loads(pickle.dumps(page.record)).to_dict()["digest"] == "sha1:P"


def test_a_pickled_page_record_and_items_from_an_earlier_release_load_whole():
    stored_dir = ARCHIVES_DIR.parent / "stored"
    page, record, items = pickle.loads((stored_dir / "6fde28e.pickle").read_bytes())
    expected = json.loads((stored_dir / "6fde28e.json").read_bytes())
    expected["record"]["digest"] = None
    assert page.to_dict() == expected and record == page.record
    body, values = "<li><b>Tea</b><a href=/a></a><a href=/b></a>", [{"name": "Tea", "to": ["/a", "/b"]}]
    assert items.extract(body) == tagsift.read(body, items=items).items == values


@pytest.mark.parametrize(
    "line", (ARCHIVES_DIR / "expected.jsonl").read_text().splitlines(), ids=lambda line: line[10:30]
)
def test_each_kind_of_archive_that_crawlers_write_is_read(line):
    row, texts, failed = json.loads(line), [], False
    try:
        texts.extend(page.text for page in tagsift.warc.pages(ARCHIVES_DIR / row["file"]))
    except (tagsift.warc.CutOffError, OSError):
        failed = True
    assert failed == ("exit" in row)
    assert texts == [page.get("text", text) for page, text in zip(row["pages"], texts, strict=True)]


def test_a_bad_option_or_a_non_archive_file_is_an_error():
    with pytest.raises(ValueError, match="skip"):
        tagsift.warc.pages(io.BytesIO(), skip=">")
    with pytest.raises(ValueError, match="threads"):
        tagsift.warc.pages(io.BytesIO(), threads=0)
    for other in (b"<html>\n", gzip.compress(b"<html>\n")):
        with pytest.raises(OSError, match="WARC"):
            list(tagsift.warc.pages(io.BytesIO(other)))


@pytest.mark.data
def test_every_real_archive_is_read(data_dir):
    outcomes = {}
    for path in sorted((data_dir / "corpus/warc").iterdir()):
        pages = tagsift.warc.pages(path)
        try:
            actual = list(pages)
        except tagsift.warc.CutOffError:
            outcomes[path.name] = "cut off"
            continue
        assert not pages.skipped and any(page.text for page in actual), path.name
        outcomes[path.name] = len(actual)
    assert list(outcomes.values()) == [1, 1, "cut off", 29, 16, 1, 22, 1]
