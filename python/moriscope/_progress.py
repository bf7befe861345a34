"""Progress on standard error: one line that changes on a screen, and one now and then in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from ._arguments import shown
from ._errors import InputError

Progress: TypeAlias = bool | Callable[[str], object]

# Work that ends sooner than this many seconds shows nothing.
_QUIET = 1.0
_ON_SCREEN = 0.25


class _Ticker:
    def __init__(self, show: Callable[[str], object] | None) -> None:
        self._start, self._due, self._width = time.monotonic(), _QUIET, 0
        self._show = show

    def tick(self, status: str) -> None:
        elapsed = time.monotonic() - self._start
        if elapsed < self._due:
            return
        self._due = elapsed + _ON_SCREEN
        line = f"[{int(elapsed)} s] {status or 'working'}"
        if self._show:
            self._show(line)
        elif _is_screen():
            self._replace(line[:79])
        elif sys.stderr:
            # Ever longer pauses keep the log of a week's run short.
            self._due = elapsed + min(max(elapsed / 4, 2 * _QUIET), 600)
            print(line, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            self._replace("")

    def _replace(self, line: str) -> None:
        print(f"\r{'':{self._width}}\r{line}", end="", file=sys.stderr, flush=True)
        self._width = len(line)


def _is_screen() -> bool:
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return is_notebook or bool(getattr(sys.stderr, "isatty", bool)())


@contextmanager
def shown_progress(progress: Progress) -> Iterator[Callable[[str], None]]:
    """The function that the native module tells its status."""
    if progress is False:
        yield lambda status: None
        return
    if progress is not True and not callable(progress):
        raise InputError(f"progress must be True, False or a function, not {shown(progress)}")
    ticker = _Ticker(None if progress is True else progress)
    try:
        yield ticker.tick
    finally:
        ticker.clear()
