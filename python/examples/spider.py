"""A Scrapy spider that reads each page of one site with tagsift.

scrapy runspider spider.py -a url=https://example.com/ -O pages.jsonl
"""

import re
from collections.abc import AsyncIterator, Iterator
from typing import Any
from urllib.parse import urldefrag, urlsplit

import scrapy
from scrapy.http import Response

import tagsift

FIELDS = tagsift.Selectors({"headings": "h1, h2", "images": "img::attr(src)"})
MEDIA_TYPE = re.compile(rb"(?:^|,)\s*([\w.+-]+/[\w.+-]+)")
# Rules that follow a robot's name, as in "googlebot: noindex", apply only to that robot.
OTHER_ROBOT_RULES = re.compile(r"(?:^|,)\s*(?!max-|unavailable_after)[\w-]+\s*:.*")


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
        self.allowed_domains = [urlsplit(url).hostname or ""]

    async def start(self) -> AsyncIterator[scrapy.Request]:
        # Scrapy does not remember `start_urls` as seen, so a link back would fetch the page again.
        yield scrapy.Request(self.url)

    def parse(self, response: Response, **_: Any) -> Iterator[dict[str, Any] | scrapy.Request]:
        content_type = b",".join(response.headers.getlist("Content-Type"))
        # If the headers name several media types, the last one applies.
        if MEDIA_TYPE.findall(content_type.lower())[-1:] not in ([b"text/html"], [b"application/xhtml+xml"]):
            return
        # Pass the raw bytes, so that tagsift determines the encoding and repairs a wrong label.
        page = tagsift.read(response.body, content_type=content_type, url=response.url)
        robots = set(page.robots)
        for header in response.headers.getlist("X-Robots-Tag"):
            robots.update(re.split(r"[,;\s]+", OTHER_ROBOT_RULES.sub("", header.decode("latin-1").lower())))
        if not {"noindex", "none"} & robots:
            fields = FIELDS.extract(response.body, content_type=content_type, encoding=page.encoding)
            yield {"url": page.url, "title": page.title, "text": page.text, **fields}
        if not {"nofollow", "none"} & robots:
            for link in filter(should_follow, page.links):
                try:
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
