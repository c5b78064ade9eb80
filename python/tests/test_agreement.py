"""Compares the package's output with the CLI's, and its selector results with parsel's."""

import gzip
import json
import subprocess
from contextlib import suppress
from pathlib import Path

import parsel
import pytest

import tagsift
import tagsift.warc

ROOT = Path(__file__).parents[2]
WELL_FORMED = """<!DOCTYPE html><html lang="en"><head><title>Tea &amp; cake</title></head><body>
<div id="menu" class="a b">Today: <ul><li class="new"><a href="/tea?a=1&amp;b=2">Green <b>tea</b>, hot</a></li>
<li><a href="">Cake<!-- sold out -->s</a> <img src="cake.png" alt=""></li></ul> only.</div><p id="end"></p>
</body></html>"""
BASE_SELECTORS = [
    "title",
    "#menu",
    "li",
    "li.new > a",
    "div a",
    "ul ",
    "div *",
    "a >",
    "li + li ",
    "p",
    "b, img",
]


@pytest.mark.parametrize("pseudo_element", ["::text", "::attr(href)", "::attr(id)", "::attr(alt)"])
def test_pseudo_elements_match_parsel(pseudo_element):
    selectors = [
        ", ".join(selector + pseudo_element for selector in selector_list.split(","))
        for selector_list in ["", *BASE_SELECTORS]
    ]
    fields = {css: css for css in selectors}
    expected = {css: parsel.Selector(WELL_FORMED).css(css).getall() for css in selectors}
    assert tagsift.Selectors(fields).extract(WELL_FORMED) == expected
    assert any(expected.values())


def test_lookahead_selectors_match_parsel():
    selectors = [
        "li:contains('n tea')",
        "a:contains(Cakes)",
        "li:last-child a",
        "b:only-child",
        "li:has(img)",
    ]
    for css in (selector + " ::text" for selector in selectors):
        expected = parsel.Selector(WELL_FORMED).css(css).getall()
        assert tagsift.Selectors({"all": css}).extract(WELL_FORMED)["all"] == expected != []


@pytest.fixture(scope="module")
def run_cli():
    """Returns a function that runs the CLI. Reusing the Rust tests' binary avoids a second build."""
    build = ["cargo", "test", "--no-run", "--test", "suite", "--message-format=json"]
    messages = subprocess.run(build, cwd=ROOT, capture_output=True, check=True).stdout.splitlines()
    program = next(
        message["executable"]
        for message in map(json.loads, messages)
        if message.get("target", {}).get("kind") == ["bin"]
    )

    def run(*arguments, check=True):
        return subprocess.run([program, *arguments], capture_output=True, check=check).stdout

    return run


@pytest.mark.data
def test_real_pages_match_the_cli_output(data_dir, run_cli):
    rows = [
        json.loads(line) for line in gzip.decompress((data_dir / "sites.jsonl.gz").read_bytes()).splitlines()
    ]
    assert len(rows) == 206
    fields = tagsift.Selectors({"items": "ul > li"})
    for row in rows:
        file, header = data_dir / row["file"], row["content_type"]
        body, flags = file.read_bytes(), ["--content-type", header, file]
        page = tagsift.read(body, content_type=header, url=row["url"])
        assert {"file": str(file), **page.to_dict()} == json.loads(
            run_cli("page", "--base", row["url"], *flags)
        )
        text = tagsift.text(body, content_type=header, visible=True, skip="nav")
        assert text.rstrip("\n") == run_cli("text", "--visible", "--skip", "nav", *flags).decode().rstrip(
            "\n"
        )
        main = tagsift.text(body, content_type=header, main=True)
        assert main == json.loads(run_cli("page", "--main", *flags))["text"]
        markdown = tagsift.markdown(body, content_type=header, url=row["url"])
        assert markdown == run_cli("markdown", "--base", row["url"], *flags).decode().removesuffix("\n")
        matches = [json.loads(line)["text"] for line in run_cli("select", "ul > li", *flags).splitlines()]
        assert fields.extract(body, content_type=header)["items"] == matches
        single_chunk = ["--chunk-size", str(len(body) + 1)]
        tokens = [json.loads(line) for line in run_cli("tokens", *single_chunk, *flags).splitlines()]
        assert tagsift.tokens(body, content_type=header) == tokens


@pytest.mark.data
@pytest.mark.parametrize("threads", [1, 2])
def test_archives_match_the_cli_output(data_dir, run_cli, threads):
    folders = [data_dir / "corpus/warc", data_dir / "corpus/archives", ROOT / "tests/archives"]
    compared = 0
    for file in (file for folder in folders for file in folder.glob("*arc*")):
        pages = []
        with suppress(tagsift.warc.CutOffError, OSError):
            pages.extend(tagsift.warc.pages(file, threads=threads))
        lines = run_cli("warc", file, check=False).splitlines()
        assert [{"file": str(file), **page.to_dict()} for page in pages] == list(map(json.loads, lines)), file
        compared += len(pages)
    assert compared > 200
