"""The files that the engine is given in place of objects, and the matrices that need no more than that."""

import io
import math
import sys
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._engine import JSON
from ._errors import InputError
from ._names import Names

USUAL = "<usual>"
"""Stands for a weight that the caller did not name: the attribute or column "weight", if there is one."""


@dataclass
class Source:
    """A file, how to read it, and what its numbers stand for."""

    name: str
    data: bytes
    options: JSON
    names: Names
    declared: bool = False  # The object said what it is, so the reader's remarks on it would be noise.
    about: dict[str, list[Any]] = field(default_factory=dict)  # columns of labels and coordinates, by node


def is_a(data: object, module: str, kind: str) -> bool:
    """Test for a type without importing its package: whoever has such an object has done that."""
    return isinstance(data, getattr(sys.modules.get(module), kind, ()))


def npy(array: NDArray[Any]) -> bytes:
    file = io.BytesIO()
    np.save(file, array, allow_pickle=False)
    return file.getvalue()


def npz(size: int, layout: str, **arrays: Any) -> bytes:
    file = io.BytesIO()
    np.savez(file, format=layout.encode(), shape=[size, size], **arrays)
    return file.getvalue()


def checked(values: Any, place: Callable[[int], str], options: JSON) -> NDArray[np.float64]:
    """Check the values that are to be weights, or with length= their reciprocals."""
    length = options.pop("length", None)

    def number(value: Any) -> float:
        try:
            return float(value)
        except (TypeError, ValueError):
            return math.nan

    try:
        found = np.array(values, dtype=float).reshape(len(values))
    except (TypeError, ValueError):
        found = np.array([number(value) for value in values])
    signed = "negative" in options or "rates" in options  # The engine judges those.
    bad = ~np.isfinite(found) | (found <= 0 if length else (found < 0) & (not signed))
    if bad.any():
        at = int(bad.argmax())
        value = list(values)[at]
        rule = "a length must be a positive" if length else "a weight is a strength, and must be 0 or a positive"
        raise InputError(f"{place(at)} has the value {value}: {rule}, finite number")
    return 1 / found if length else found


def weight_key(weight: Hashable, options: JSON) -> Hashable:
    """Return the attribute or column that the weights come from."""
    if options.get("length") and weight != USUAL:
        raise InputError("give weight= or length=, and not both")
    return options.get("length") or ("weight" if weight == USUAL else weight)


def _square(shape: Sequence[int]) -> int:
    if len(shape) == 2 and shape[0] == shape[1] > 0:
        return shape[0]
    raise InputError(
        f"the array has the shape {tuple(shape)}, and a matrix must be square: give edges as a list of tuples, "
        'or states in order with kind="sequence"'
    )


def _real(array: NDArray[Any]) -> NDArray[Any]:
    if array.dtype.kind == "c":
        raise InputError("complex numbers can't be weights: give their real parts or their sizes")
    return array if array.dtype.kind in "biuf" and array.dtype.itemsize <= 8 else array.astype(float)


def of_sparse(matrix: Any, options: JSON) -> Source:
    size = _square(matrix.shape)
    if matrix.format in ("csr", "csc"):
        used = matrix.indptr[-1]
        arrays = {"indptr": matrix.indptr, "indices": matrix.indices[:used], "data": _real(matrix.data[:used])}
    else:
        matrix = matrix.tocoo()
        arrays = {"row": matrix.row, "col": matrix.col, "data": _real(matrix.data)}
    return Source("matrix.npz", npz(size, matrix.format, **arrays), options, Names(range(size)))


def of_matrix(rows: Any, labels: Iterable[Hashable] | None, options: JSON) -> Source:
    if np.ma.is_masked(rows):
        raise InputError("the matrix has masked entries: fill them in, with 0 for no edge")
    try:
        matrix = _real(np.asarray(rows))
    except (TypeError, ValueError) as error:
        raise InputError(f'this is no matrix of numbers ({error}): if it lists states, use kind="sequence"') from None
    size = _square(matrix.shape)
    return Source("matrix.npy", npy(matrix), options, Names(range(size) if labels is None else labels))


def own_weights(weight: Hashable, options: JSON) -> JSON:
    """Return the options for data that has no attributes to choose from."""
    if weight not in (None, USUAL):
        raise InputError(f"this data has no attribute {weight!r}: its numbers are its weights, so leave out weight=")
    return options | {"unweighted": True} if weight is None else options
