"""Where a catalogue or a snapshot is: at a path, or at an http or https address."""

import re
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from ..errors import InputError
from .integers import quoted

if TYPE_CHECKING:
    _SystemPath = Path
else:
    # Python 3.11 cannot subclass `Path` itself.
    _SystemPath = type(Path())

# One slash is what `Path` leaves of the two.
_SCHEME = re.compile(r"\s*(https?):[/\\]+", re.IGNORECASE)
_OTHER_SCHEME = re.compile(r"[a-z][a-z0-9+]+://", re.IGNORECASE)

Bar = Callable[[str], AbstractContextManager[Callable[[int, int], None]]]


class Address(_SystemPath):
    """A snapshot on the web. It passes for a snapshot's folder, and prints as it was typed.

    It has no files under it. Those are in `store.snapshot.cache`.
    """

    url = ""
    # The cache's folder for it, once it has been opened. So it keeps to one version.
    kept: Path | None = None
    # A command sets these two, to show what is fetched.
    bar: Bar = staticmethod(lambda _description: nullcontext(lambda _done, _total: None))
    note: Callable[[str], None] = staticmethod(lambda _line: None)

    def __str__(self) -> str:
        return self.url or super().__str__()

    def __reduce__(self) -> tuple[Any, ...]:
        return Address, (self.url,), {"url": self.url, "kept": self.kept}

    def exists(self, **_: bool) -> bool:
        return True

    def is_dir(self, **_: bool) -> bool:
        return True


class Copy(_SystemPath):
    """A file or folder of ours, which a message calls by the name that the user gave.

    Only formatting gives that name. `str` gives the true path, which is what libraries open.

    >>> print(f"{copy_of('pell.zip', Path('scratch')) / 'data'}")
    pell.zip/data
    """

    original = ""

    def __format__(self, spec: str) -> str:
        return format(self.original or str(self), spec)

    def __truediv__(self, name: str | PathLike[str]) -> "Copy":
        return copy_of(f"{self}/{fspath(name)}", Path(self, name))


def copy_of(original: Path | str, path: Path) -> Copy:
    copy = Copy(path)
    copy.original = f"{original}"
    return copy


def read_location(given: str | PathLike[str]) -> Path:
    """A path, or an `Address`.

    >>> print(read_location(Path("https://example.org/pell-catalog-1.0.0")))
    https://example.org/pell-catalog-1.0.0
    """
    if isinstance(given, Address):
        return given
    text = fspath(given)
    if not (scheme := _SCHEME.match(text)):
        if _OTHER_SCHEME.match(text) and not Path(text).parent.exists():
            raise InputError(f"{quoted(text)} is neither a path nor an http or https address.")
        return Path(text)
    url = f"{scheme[1].lower()}://{text[scheme.end() :].strip()}"
    try:
        is_whole = urlsplit(url).hostname and urlsplit(url).port != 0
    except ValueError:
        is_whole = False
    if not (is_whole and url.isprintable()):
        raise InputError(f"{quoted(text)} is not an address like https://example.org/snapshot.")
    address = Address(url)
    address.url = url
    return address
