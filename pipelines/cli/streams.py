"""Standard output and standard error, when nobody reads them any more.

The exit status tells of the job. So a note that cannot be written is dropped, and so is an answer
whose reader has left, and the command goes on to its own end. Only a stream of rows, which may be
endless, stops with its reader. An answer that is lost in any other way, as on a full disk, is a
failure.
"""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

import typer


class _Outlet(io.RawIOBase):
    """The bytes of a standard stream. Once a write has failed, it drops all that follow."""

    def __init__(self, raw: io.RawIOBase, harmless: type[OSError]) -> None:
        self._raw, self._harmless = raw, harmless
        self.failure: OSError | None = None
        self.stops_with_its_reader = False

    def write(self, content: Any) -> int | None:
        if self.failure is None:
            try:
                return self._raw.write(content)
            except OSError as error:
                self.failure = error
        elif not self.stops_with_its_reader:
            return len(content)
        if self.stops_with_its_reader or not isinstance(self.failure, self._harmless):
            raise self.failure
        return len(content)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._raw.fileno()

    def isatty(self) -> bool:
        return self._raw.isatty()

    def seekable(self) -> bool:
        return self._raw.seekable()

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self._raw.seek(offset, whence)


def guard_streams() -> None:
    """Put an outlet under each standard stream, for the rest of this process."""
    sys.stdout = _guarded(sys.stdout, harmless=BrokenPipeError)
    # A program that calls us may have put its own stream here.
    if sys.stderr is sys.__stderr__:
        sys.stderr = _guarded(sys.stderr, harmless=OSError)


def _guarded(stream: Any, harmless: type[OSError]) -> TextIO:
    if stream is None:
        # It was closed, as by >&-. Writing to a file that is open for reading fails the same way.
        raw, by_line = io.FileIO(os.open(os.devnull, os.O_RDONLY), "w", closefd=False), False
    else:
        stream.flush()
        # With PYTHONUNBUFFERED there is no buffer in between.
        raw = getattr(stream.buffer, "raw", stream.buffer)
        by_line = stream.line_buffering or stream.write_through
    buffer = io.BufferedWriter(_Outlet(raw, harmless))
    return io.TextIOWrapper(buffer, encoding="utf-8", line_buffering=by_line)


@contextmanager
def stopping_with_the_reader() -> Iterator[None]:
    """End the command with status 0 if the reader has had enough, as `head` does."""
    outlet = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    if not isinstance(outlet, _Outlet):
        yield
        return
    outlet.stops_with_its_reader = True
    try:
        yield
    except BrokenPipeError as error:
        if error is outlet.failure:
            raise typer.Exit from None
        raise
    finally:
        outlet.stops_with_its_reader = False
