"""A Scrapy spider that reads each page of one site with tagsift.

scrapy runspider spider.py -a url=https://example.com/ -O pages.jsonl
"""

import re
from collections.abc import AsyncIterator, Iterator
from typing import Any
from urllib.parse import urldefrag, urlsplit

import scrapy
from scrapy.downloadermiddlewares.offsite import OffsiteMiddleware
from scrapy.http import Response
from w3lib.url import canonicalize_url

import tagsift

FIELDS = {"headings": ["h1, h2"], "images": ["img::attr(src)"]}
MEDIA_TYPE = re.compile(rb"(?:^|,)\s*([\w.+-]+/[\w.+-]+)")
# Rules that follow a robot's name, as in "googlebot: noindex", apply only to that robot.
OTHER_ROBOT_RULES = re.compile(r"(?:^|,)\s*(?!max-|unavailable_after)[\w-]+\s*:.*")
# The value in "max-image-preview: none" is not a rule of its own.
RULE_VALUE = re.compile(r"\s*:\s*[^,;\s]*")

Result = dict[str, Any] | scrapy.Request


class SiteSpider(scrapy.Spider):
    name = "site"
    custom_settings = {  # noqa: RUF012
        "ROBOTSTXT_OBEY": True,
        "TELNETCONSOLE_ENABLED": False,
        "REMOTE_CONTROL_ENABLED": False,
        "CLOSESPIDER_PAGECOUNT": 100,
    }

    def __init__(self, url: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.url = url
        # The start address and its redirects. Scrapy does not record them as seen.
        self.start_chain: set[str] = set()

    async def start(self) -> AsyncIterator[scrapy.Request]:
        # A site that sets a cookie can redirect to the same address, which Scrapy would drop as a duplicate.
        yield scrapy.Request(self.url, self.parse_start, dont_filter=True)

    def parse_start(self, response: Response, **_: Any) -> Iterator[Result]:
        # Only now is the site's host known. An earlier limit would also block that host's robots.txt.
        self.allowed_domains = [urlsplit(url).hostname or "" for url in (self.url, response.url)]
        # Before version 2.18, Scrapy reads `allowed_domains` only when the spider opens.
        if offsite := self.crawler.get_downloader_middleware(OffsiteMiddleware):
            offsite.spider_opened(self)
        self.start_chain = set(map(canonicalize_url, [*response.meta.get("redirect_urls", []), response.url]))
        yield from self.read_page(response)

    def parse(self, response: Response, **_: Any) -> Iterator[Result]:
        if canonicalize_url(response.url) not in self.start_chain:
            yield from self.read_page(response)

    def read_page(self, response: Response) -> Iterator[Result]:
        content_type = b",".join(response.headers.getlist("Content-Type"))
        # If the headers name several media types, the last one applies.
        if MEDIA_TYPE.findall(content_type.lower())[-1:] not in ([b"text/html"], [b"application/xhtml+xml"]):
            return
        # Pass the raw bytes, so that tagsift determines the encoding and repairs a wrong label.
        page = tagsift.read(response.body, content_type=content_type, url=response.url, fields=FIELDS)
        robots = set(page.robots)
        for header in response.headers.getlist("X-Robots-Tag"):
            rules = OTHER_ROBOT_RULES.sub("", header.decode("latin-1").lower())
            robots.update(re.split(r"[,;\s]+", RULE_VALUE.sub("", rules)))
        if not {"noindex", "none"} & robots:
            yield {"url": page.url, "title": page.title, "text": page.text, **(page.fields or {})}
        if not {"nofollow", "none"} & robots:
            for link in filter(should_follow, page.links):
                try:
                    if canonicalize_url(link.url) not in self.start_chain:
                        yield scrapy.Request(urldefrag(link.url).url)
                except ValueError as error:
                    self.logger.info("Scrapy refuses %r: %s", link.url, error)


def should_follow(link: tagsift.Link) -> bool:
    return (
        (link.element, link.attribute) == ("a", "href")
        and link.resolved
        and link.url.startswith(("http:", "https:"))
        and "nofollow" not in re.split(r"[,\s]+", (link.rel or "").lower())
    )
