from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Literal, TypedDict, final, type_check_only

from typing_extensions import Buffer, Self, Unpack

__all__ = [
    "CutOffError",
    "Error",
    "Items",
    "Link",
    "MissingCharacterError",
    "Page",
    "Reader",
    "Record",
    "Selectors",
    "SizeLimitError",
    "UnsupportedEncodingError",
    "_Archive",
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

__version__: str

@type_check_only
class _Reading(TypedDict, total=False):
    content_type: str | bytes | None
    encoding: str | None
    hint: str | None
    fallback: str | None
    detect: bool
    tld: str | None
    repair: bool
    xhtml: bool
    html4: bool
    scripting: bool
    size_limit: int

@type_check_only
class _Text(_Reading, total=False):
    main: bool
    favor: Literal["precision", "recall"] | None
    visible: bool
    skip: str | None
    only: str | None

@type_check_only
class _Markdown(_Text, total=False):
    url: str | None
    urls: bool

@type_check_only
class _WithUrl(_Reading, total=False):
    url: str | None

@type_check_only
class _Links(_WithUrl, total=False):
    all_sources: bool

@type_check_only
class _Page(_Text, _Links, total=False):
    text: bool
    markdown: bool
    urls: bool
    links: bool
    metadata: bool
    article: bool
    fields: Mapping[str, str | Sequence[str]] | None
    items: Items | None

@type_check_only
class _ArchivedPage(_Page, total=False):
    headers: bool
    html: bool

@type_check_only
class _Article(TypedDict):
    headline: str | None
    authors: list[str]
    published: str | None
    modified: str | None
    site: str | None
    description: str | None
    image: str | None
    language: str | None

class Error(ValueError): ...
class SizeLimitError(Error): ...
class UnsupportedEncodingError(Error): ...
class MissingCharacterError(Error): ...
class CutOffError(EOFError): ...

@final
class Link:
    __hash__: ClassVar[None]  # type: ignore[assignment]
    @property
    def url(self) -> str: ...
    @property
    def element(self) -> str: ...
    @property
    def attribute(self) -> str: ...
    @property
    def text(self) -> str: ...
    @property
    def rel(self) -> str | None: ...
    @property
    def hreflang(self) -> str | None: ...
    @property
    def type(self) -> str | None: ...
    @property
    def charset(self) -> str | None: ...
    @property
    def resolved(self) -> bool: ...
    @property
    def noscript(self) -> bool: ...
    def to_dict(self) -> dict[str, Any]: ...

@final
class Page:
    __hash__: ClassVar[None]  # type: ignore[assignment]
    @property
    def url(self) -> str | None: ...
    @property
    def encoding(self) -> str: ...
    @property
    def title(self) -> str | None: ...
    @property
    def language(self) -> str | None: ...
    @property
    def canonical(self) -> str | None: ...
    @property
    def robots(self) -> list[str]: ...
    @property
    def metadata(self) -> dict[str, list[str]]: ...
    @property
    def json_ld(self) -> list[str]: ...
    @property
    def text(self) -> str: ...
    @property
    def links(self) -> list[Link]: ...
    @property
    def truncated(self) -> bool: ...
    @property
    def notices(self) -> list[str]: ...
    @property
    def fields(self) -> dict[str, Any] | None: ...
    @property
    def items(self) -> list[dict[str, Any]] | None: ...
    @property
    def article(self) -> _Article | None: ...
    @property
    def main_score(self) -> float | None: ...
    @property
    def record(self) -> Record | None: ...
    @property
    def headers(self) -> list[tuple[str, str]] | None: ...
    @property
    def html(self) -> str | None: ...
    def to_dict(self) -> dict[str, Any]: ...
    def to_json(self) -> str: ...

@final
class Record:
    __hash__: ClassVar[None]  # type: ignore[assignment]
    @property
    def id(self) -> str | None: ...
    @property
    def date(self) -> str | None: ...
    @property
    def uri(self) -> str | None: ...
    @property
    def offset(self) -> int: ...
    @property
    def truncated(self) -> bool: ...
    @property
    def digest(self) -> str | None: ...
    def to_dict(self) -> dict[str, Any]: ...

@final
class _Archive:
    def __new__(cls, max_size: int, threads: int, /, **options: Unpack[_ArchivedPage]) -> Self: ...
    def open(self, read: Callable[[int], Buffer]) -> None: ...
    def next(self) -> Page | str | tuple[str, str, str] | None: ...
    def close(self) -> None: ...

@final
class Reader:
    def __new__(cls, **options: Unpack[_Page]) -> Self: ...
    def feed(self, chunk: Buffer | str, /) -> None: ...
    def finish(self) -> Page: ...

@final
class Selectors:
    def __new__(cls, fields: Mapping[str, str], /) -> Self: ...
    def extract(
        self, body: Buffer | str, /, *, first: bool = False, **options: Unpack[_Reading]
    ) -> dict[str, list[str]]: ...

@final
class Items:
    def __new__(cls, each: str, fields: Mapping[str, str | Sequence[str]], /) -> Self: ...
    def extract(
        self, body: Buffer | str, /, *, first: bool = False, **options: Unpack[_Reading]
    ) -> list[dict[str, Any]]: ...

def read(body: Buffer | str, /, **options: Unpack[_Page]) -> Page: ...
def text(body: Buffer | str, /, **options: Unpack[_Text]) -> str: ...
def markdown(body: Buffer | str, /, **options: Unpack[_Markdown]) -> str: ...
def links(body: Buffer | str, /, **options: Unpack[_Links]) -> list[Link]: ...
def article(body: Buffer | str, /, **options: Unpack[_WithUrl]) -> _Article: ...
def tokens(body: Buffer | str, /, **options: Unpack[_Reading]) -> list[dict[str, Any]]: ...
def encoding(body: Buffer | str, /, **options: Unpack[_Reading]) -> str: ...
def transcode(
    body: Buffer | str, /, to: str, *, escape: bool = False, mark: bool = False, **options: Unpack[_Reading]
) -> bytes: ...
