"""One class or many: how they reach the native module, and in what shape the answers return."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _arguments
from ._errors import InputError
from ._optional import is_instance, needed


@dataclass(frozen=True)
class Batch:
    coordinates: bytes | Sequence[int]
    is_single: bool = False
    # Of an array, less its last axis.
    shape: tuple[int, ...] | None = None
    # Of a DataFrame.
    index: Any = None

    def shaped(self, answers: list[Any], name: str) -> Any:
        """Arrays hold Python objects, so no value overflows and a withheld one can be None."""
        if self.is_single:
            return answers[0]
        if self.shape is None:
            return answers
        array = needed("numpy", "an array").fromiter(answers, dtype=object, count=len(answers))
        if self.index is None:
            return array.reshape(self.shape)
        return needed("pandas", "a Series").Series(array, self.index, dtype=object, name=name)


def batch(classes: Any, variables: tuple[str, ...]) -> Batch:
    if is_instance(classes, "pandas", "DataFrame"):
        return _of_frame(classes, variables)
    if is_instance(classes, "numpy", "ndarray") and classes.ndim > 1:
        return Batch(_of_array(classes, variables), shape=classes.shape[:-1])
    if _arguments.is_sequence(classes):
        listed = list(classes)
        if not listed or _arguments.is_sequence(listed[0]):
            return Batch([x for each in listed for x in _arguments.one_class(each, variables)])
        # A Series keeps its labels, and an iterator is used up by now.
        classes = classes if is_instance(classes, "pandas", "Series") else listed
    return Batch(_arguments.one_class(classes, variables), is_single=True)


def _of_array(array: Any, variables: tuple[str, ...]) -> bytes | list[int]:
    if array.shape[-1] != len(variables):
        raise InputError(
            f"a class is ({', '.join(variables)}), and the classes have the shape {array.shape}"
        )
    numpy = needed("numpy", "an array")
    if numpy.ma.is_masked(array):
        raise InputError("a coordinate of the array is masked")
    kind = array.dtype.kind
    is_packable = kind == "i" or kind == "u" and bool((array < 2**63).all())
    if kind == "f":
        is_exact = numpy.abs(array) < _arguments.exact_below(array.dtype)
        is_packable = bool((is_exact & (array == numpy.floor(array))).all())
    if is_packable:
        return bytes(numpy.asarray(array, dtype=numpy.int64).tobytes())
    return [_arguments.integer(entry, "a coordinate") for entry in array.flat]


def _of_frame(frame: Any, variables: tuple[str, ...]) -> Batch:
    if names := _arguments.labels(frame.columns, variables):
        frame = frame[names]
    _arguments.check_unrounded(frame)
    # Columns of several types would meet as floats, which can round.
    array = frame.to_numpy(dtype=None if frame.dtypes.nunique() == 1 else object)
    return Batch(_of_array(array, variables), shape=(len(frame),), index=frame.index)
