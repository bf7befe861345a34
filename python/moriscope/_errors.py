"""What the package raises, and how it warns."""

import os
import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class MoriscopeError(Exception):
    """The base of every error of the package."""


class InputError(MoriscopeError, ValueError):
    """An argument makes no sense."""


class TableError(InputError):
    """The input is no table of h0 values, or does not suit the model."""


class GeometryError(InputError):
    """The input defines no variety or geometry, or one beyond the limits."""


class ModelError(InputError):
    """The input is no saved model."""


class OracleError(MoriscopeError, ValueError):
    """The oracle returned what cannot be h0. Its own exceptions are raised as they are."""


class FileError(MoriscopeError, OSError):
    """A file or a folder cannot be written or used."""


class InternalError(MoriscopeError, RuntimeError):
    """A fault of moriscope itself."""


class MoriscopeWarning(UserWarning):
    """Something about the input or the result that a reader must see."""


# The core's messages name the flags of the command line. These are keywords here.
_FLAG = re.compile(
    r"(?<![\w/-])--(origin|rank|columns|h0-column|names|part|separator|decimal-mark|encoding"
    r"|entry|out|same-variety|dim|calabi-yau|budget|time-limit)(?![\w.-])(=| (?=[0-9]))?"
)


def _with_keywords(message: str) -> str:
    return _FLAG.sub(lambda flag: flag[1].replace("-", "_") + "=", message)


def of_core(kind: str, message: str) -> MoriscopeError:
    """The exception that the native module raises."""
    error: MoriscopeError = globals()[kind](_with_keywords(message))
    return error


def warn(messages: Iterable[str]) -> None:
    """Warns at the caller's line, however deep in the package this is."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(_with_keywords(message), MoriscopeWarning, stacklevel=level)
