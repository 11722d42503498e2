"""Lists of edges, DataFrames, and states in order."""

import sys
from collections.abc import Callable, Hashable
from numbers import Real
from typing import Any

import numpy as np

from ._engine import JSON
from ._errors import InputError, warn
from ._files import USUAL, Source, checked, is_a, npy, of_matrix, own_weights, weight_key
from ._names import Names


def _missing(value: Any) -> bool:
    return value is None or value is getattr(sys.modules.get("pandas"), "NA", None) or bool(value != value)


def _fraction(value: Any) -> bool:
    return isinstance(value, float | np.floating) and not _missing(value) and not float(value).is_integer()


def of_edges(edges: list[tuple[Any, ...]], options: JSON) -> Source:
    """Take (u, v) or (u, v, weight) for each edge."""
    for edge in edges:
        if len(edge) not in (2, 3):
            raise InputError(f"{edge!r} is no edge: give (u, v) or (u, v, weight), or a matrix as a list of lists")
    pairs = [edge[:2] for edge in edges]
    if "format" not in options and all(len(e) == len(edges) and all(isinstance(x, Real) for x in e) for e in edges):
        odd = any(u == v or _fraction(u) or _fraction(v) for u, v in pairs)
        if odd or len(set(map(frozenset, pairs))) < len(pairs):
            raise InputError('these tuples could be a matrix: if so give np.array(data), and if not use format="edges"')
    values = [edge[2] if len(edge) == 3 else 1 for edge in edges] if any(len(e) == 3 for e in edges) else None
    return _of_pairs(pairs, values, lambda at: f"the edge {pairs[at]!r}", options)


def _of_pairs(pairs: list[tuple[Any, ...]], values: Any, place: Callable[[int], str], options: JSON) -> Source:
    if not pairs:
        raise InputError("the table has no rows: give at least one edge")
    places: dict[Hashable, int] = {}
    table = np.array([[places.setdefault(node, len(places)) for node in pair] for pair in pairs])
    for node, number in places.items():
        if _missing(node):
            raise InputError(
                f"{place(int((table == number).any(axis=1).argmax()))} lacks a node: fill it in or drop it"
            )
    if values is not None:
        table = np.column_stack([table, checked(values, place, options)])
    return Source("edges.npy", npy(table), options | {"format": "edges"}, Names(places))


def of_frame(frame: Any, weight: Hashable, options: JSON) -> Source:
    """Take a table of edges, or a matrix whose rows and columns have the nodes for labels."""
    ends = options.pop("source", None), options.pop("target", None)
    if ends == (None, None) and _is_matrix(frame):
        nodes = frame.index.append(frame.columns).unique()
        matrix = frame.reindex(index=nodes, columns=nodes, fill_value=0).to_numpy()
        return of_matrix(matrix, nodes, own_weights(weight, options))
    indexed = any(name is not None and name not in frame.columns for name in frame.index.names)
    table = frame.reset_index(allow_duplicates=True) if indexed or frame.index.nlevels > 1 else frame
    lowered = {str(column).lower(): column for column in table.columns}
    ends = _ends(table, lowered) if ends == (None, None) else ends
    key, chosen = weight_key(weight, options), weight not in (None, USUAL) or bool(options.get("length"))
    if weight == USUAL and not chosen:
        key = lowered.get("weight")
    if any(list(table.columns).count(column) != 1 for column in (*ends, *([] if key is None else [key]))):
        raise InputError(
            f"name the columns of the edges with source=, target= and weight=, from {list(table.columns)}; or, "
            "if this is a matrix, give its rows and its columns the same labels"
        )
    if key is None and weight == USUAL:
        spare = [column for column in frame.select_dtypes("number").columns if column not in ends]
        if spare:
            warn(f"Every edge weighs 1. To weigh them, use weight={spare[0]!r}; if that is right, weight=None.")
    pairs = list(zip(table[ends[0]].tolist(), table[ends[1]].tolist(), strict=True))
    values = None if key is None else table[key].tolist()
    return _of_pairs(pairs, values, lambda at: f"the row {frame.index[at]}, {pairs[at]!r},", options)


def _is_matrix(frame: Any) -> bool:
    """A cross table may lack some states on one side. Numbers that nobody chose don't make one."""
    rows, columns = set(frame.index), set(frame.columns)
    crossed = None not in (frame.index.name, frame.columns.name)
    shared = any(crossed or not isinstance(label, Real) for label in rows & columns)
    return bool(frame.index.is_unique and frame.columns.is_unique and (rows == columns or shared))


def _ends(table: Any, lowered: dict[str, Any]) -> tuple[Any, Any]:
    """Find the two columns of nodes by their names, or because they are all there is and hold no measurements."""
    for u, v in ("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"):
        if u in lowered and v in lowered:
            return lowered[u], lowered[v]
    if len(table.columns) != 2 or "weight" in lowered or table.select_dtypes("number").shape == (2, 2):
        return None, None
    fractions = (table.select_dtypes("floating") % 1 > 0).any(axis=None)
    return (None, None) if fractions else tuple(table.columns)


def of_runs(data: Any, options: JSON) -> Source:
    """Take one run of states, or several. None, NaN and −1 break a run."""
    if is_a(data, "pandas", "DataFrame"):
        raise InputError("give a column of states, or a list, such as [s for _, s in df.groupby('who')['state']]")
    if not isinstance(data, np.ndarray):
        data = list(data)
    elif data.shape[1:] == (1,):
        data = data.ravel()
    several = len(data) and (isinstance(data[0], list | np.ndarray) or is_a(data[0], "pandas", "Series"))
    places: dict[Hashable, int] = {}

    def number(state: Any) -> int:
        gap = _missing(state) or (isinstance(state, Real) and state == -1)
        return -1 if gap else places.setdefault(state, len(places))

    parts: list[Any] = []
    for run in data if several else [data]:
        if isinstance(run, np.ndarray) and run.dtype.kind in "biuf":
            states, which = np.unique(run, return_inverse=True)
            parts += np.array([number(state) for state in states.tolist()], np.int32)[which.ravel()], [-1]
        else:
            parts += [number(state) for state in (run.tolist() if hasattr(run, "tolist") else run)], [-1]
    steps = np.concatenate(parts[:-1]).astype(np.int32)
    if not ((steps[:-1] >= 0) & (steps[1:] >= 0)).any():
        raise InputError("no state follows another: give each run as a list of its states, in order")
    return Source("states.npy", npy(steps), options, Names(places))
