"""Text, Markdown, links and CSS selectors from HTML, in one pass, with a browser's answers.

A body is a bytes-like object, or a `str`, which is decoded already. Every function takes these
keywords, which say how a page is read:

- `content_type`: the value of its Content-Type header.
- `encoding`: the label of the encoding to read it in, whatever it declares.
- `hint`, `fallback`: labels for a page that declares nothing; from its link, and of last resort.
- `detect`, `tld`: whether to guess such a page's encoding, and the top-level domain that helps to.
- `repair`: whether to overrule a label that the bytes show to be wrong.
- `xhtml`, `html4`, `scripting`: read it as XHTML, by the rules of HTML 4.0, or with scripts off.
- `size_limit`: the most bytes that one tag, match or record may take; 32 MiB by default.

`encoding` and `fallback` take Python's own spellings too, such as "latin-1".

The GIL is released while a page is read. What is passed over, such as an unknown label in a header,
is in `Page.notices`, or else is logged to "tagsift" at the level INFO.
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
    "encoding",
    "links",
    "markdown",
    "read",
    "text",
    "tokens",
    "transcode",
]
