"""The backend keeps NetworkX's meaning."""

import functools
import warnings

import networkx as nx
import pytest
from networkx.algorithms.tests import test_distance_measures
from pytest import approx

from twoforest._networkx import Backend


class TestNetworkXsOwn(test_distance_measures.TestKemenyConstant):
    @pytest.fixture(autouse=True)
    def on_our_backend(self, monkeypatch, request):
        calls, ours = [], Backend.kemeny_constant
        monkeypatch.setattr(
            Backend, "kemeny_constant", lambda *args, **kwargs: calls.append(1) or ours(*args, **kwargs)
        )
        monkeypatch.setattr(nx, "kemeny_constant", functools.partial(nx.kemeny_constant, backend="twoforest"))
        yield
        assert calls or "directed" in request.node.name  # which NetworkX refuses by itself


def outcome(graph, **options):
    try:
        return approx(nx.kemeny_constant(graph, **options))
    except nx.NetworkXError as error:
        return str(error)


@pytest.mark.parametrize("weight", [None, "weight", "absent"])
@pytest.mark.parametrize(
    "graph",
    [
        nx.Graph(),
        nx.empty_graph(1),
        nx.empty_graph(2),
        nx.Graph([(0, 0)]),
        nx.Graph([(0, 0), (1, 1)]),
        nx.Graph([(0, 1, {"weight": -1}), (2, 3, {})]),
        nx.Graph([(0, 1, {"weight": -1}), (1, 2, {})]),
        nx.Graph([(0, 1, {"weight": 0.5}), (1, 2, {"weight": 0.5}), (2, 0, {"weight": 0.5})]),
        nx.MultiGraph([(0, 1), (1, 0), (1, 2), (2, 2), (2, 2)]),
        nx.les_miserables_graph(),
    ],
)
def test_it_answers_as_networkx_does(graph, weight):
    want = outcome(graph, weight=weight)
    assert want == getattr(got := outcome(graph, weight=weight, backend="twoforest"), "expected", got)


def test_a_graph_that_was_changed_is_read_again_without_a_warning():
    graph = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 1}), (0, 2, {"weight": 1})])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for weight in 1, 5:
            graph[0][1]["weight"] = weight
            assert nx.kemeny_constant(graph, weight="weight", backend="twoforest") == outcome(graph, weight="weight")
