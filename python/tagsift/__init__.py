"""Text, Markdown, article metadata, links and CSS selectors from HTML, in one pass, parsed as a browser would.

A `body` argument is a bytes-like object or a `str`. A `str` is treated as already decoded. Every function
takes these keywords, which control how a page is read:

- `content_type`: the value of the page's Content-Type header.
- `encoding`: the label of the encoding to use, regardless of what the page declares.
- `hint`: the `charset` attribute of the link that led to the page, used if the page declares no encoding.
- `fallback`: the label of the encoding to use as a last resort.
- `detect`: whether to guess the encoding of a page that declares none.
- `tld`: the page's top-level domain, which improves that guess.
- `repair`: whether to override an encoding label that the bytes show to be wrong.
- `xhtml`, `html4`: whether to read the page as XHTML, or by the rules of HTML 4.0.
- `scripting`: whether to read `noscript` as a browser that runs scripts does; true by default.
- `size_limit`: the maximum size in bytes of one tag, match or `Page`; 32 MiB by default.

`encoding` and `fallback` also accept Python's codec names, such as "latin-1".

The GIL is released while a page is read. Input that is ignored, such as an unknown label in a header, causes
a notice. Notices are stored in `Page.notices`, and `tokens` returns them as tokens. Other calls log them to
the "tagsift" logger at level INFO.
"""

from tagsift._native import (
    Error,
    Items,
    Link,
    MissingCharacterError,
    Page,
    Reader,
    Selectors,
    SizeLimitError,
    UnsupportedEncodingError,
    __version__,
    article,
    encoding,
    links,
    markdown,
    read,
    text,
    tokens,
    transcode,
)

__all__ = [
    "Error",
    "Items",
    "Link",
    "MissingCharacterError",
    "Page",
    "Reader",
    "Selectors",
    "SizeLimitError",
    "UnsupportedEncodingError",
    "__version__",
    "article",
    "encoding",
    "links",
    "markdown",
    "read",
    "text",
    "tokens",
    "transcode",
]
