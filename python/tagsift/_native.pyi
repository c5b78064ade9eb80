from collections.abc import Mapping
from typing import Any, ClassVar, TypedDict, final, type_check_only

from typing_extensions import Buffer, Self, Unpack

__all__ = [
    "Error",
    "Link",
    "MissingCharacterError",
    "Page",
    "Reader",
    "Selectors",
    "SizeLimitError",
    "UnsupportedEncodingError",
    "encoding",
    "links",
    "read",
    "text",
    "tokens",
    "transcode",
]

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
    visible: bool
    skip: str | None
    only: str | None

@type_check_only
class _Links(_Reading, total=False):
    url: str | None
    all_sources: bool

@type_check_only
class _Page(_Text, _Links, total=False):
    text: bool
    links: bool
    metadata: bool

class Error(ValueError): ...
class SizeLimitError(Error): ...
class UnsupportedEncodingError(Error): ...
class MissingCharacterError(Error): ...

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
    def to_dict(self) -> dict[str, Any]: ...

@final
class Reader:
    def __new__(cls, **options: Unpack[_Page]) -> Self: ...
    def feed(self, chunk: Buffer | str, /) -> None: ...
    def finish(self) -> Page: ...

@final
class Selectors:
    def __new__(cls, fields: Mapping[str, str], /) -> Self: ...
    def extract(self, body: Buffer | str, /, **options: Unpack[_Reading]) -> dict[str, list[str]]: ...

def read(body: Buffer | str, /, **options: Unpack[_Page]) -> Page: ...
def text(body: Buffer | str, /, **options: Unpack[_Text]) -> str: ...
def links(body: Buffer | str, /, **options: Unpack[_Links]) -> list[Link]: ...
def tokens(body: Buffer | str, /, **options: Unpack[_Reading]) -> list[dict[str, Any]]: ...
def encoding(body: Buffer | str, /, **options: Unpack[_Reading]) -> str: ...
def transcode(
    body: Buffer | str, /, to: str, *, escape: bool = False, mark: bool = False, **options: Unpack[_Reading]
) -> bytes: ...
