"""The package gives what the command gives, and selectors' endings what parsel gives."""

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
SUBJECTS = ["title", "#menu", "li", "li.new > a", "div a", "ul ", "div *", "a >", "li + li ", "p", "b, img"]


@pytest.mark.parametrize("ending", ["::text", "::attr(href)", "::attr(id)", "::attr(alt)"])
def test_endings_give_what_parsel_gives(ending):
    lists = [", ".join(subject + ending for subject in subjects.split(",")) for subjects in ["", *SUBJECTS]]
    fields = {css: css for css in lists}
    theirs = {css: parsel.Selector(WELL_FORMED).css(css).getall() for css in lists}
    assert tagsift.Selectors(fields).extract(WELL_FORMED) == theirs
    assert any(theirs.values())


def test_looking_ahead_gives_what_parsel_gives():
    lists = ["li:contains('n tea')", "a:contains(Cakes)", "li:last-child a", "b:only-child", "li:has(img)"]
    for css in (subject + " ::text" for subject in lists):
        theirs = parsel.Selector(WELL_FORMED).css(css).getall()
        assert tagsift.Selectors({"all": css}).extract(WELL_FORMED)["all"] == theirs != []


@pytest.fixture(scope="module")
def command():
    """The command as the Rust tests build it, which spares a second build."""
    build = ["cargo", "test", "--no-run", "--test", "suite", "--message-format=json"]
    messages = subprocess.run(build, cwd=ROOT, capture_output=True, check=True).stdout.splitlines()
    program = next(
        it["executable"] for it in map(json.loads, messages) if it.get("target", {}).get("kind") == ["bin"]
    )

    def run(*arguments, check=True):
        return subprocess.run([program, *arguments], capture_output=True, check=check).stdout

    return run


@pytest.mark.data
def test_real_pages_give_what_the_command_gives(data, command):
    rows = [json.loads(line) for line in gzip.decompress((data / "sites.jsonl.gz").read_bytes()).splitlines()]
    assert len(rows) == 206
    fields = tagsift.Selectors({"items": "ul > li"})
    for row in rows:
        file, header = data / row["file"], row["content_type"]
        body, flags = file.read_bytes(), ["--content-type", header, file]
        page = tagsift.read(body, content_type=header, url=row["url"])
        assert {"file": str(file), **page.to_dict()} == json.loads(
            command("page", "--base", row["url"], *flags)
        )
        text = tagsift.text(body, content_type=header, visible=True, skip="nav")
        assert text.rstrip("\n") == command("text", "--visible", "--skip", "nav", *flags).decode().rstrip(
            "\n"
        )
        main = tagsift.text(body, content_type=header, main=True)
        assert main == json.loads(command("page", "--main", "--no-repair", *flags))["text"]
        markdown = tagsift.markdown(body, content_type=header, url=row["url"])
        assert markdown == command("markdown", "--base", row["url"], *flags).decode().removesuffix("\n")
        matches = [json.loads(line)["text"] for line in command("select", "ul > li", *flags).splitlines()]
        assert fields.extract(body, content_type=header)["items"] == matches
        whole = ["--chunk-size", str(len(body) + 1)]
        tokens = [json.loads(line) for line in command("tokens", *whole, *flags).splitlines()]
        assert tagsift.tokens(body, content_type=header) == tokens


@pytest.mark.data
@pytest.mark.parametrize("threads", [1, 2])
def test_archives_give_what_the_command_gives(data, command, threads):
    folders = [data / "corpus/warc", data / "corpus/archives", ROOT / "tests/archives"]
    compared = 0
    for file in (file for folder in folders for file in folder.glob("*arc*")):
        pages = []
        with suppress(tagsift.warc.CutOffError, OSError):
            pages.extend(tagsift.warc.pages(file, threads=threads))
        lines = command("warc", file, check=False).splitlines()
        assert [{"file": str(file), **page.to_dict()} for page in pages] == list(map(json.loads, lines)), file
        compared += len(pages)
    assert compared > 200
