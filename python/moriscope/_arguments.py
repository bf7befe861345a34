"""Checks of what callers pass. Nothing is rounded, and nothing is guessed."""

import math
import numbers
import operator
import os
import reprlib
from collections.abc import Iterable, KeysView, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, TypeAlias

from ._errors import InputError, MoriscopeError
from ._optional import is_instance

Class: TypeAlias = tuple[int, ...]
Path: TypeAlias = str | os.PathLike[str]
Box: TypeAlias = Iterable[tuple[int, int] | range]

MAX_COORDINATE = 10**12
MAX_DIMENSION = 7
# The binary digits of a float, by the bytes that it takes.
_DIGITS = {2: 11, 4: 24}


def shown(value: object) -> str:
    try:
        return reprlib.repr(value)
    except ValueError:
        return "a number too long to print"


def exact_below(kind: object) -> int:
    """The size from which a float, or a NumPy type of them, may be a rounded integer."""
    return 1 << _DIGITS.get(getattr(kind, "itemsize", 8), 53)


def integer(value: Any, what: str, error: type[MoriscopeError] = InputError) -> int:
    """A whole number. A float counts, as pyCICY gives them, while it cannot have been rounded."""
    if type(value) is int:
        return value
    if not isinstance(value, bool) and not is_instance(value, "numpy", "bool_"):
        try:
            return int(operator.index(value))
        except TypeError:
            pass
        if isinstance(value, numbers.Rational):
            if value.denominator == 1:
                return int(value.numerator)
        elif isinstance(value, numbers.Real) and float(value).is_integer():
            if abs(float(value)) >= exact_below(value):
                raise error(f"{what} is the float {shown(value)}, which may have been rounded")
            if value == int(float(value)):
                return int(float(value))
    raise error(f"{what} must be an integer, not {shown(value)}")


def check_unrounded(data: Any, error: type[MoriscopeError] = InputError) -> None:
    """Pandas hands on its short floats as long ones, which no longer show that they are rounded."""
    if is_instance(data, "pandas", "DataFrame"):
        columns = [column for _, column in data.items()]
    elif is_instance(data, "pandas", "Series"):
        columns = [data]
    else:
        return
    for column in columns + [data.index.get_level_values(at) for at in range(data.index.nlevels)]:
        kind = column.dtype
        is_short = kind.kind == "f" and exact_below(kind) < exact_below(float)
        if is_short and (abs(column) >= exact_below(kind)).any():
            raise error(f"a {kind} as large as {abs(column).max():.0f} may have been rounded")


def within(
    value: object, what: str, low: int, high: int, error: type[MoriscopeError] = InputError
) -> int:
    number = integer(value, what, error)
    if not low <= number <= high:
        raise error(f"{what} must lie between {low} and {high}, and is {shown(number)}")
    return number


def is_sequence(value: object) -> bool:
    """Whether it has entries in an order, and is no text."""
    is_set = isinstance(value, AbstractSet) and not isinstance(value, KeysView)
    is_other = is_set or isinstance(value, str | bytes | Mapping)
    return isinstance(value, Iterable) and not is_other and getattr(value, "ndim", 1) != 0


def entries(value: Any, what: str, error: type[MoriscopeError] = InputError) -> list[Any]:
    if not is_sequence(value):
        raise error(f"{what} must be a sequence, not {shown(value)}")
    check_unrounded(value, error)
    return list(value)


def labels(given: Iterable[Any], variables: tuple[str, ...]) -> list[str] | None:
    """Coordinates are taken by name if all are there, and by position only if none is.

    Letter case counts only where it tells two names apart.
    """
    given = list(given)
    others = {
        name.lower(): name for name in given if isinstance(name, str) and name not in variables
    }
    found = [name if name in given else others.pop(name.lower(), None) for name in variables]
    shared = [name for name in found if name is not None]
    if shared and len(shared) < len(variables):
        raise InputError(f"a class is ({', '.join(variables)}), and the labels are {shown(given)}")
    return shared or None


def one_class(value: Any, variables: tuple[str, ...]) -> Class:
    """A class with so many coordinates. In rank 1 it may be a bare number."""
    if is_instance(value, "pandas", "Series") and (names := labels(value.index, variables)):
        value = value[names]
    given = entries(value, "a class") if is_sequence(value) else [value]
    point = tuple(integer(entry, "a coordinate") for entry in given)
    if len(point) != len(variables):
        raise InputError(f"a class is ({', '.join(variables)}), and {shown(value)} is not")
    return point


def path(value: object, what: str = "the path") -> str:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{what} must be a str or a Path, not {shown(value)}")
    name = os.fsdecode(value)
    if not name or "\0" in name:
        raise InputError(f"{what} cannot be {name!r}")
    return name


def text(value: object, what: str) -> str:
    if not isinstance(value, str) or any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{what} must be text, not {shown(value)}")
    return str(value)


def texts(value: object, what: str) -> list[str]:
    return [text(entry, f"each of {what}") for entry in entries(value, what)]


def flag(value: object, what: str) -> bool:
    if not isinstance(value, bool) and not is_instance(value, "numpy", "bool_"):
        raise InputError(f"{what} must be True or False, not {shown(value)}")
    return bool(value)


def orders(torsion: object) -> list[int]:
    return [within(n, "an order of torsion", 2, 2**31) for n in entries(torsion, "torsion")]


def bounds(box: object) -> list[tuple[int, int]]:
    """The least and the greatest value of each free coordinate."""
    found = []
    for axis in entries(box, "box"):
        if isinstance(axis, range) and axis.step == 1:
            axis = (axis.start, axis.stop - 1)
        ends = list(axis) if is_sequence(axis) and not isinstance(axis, range) else []
        if len(ends) != 2:
            raise InputError(f"each axis of the box must be (low, high), not {shown(axis)}")
        low, high = (within(x, "an end of the box", -MAX_COORDINATE, MAX_COORDINATE) for x in ends)
        if low > high:
            raise InputError(f"the range from {low} to {high} of the box is empty")
        found.append((low, high))
    if not found:
        raise InputError("the box needs a range (low, high) for each free coordinate")
    return found


def hints(
    dim: object, calabi_yau: object, time_limit: object = None
) -> tuple[int | None, bool, float | None]:
    seconds = None
    if time_limit is not None:
        is_number = isinstance(time_limit, numbers.Real) and not isinstance(time_limit, bool)
        limit: Any = time_limit
        if not is_number or not limit > 0:
            raise InputError(f"time_limit must be a positive number of seconds, not {shown(limit)}")
        seconds = None if limit == math.inf else float(min(limit, 10**9))
    return (
        None if dim is None else within(dim, "dim", 1, MAX_DIMENSION),
        calabi_yau is not None and flag(calabi_yau, "calabi_yau"),
        seconds,
    )
