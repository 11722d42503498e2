"""Turn what the caller has into a file for the engine, which reads it by the rules for one on disk."""

import io
import math
import os
import sys
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._engine import JSON
from ._errors import InputError
from ._names import KINDS, Names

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


def source_of(data: Any, kind: str | None, weight: Hashable, options: JSON) -> Source:
    """Take a path, a graph, a matrix, a table, a list of edges, or states in order."""
    if kind is not None and kind not in KINDS:
        raise InputError(f"there is no kind {kind!r}: choose from {', '.join(KINDS)}")
    options = {**options, kind: True} if kind else dict(options)
    if isinstance(data, str | os.PathLike):
        named = {} if weight == USUAL else {"unweighted": True} if weight is None else {"weight": str(weight)}
        return Source(Path(data).name, Path(data).read_bytes(), options | named, Names(None))
    if _is(data, "networkx", "Graph"):
        return of_graph(data, kind, weight, options)
    if kind == "sequence":
        return _of_runs(data, options)
    if _is(data, "pandas", "DataFrame"):
        return _of_frame(data, weight, options)
    if weight is None:
        options["unweighted"] = True
    elif weight != USUAL:
        raise InputError(f"this data has no attribute {weight!r}: its numbers are its weights, so leave out weight=")
    if hasattr(data, "tocoo"):
        return _of_sparse(data, options)
    if not isinstance(data, np.ndarray):
        if not isinstance(data, Iterable) or isinstance(data, bytes | dict):
            raise TypeError(f"a {type(data).__name__} is no graph: give a NetworkX graph, a matrix, a table or a path")
        data = list(data)
        if data and all(isinstance(row, tuple) for row in data):
            return _of_edges(data, options)
    return _of_matrix(data, None, options)


def _is(data: object, module: str, kind: str) -> bool:
    """Test for a type without importing its package: whoever has such an object has done that."""
    return isinstance(data, getattr(sys.modules.get(module), kind, ()))


def _npy(array: NDArray[Any]) -> bytes:
    file = io.BytesIO()
    np.save(file, array, allow_pickle=False)
    return file.getvalue()


def _npz(size: int, layout: str, **arrays: Any) -> bytes:
    file = io.BytesIO()
    np.savez(file, format=layout.encode(), shape=[size, size], **arrays)
    return file.getvalue()


def _weights(values: Any, place: Callable[[int], str], options: JSON) -> NDArray[np.float64]:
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


def _chosen(weight: Hashable, options: JSON) -> Hashable:
    """Return the attribute or column that the weights come from."""
    if options.get("length") and weight != USUAL:
        raise InputError("give weight= or length=, and not both")
    return options.get("length") or ("weight" if weight == USUAL else weight)


def of_graph(graph: Any, kind: str | None, weight: Hashable, options: JSON) -> Source:
    """Take a NetworkX graph. As there, an edge that lacks the attribute weighs 1, and parallel edges add up."""
    if len(graph) == 0:
        raise InputError("the graph has no nodes: give it at least one")
    places, key = {node: place for place, node in enumerate(graph)}, _chosen(weight, options)
    edges = list(graph.edges(data=True))
    if key is not None and (weight != USUAL or key != "weight") and edges and not any(key in e[2] for e in edges):
        raise InputError(f"no edge has the attribute {key!r}: the first has {list(edges[0][2]) or 'none'}")
    missing = None if options.get("length") else 1
    values = _weights([e[2].get(key, missing) for e in edges], lambda at: f"the edge {edges[at][:2]!r}", options)
    rows, columns = (np.array([places[e[end]] for e in edges], np.int32) for end in (0, 1))
    own = "directed" if graph.is_directed() else "undirected"
    if kind is None:
        options[own] = True
    elif kind != own == "undirected":
        back = rows != columns
        rows, columns, values = np.r_[rows, columns[back]], np.r_[columns, rows[back]], np.r_[values, values[back]]
    if own == "undirected" and kind in (None, own):
        rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
    data = _npz(len(places), "coo", row=rows, col=columns, data=values)
    return Source("graph.npz", data, {"loops": True} | options, Names(places), declared=kind in (None, own))


def describe(graph: Any) -> dict[str, list[Any]]:
    """Return the labels and coordinates that a NetworkX graph has for its nodes."""
    nodes = graph.nodes
    about = {"label": [own.get("label", own.get("name", node)) for node, own in nodes.items()]}
    degrees = "4326" in str(graph.graph.get("crs", ""))
    for x, y in ("lon", "lat"), ("longitude", "latitude"), ("x", "y"):
        if any(x in own and y in own for own in nodes.values()):
            keys = ("x", "y") if x == "x" and not degrees else ("lon", "lat")
            return about | {
                key: [own.get(axis) for own in nodes.values()] for key, axis in zip(keys, (x, y), strict=True)
            }
    places = [own.get("pos") for own in nodes.values()]
    if any(place is not None for place in places) and not any(isinstance(place, str) for place in places):
        return about | {key: [None if place is None else place[i] for place in places] for i, key in enumerate("xy")}
    return about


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


def _of_sparse(matrix: Any, options: JSON) -> Source:
    size = _square(matrix.shape)
    if matrix.format in ("csr", "csc"):
        used = matrix.indptr[-1]
        arrays = {"indptr": matrix.indptr, "indices": matrix.indices[:used], "data": _real(matrix.data[:used])}
    else:
        matrix = matrix.tocoo()
        arrays = {"row": matrix.row, "col": matrix.col, "data": _real(matrix.data)}
    return Source("matrix.npz", _npz(size, matrix.format, **arrays), options, Names(range(size)))


def _of_matrix(rows: Any, labels: Iterable[Hashable] | None, options: JSON) -> Source:
    if np.ma.is_masked(rows):
        raise InputError("the matrix has masked entries: fill them in, with 0 for no edge")
    try:
        matrix = _real(np.asarray(rows))
    except (TypeError, ValueError) as error:
        raise InputError(f'this is no matrix of numbers ({error}): if it lists states, use kind="sequence"') from None
    size = _square(matrix.shape)
    return Source("matrix.npy", _npy(matrix), options, Names(range(size) if labels is None else labels))


def _of_edges(edges: list[tuple[Any, ...]], options: JSON) -> Source:
    for edge in edges:
        if len(edge) not in (2, 3):
            raise InputError(f"{edge!r} is no edge: give (u, v) or (u, v, weight), or a matrix as a list of lists")
    values = [edge[2] if len(edge) == 3 else 1 for edge in edges] if any(len(e) == 3 for e in edges) else None
    return _of_pairs([edge[:2] for edge in edges], values, lambda at: f"the edge {edges[at][:2]!r}", options)


def _of_pairs(pairs: list[tuple[Any, ...]], values: Any, place: Callable[[int], str], options: JSON) -> Source:
    places: dict[Hashable, int] = {}
    table = np.array([[places.setdefault(node, len(places)) for node in pair] for pair in pairs])
    if not pairs:
        raise InputError("the table has no rows: give at least one edge")
    if values is not None:
        table = np.column_stack([table, _weights(values, place, options)])
    return Source("edges.npy", _npy(table), options | {"format": "edges"}, Names(places))


_ENDS = ("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst")


def _of_frame(frame: Any, weight: Hashable, options: JSON) -> Source:
    """Take a table of edges, or a matrix whose rows and columns have the nodes for labels."""
    ends, key = (options.pop("source", None), options.pop("target", None)), _chosen(weight, options)
    rows, columns = set(frame.index), set(frame.columns)
    if ends == (None, None) and frame.index.is_unique and frame.columns.is_unique:
        numbered = list(frame.index) == list(range(len(frame))) and frame.index.name is None
        if rows == columns or (not numbered and rows & columns):  # A cross table lacks the states that are only left.
            nodes = frame.index.append(frame.columns).unique()
            matrix = frame.reindex(index=nodes, columns=nodes, fill_value=0).to_numpy()
            return _of_matrix(matrix, nodes, options | ({"unweighted": True} if weight is None else {}))
    table = frame.reset_index() if frame.index.nlevels > 1 else frame
    if ends == (None, None):
        lowered = {str(column).lower(): column for column in table.columns}
        named = [(lowered[u], lowered[v]) for u, v in _ENDS if u in lowered and v in lowered]
        ends = named[0] if named else tuple(table.columns) if len(table.columns) == 2 else ends
    wanted = [*ends, key] if key is not None and (weight != USUAL or key != "weight") else ends
    if any(column not in table.columns for column in wanted):
        raise InputError(f"name the columns of the edges with source=, target= and weight=, from {list(table.columns)}")
    lacking = table[list(ends)].isna().any(axis=1).to_numpy()
    if lacking.any():
        raise InputError(f"the row {frame.index[lacking.argmax()]} lacks a node: fill it in, or drop it with dropna()")
    pairs = list(zip(table[ends[0]].tolist(), table[ends[1]].tolist(), strict=True))
    values = table[key].tolist() if key in table.columns else None
    return _of_pairs(pairs, values, lambda at: f"the row {frame.index[at]}, {pairs[at]!r},", options)


def _of_runs(data: Any, options: JSON) -> Source:
    """Take one run of states, or several. None, NaN and −1 break a run."""
    if _is(data, "pandas", "DataFrame"):
        raise InputError(
            "give a column of states, or a list of them, such as [s for _, s in df.groupby('who')['state']]"
        )
    first = next(iter(data), None)
    runs = data if isinstance(first, list | np.ndarray) or _is(first, "pandas", "Series") else [data]
    places: dict[Hashable, int] = {}

    unknown = getattr(sys.modules.get("pandas"), "NA", None)

    def number(state: Any) -> int:
        if state is None or state is unknown or state != state or (isinstance(state, int | float) and state == -1):
            return -1
        return places.setdefault(state, len(places))

    parts: list[Any] = []
    for run in runs:
        if isinstance(run, np.ndarray) and run.dtype.kind in "biuf":
            states, which = np.unique(run, return_inverse=True)
            parts += np.array([number(state) for state in states.tolist()], np.int32)[which.ravel()], [-1]
        else:
            parts += [number(state) for state in (run.tolist() if hasattr(run, "tolist") else run)], [-1]
    return Source("states.npy", _npy(np.concatenate(parts).astype(np.int32)), options, Names(places))
