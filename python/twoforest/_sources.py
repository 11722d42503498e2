"""Tell what the caller has, and make it a file, which the engine reads by the rules for one on disk."""

import os
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ._engine import JSON
from ._errors import InputError
from ._files import USUAL, Source, is_a, of_matrix, of_sparse, own_weights
from ._graphs import of_graph
from ._names import KINDS, Names
from ._tables import of_edges, of_frame, of_runs


def source_of(data: Any, kind: str | None, weight: Hashable, options: JSON) -> Source:
    """Take a path, a graph, a matrix, a table, a list of edges, or states in order."""
    if kind is not None and kind not in KINDS:
        raise InputError(f"there is no kind {kind!r}: choose from {', '.join(KINDS)}")
    options = {**options, kind: True} if kind else dict(options)
    if isinstance(data, str | os.PathLike):
        named = {} if weight == USUAL else {"unweighted": True} if weight is None else {"weight": str(weight)}
        return Source(Path(data).name, Path(data).read_bytes(), options | named, Names(None))
    if is_a(data, "networkx", "Graph"):
        return of_graph(data, kind, weight, options)
    if kind == "sequence":
        return of_runs(data, own_weights(weight, options))
    if is_a(data, "pandas", "DataFrame"):
        return of_frame(data, weight, options)
    if type(data).__module__.startswith("networkx."):
        raise InputError(f"a graph's {type(data).__name__} does not say all that the graph does: give the graph itself")
    options = own_weights(weight, options)
    if hasattr(data, "tocoo"):
        return of_sparse(data, options)
    if not isinstance(data, np.ndarray):
        if not isinstance(data, Iterable) or isinstance(data, bytes | dict):
            raise TypeError(f"a {type(data).__name__} is no graph: give a NetworkX graph, a matrix, a table or a path")
        data = list(data)
        if data and all(isinstance(row, tuple) for row in data):
            return of_edges(data, options)
    return of_matrix(data, None, options)
