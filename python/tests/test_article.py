"""An article's metadata, alone and as a part of a page."""

import io
import json
import pickle

import pytest

import tagsift
import tagsift.warc

URL = "https://example.com/news/loans"
PAGE = b"""<html lang=en_us><title>Loans are up | Town Library</title>
<meta property=og:site_name content="Town Library"><meta property=og:image content=/loans.png>
<h1>Loans are up</h1><p class=byline>By Ann Example and Bo Sample<p><time>March 5, 2024</time>"""
EXPECTED = {
    "headline": "Loans are up",
    "authors": ["Ann Example", "Bo Sample"],
    "published": "2024-03-05",
    "modified": None,
    "site": "Town Library",
    "description": None,
    "image": "https://example.com/loans.png",
    "language": "en-US",
}


def test_every_way_of_reading_gives_the_same_article(warc_response):
    reader = tagsift.Reader(url=URL, article=True)
    for at in range(len(PAGE)):
        reader.feed(PAGE[at : at + 1])
    [archived] = tagsift.warc.pages(io.BytesIO(warc_response("news/loans", PAGE)), article=True)
    pages = [tagsift.read(PAGE, url=URL, article=True), reader.finish(), archived]
    assert [tagsift.article(PAGE, url=URL), *(page.article for page in pages)] == [EXPECTED] * 4


def test_a_page_without_metadata_has_every_key():
    assert tagsift.article("") == dict.fromkeys(EXPECTED) | {"authors": []}


def test_a_page_stores_its_article_only_if_that_was_requested():
    page = tagsift.read(PAGE, url=URL, article=True)
    assert list(page.to_dict()["article"].items()) == list(json.loads(page.to_json())["article"].items())
    assert pickle.loads(pickle.dumps(page)).article == EXPECTED
    plain = tagsift.read(PAGE, url=URL)
    assert plain.article is None and plain.to_dict() | {"article": EXPECTED} == page.to_dict()
    assert "article" not in plain.to_dict()


def test_article_refuses_the_keywords_of_other_jobs():
    with pytest.raises(TypeError, match="main"):
        tagsift.article(PAGE, main=True)
