"""Selectors and items, alone and in a page's record."""

import io
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import tagsift
import tagsift.warc

PAGE = b"<ul><li><b>Tea</b><a href=/t></a><li><b>Caf\xe9</b><i>4</i><a href=/c></a><a href=/d></a></ul>"
FIELDS = {"name": "b", "to": ["a::attr(href)"], "price": "i::html"}
EXPECTED_ITEMS = [
    {"name": "Tea", "to": ["/t"], "price": None},
    {"name": "Café", "to": ["/c", "/d"], "price": "<i>4</i>"},
]


def test_an_item_keeps_its_fields_together_and_in_order():
    actual = tagsift.Items("li", FIELDS).extract(PAGE, encoding="latin-1")
    assert actual == EXPECTED_ITEMS
    assert list(actual[0]) == list(FIELDS)
    assert tagsift.Items("li:has(i)", {}).extract(PAGE) == [{}]


def test_items_can_be_pickled_and_shared_between_threads():
    items = pickle.loads(pickle.dumps(tagsift.Items("li", FIELDS)))
    assert repr(items) == f"Items('li', {FIELDS})"
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(items.extract, [PAGE.decode("latin-1")] * 64)) == [EXPECTED_ITEMS] * 64


def test_an_old_items_pickle_still_loads():
    pickled = b"ctagsift\nItems\n(Vli\n(dVto\n(lVa::attr(href)\nastR."
    assert pickle.loads(pickled).extract(PAGE) == [{"to": item["to"]} for item in EXPECTED_ITEMS]


def test_first_stops_reading_once_every_selector_has_matched():
    page = PAGE.decode("latin-1") + f"<p title='{'x' * 200}'>"
    fields = tagsift.Selectors({"name": "b::text", "last": "li:has(i) > :last-child::attr(href)"})
    assert fields.extract(page, first=True, size_limit=100) == {"name": ["Tea"], "last": ["/d"]}
    assert tagsift.Items("li", FIELDS).extract(page, first=True, size_limit=100) == EXPECTED_ITEMS[:1]
    with pytest.raises(tagsift.SizeLimitError):
        fields.extract(page, size_limit=100)
    assert tagsift.Selectors({"a": "b", "b": "u"}).extract(PAGE, first=True) == {"a": ["Tea"], "b": []}


def test_skip_accepts_a_lookahead_selector():
    assert tagsift.text(PAGE, skip="li:last-child") == "Tea"


@pytest.mark.parametrize(
    ("item_selector", "fields", "error", "message"),
    [
        ("li", {"a": "b", "to": ["#1"]}, ValueError, "^to: .* digit"),
        ("li::text", {"a": "b"}, ValueError, "^in the selector .* no ending"),
        ("li", {"to": ["a", "b"]}, TypeError, "^to: .* a list of one"),
        ("li", {"to": []}, TypeError, "^to: "),
        ("li", {"to": None}, TypeError, "^to: "),
    ],
)
def test_an_invalid_selector_error_names_its_field(item_selector, fields, error, message):
    with pytest.raises(error, match=message):
        tagsift.Items(item_selector, fields)


def test_items_use_the_key_objects_that_they_were_given():
    class Key(str):
        pass

    keys = [Key("name"), "\ud800", "\ud801"]
    [item] = tagsift.Items("li", dict.fromkeys(keys, "b")).extract(PAGE, first=True)
    assert list(map(id, item)) == list(map(id, keys))


def test_every_way_to_read_a_page_adds_fields_and_items(warc_response):
    options = {"fields": {**FIELDS, "none": "u"}, "items": tagsift.Items("li", FIELDS), "hint": "latin1"}
    reader = tagsift.Reader(**options)
    for byte in PAGE:
        reader.feed(bytes([byte]))
    [archived] = tagsift.warc.pages(io.BytesIO(warc_response("a", PAGE)), threads=2, **options)
    expected = {"name": "Tea", "to": ["/t", "/c", "/d"], "price": "<i>4</i>", "none": None}
    for page in [tagsift.read(PAGE, **options), reader.finish(), archived]:
        for copy in [page, pickle.loads(pickle.dumps(page))]:
            assert list(copy.fields.items()) == list(expected.items())
            assert (copy.items, copy.text) == (EXPECTED_ITEMS, "Tea\nCafé4")
            assert list(copy.to_dict().items()) == list(json.loads(page.to_json()).items())


def test_fields_and_items_are_absent_unless_requested():
    page = tagsift.read(PAGE, fields=None, items=None)
    assert (page.fields, page.items) == (None, None)
    assert not {"fields", "items"} & page.to_dict().keys()
    page = tagsift.read(PAGE, fields={}, items=tagsift.Items("table", FIELDS))
    assert (page.to_dict()["fields"], page.to_dict()["items"]) == ({}, [])


def test_a_page_whose_fields_exceed_the_size_limit_is_truncated():
    page = tagsift.read("<p>word" * 1000, fields={"all": ["p"]}, text=False, size_limit=1000)
    assert page.truncated
    assert 0 < len(page.fields["all"]) < 1000


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"fields": {"a": "b", "to": ["#1"]}}, ValueError, "^to: .* digit"),
        ({"fields": {"to": ["a", "b"]}}, TypeError, "^to: .* a list of one"),
        ({"fields": "h1"}, TypeError, "^fields: .*Mapping"),
        ({"items": {"a": "b"}}, TypeError, "^items: .*Items"),
    ],
)
def test_invalid_fields_raise_before_an_archive_is_opened(options, error, message):
    with pytest.raises(error, match=message):
        tagsift.warc.pages("missing.warc", **options)
