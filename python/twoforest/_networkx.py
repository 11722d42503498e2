"""The backend behind networkx.kemeny_constant(G, backend="twoforest")."""

import contextlib
from collections.abc import Hashable
from typing import Any

import networkx as nx

from ._graphs import of_graph
from ._slot import Slot


class _Graph:
    """Stands for a NetworkX graph, which the engine reads only when it is asked about."""

    __networkx_backend__ = "twoforest"

    def __init__(self, graph: Any) -> None:
        self.graph = graph


class Backend:
    """NetworkX finds this by the wheel's entry point."""

    @staticmethod
    def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> _Graph:
        return _Graph(graph)

    @staticmethod
    def convert_to_nx(found: Any, *, name: str | None = None) -> Any:
        return found.graph if isinstance(found, _Graph) else found

    @staticmethod
    def kemeny_constant(G: _Graph, *, weight: Hashable = None) -> float:
        """Keep to NetworkX's meaning: exact, with loops, and only for a connected graph."""
        graph = G.graph
        # Nothing was converted, so NetworkX has no cause to warn of a stale copy next time.
        (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("twoforest", None)
        if graph.is_directed():
            raise nx.NetworkXNotImplemented("not implemented for directed type")
        if len(graph) == 0:
            raise nx.NetworkXError("Graph G must contain at least one node.")
        weights = [] if weight is None else [w for _, _, w in graph.edges(data=weight) if w is not None]
        negative, unconnected = any(w < 0 for w in weights), nx.NetworkXError("Graph G must be connected.")
        if negative and nx.is_connected(graph):
            raise nx.NetworkXError("The weights of graph G must be nonnegative.")
        if len(graph) == 1:
            return 0.0
        if negative or not graph.size(weight if weights else None):
            raise unconnected
        with contextlib.closing(Slot(of_graph(graph, None, weight if weights else None, {}), False)) as slot:
            slot.load()
            if slot.graph["components"] > 1:
                raise unconnected
            return float(slot.ask("estimate", {"method": "exact"})[0]["kemeny"])
