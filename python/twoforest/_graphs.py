"""NetworkX's graphs."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from ._engine import JSON
from ._errors import InputError
from ._files import USUAL, Source, checked, npz, weight_key
from ._names import Names


def of_graph(graph: Any, kind: str | None, weight: Hashable, options: JSON) -> Source:
    """Take a NetworkX graph. As there, an edge that lacks the attribute weighs 1, and parallel edges add up."""
    if len(graph) == 0:
        raise InputError("the graph has no nodes: give it at least one")
    places, key = {node: place for place, node in enumerate(graph)}, weight_key(weight, options)
    edges = list(graph.edges(data=True))
    if key is not None and (weight != USUAL or key != "weight") and edges and not any(key in e[2] for e in edges):
        raise InputError(f"no edge has the attribute {key!r}: the first has {list(edges[0][2]) or 'none'}")
    missing = None if options.get("length") else 1
    values = checked([e[2].get(key, missing) for e in edges], lambda at: f"the edge {edges[at][:2]!r}", options)
    rows, columns = (np.array([places[e[end]] for e in edges], np.int32) for end in (0, 1))
    own = "directed" if graph.is_directed() else "undirected"
    if kind is None:
        options[own] = True
    elif kind != own == "undirected":
        back = rows != columns
        rows, columns, values = np.r_[rows, columns[back]], np.r_[columns, rows[back]], np.r_[values, values[back]]
    if own == "undirected" and kind in (None, own):
        rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
    data = npz(len(places), "coo", row=rows, col=columns, data=values)
    return Source("graph.npz", data, {"loops": True} | options, Names(places), declared=kind in (None, own))


def describe(graph: Any) -> dict[str, list[Any]]:
    """Return the labels and coordinates that a NetworkX graph has for its nodes."""
    nodes = graph.nodes
    if not any(own for _, own in nodes.data()):
        return {}
    about = {"label": [own.get("label", own.get("name", node)) for node, own in nodes.items()]}
    plain = ("lon", "lat") if "4326" in str(graph.graph.get("crs", "")) else ("x", "y")
    for attributes, (x, y) in [
        (("lon", "lat"), ("lon", "lat")),
        (("longitude", "latitude"), ("lon", "lat")),
        (("x", "y"), plain),
        (("pos",), ("x", "y")),
    ]:
        if any(attributes[0] in own for own in nodes.values()):
            points = [_point(*map(own.get, attributes)) for own in nodes.values()]
            if any(points):
                return about | {key: [point and point[i] for point in points] for i, key in enumerate((x, y))}
    return about


def _point(x: Any, y: Any = None) -> tuple[float, float] | None:
    """Take two numbers or one pair. Anything else is an attribute that only shares a name with coordinates."""
    try:
        point = (float(x[0]), float(x[1])) if y is None and not isinstance(x, str) else (float(x), float(y))
    except (TypeError, ValueError, LookupError):
        return None
    return point if math.isfinite(sum(point)) else None
