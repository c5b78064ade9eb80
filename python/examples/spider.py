"""A Scrapy spider that reads each page of one site with tagsift.

scrapy runspider spider.py -a url=https://example.com/ -O pages.jsonl
"""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urldefrag, urlsplit

import scrapy
from scrapy.http import Response

import tagsift

FIELDS = tagsift.Selectors({"headings": "h1, h2", "images": "img::attr(src)"})


class SiteSpider(scrapy.Spider):
    name = "site"
    custom_settings = {"ROBOTSTXT_OBEY": True, "TELNETCONSOLE_ENABLED": False, "CLOSESPIDER_PAGECOUNT": 100}  # noqa: RUF012

    def __init__(self, url: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.start_urls = [url]
        self.allowed_domains = [urlsplit(url).hostname or ""]

    def parse(self, response: Response, **_: Any) -> Iterator[dict[str, Any] | scrapy.Request]:
        content_type = b",".join(response.headers.getlist("Content-Type"))
        if content_type.split(b";")[0].strip().lower() not in (b"text/html", b"application/xhtml+xml"):
            return
        # The raw body, so that tagsift works out the encoding and repairs a wrong label.
        page = tagsift.read(response.body, content_type=content_type, url=response.url)
        if not {"noindex", "none"} & set(page.robots):
            fields = FIELDS.extract(response.body, content_type=content_type, encoding=page.encoding)
            yield {"url": page.url, "title": page.title, "text": page.text, **fields}
        if not {"nofollow", "none"} & set(page.robots):
            for link in page.links:
                if (link.element, link.attribute) == ("a", "href") and link.url.startswith(
                    ("http:", "https:")
                ):
                    yield scrapy.Request(urldefrag(link.url).url)
