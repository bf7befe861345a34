"""A definition of a variety or a known geometry, as the core reads it."""

import json
import os
import pathlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _arguments, _native
from ._arguments import shown
from ._errors import GeometryError, InputError
from ._foreign import foreign_keys

# Deeper than any geometry, so this ends a list that holds itself.
_MAX_DEPTH = 8
# What tells the text of a definition from the name of a file that is missing.
_TEXT = re.compile(r"\n|\||\[\[|\{\{|^\s*[\[{]|\d[ ,;\t]+-?\d+[ ,;\t]+-?\d")


@dataclass(frozen=True)
class Definition:
    """The bytes of a geometry file."""

    name: str
    data: bytes
    entry: int | None = None

    def read(self) -> _native.Geometry:
        return _native.Geometry(self.name, self.data, self.entry)


def definition(source: Any, entry: int | None = None) -> Definition:
    number = None if entry is None else _arguments.within(entry, "entry", 0, 2**63)
    if isinstance(source, str) and _TEXT.search(source) and not os.path.exists(source):
        return Definition("the text", _arguments.text(source, "the text").encode(), number)
    if isinstance(source, str | os.PathLike):
        path = _arguments.path(source)
        try:
            data = pathlib.Path(path).read_bytes()
        except OSError as error:
            raise GeometryError(f"{path}: {error.strerror}") from error
        return Definition(path.encode(errors="replace").decode(), data, number)
    if entry is not None:
        raise InputError("entry= is for a file that lists several varieties")
    keys = source if isinstance(source, Mapping) else foreign_keys(source)
    if keys is not None:
        name = "the geometry" if keys is source else f"the {type(source).__name__}"
        return Definition(name, json.dumps(_plain(keys, 0)).encode())
    if not _arguments.is_sequence(source):
        raise GeometryError(
            "a variety is a path, a text, a dict with the keys of a geometry file, a matrix, a "
            f"variety of CYTools, or a pyCICY CICY, not {shown(source)}"
        )
    rows = _plain(source, 0)
    if rows and all(isinstance(number, int) for number in rows):
        return Definition("the weights", " ".join(map(str, rows)).encode())
    return Definition("the matrix", json.dumps(rows).encode())


def _plain(value: Any, depth: int) -> Any:
    if value is None or isinstance(value, bool | str):
        return value
    if depth < _MAX_DEPTH and isinstance(value, Mapping):
        return {str(key): _plain(each, depth + 1) for key, each in value.items()}
    if depth < _MAX_DEPTH and _arguments.is_sequence(value):
        rows = value.tolist() if hasattr(value, "tolist") else value
        return [_plain(each, depth + 1) for each in rows]
    return _arguments.integer(value, "a number of a geometry", GeometryError)
