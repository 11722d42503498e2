"""Each kind of data is taken for what it is, or refused with its place."""

import math

import networkx as nx
import numpy as np
import oracle
import pandas as pd
import pytest
import scipy.sparse as sp
from pytest import approx

import twoforest as tf

P = np.array([[0.5, 0.3, 0.2], [0.1, 0.1, 0.8], [0.6, 0.4, 0.0]])
W = np.array([[0, 2, 1, 0], [2, 0, 5, 0], [1, 5, 0, 3], [0, 0, 3, 0]])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(8))
def test_a_graph_has_its_directions_loops_and_parallel_edges(kind, seed):
    random, graph = np.random.default_rng(seed), kind()
    nodes = [(0, 1), "a", 7, "7", frozenset({1}), 2.5, ("x", ("y",))][: 2 + seed]
    nx.add_cycle(graph, nodes)
    for _ in range(3 * seed):
        u, v = random.integers(len(nodes), size=2)
        graph.add_edge(nodes[u], nodes[v], weight=random.integers(1, 4), trips=random.random())
    assert tf.kemeny(graph).kemeny == approx(oracle.of_graph(graph))
    assert tf.kemeny(graph, weight=None).kemeny == approx(oracle.of_graph(graph, None))
    if seed:
        assert tf.kemeny(graph, weight="trips").kemeny == approx(oracle.of_graph(graph, "trips"))
    assert set(tf.Study(graph).nodes().index) == set(nodes)


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        np.asfortranarray,
        np.ndarray.tolist,
        sp.csr_array,
        sp.csc_array,
        sp.lil_matrix,
        sp.dia_array,
        pd.DataFrame,
    ],
)
def test_a_matrix_is_what_the_same_file_would_be(form):
    for matrix, kind, want in [
        (W, "undirected", oracle.kemeny(W)),
        (P, "chain", oracle.kemeny(P)),
        (P.T, "chain", oracle.kemeny(P)),
        (4 * (P - np.eye(3)), "rates", oracle.kemeny(P) / 4),
    ]:
        study = tf.Study(form(matrix))
        assert (study.kind, study.kemeny().kemeny) == (kind, approx(want))
    counts = tf.kemeny(form(P * 200), kind="counts")
    assert counts.data_low < counts.kemeny == approx(oracle.kemeny(P))
    assert tf.kemeny(form(W), weight=None).kemeny == approx(oracle.kemeny(W > 0))


def test_a_matrix_that_is_not_symmetric_warns_with_a_keyword_that_works():
    arcs = np.array([[0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0]])
    with pytest.warns(tf.TwoForestWarning, match='kind="directed"') as warned:
        tf.kemeny(arcs)
    assert warned[0].filename == __file__
    assert tf.kemeny(arcs, kind="directed").kemeny == approx(oracle.kemeny(arcs))


def test_a_labelled_matrix_goes_by_its_labels():
    frame = pd.DataFrame(P, index=list("abc"), columns=list("abc"))[["c", "a", "b"]]
    assert tf.Study(frame).passage("a", "c") == approx(oracle.times_to(P, [2])[0])


def test_a_table_of_edges_keeps_its_nodes():
    graph = nx.relabel_nodes(nx.from_numpy_array(W), lambda u: (u, "n"))
    frame = nx.to_pandas_edgelist(graph)
    assert tf.Study(frame).passage((0, "n"), (3, "n")) == approx(oracle.times_to(W, [3])[0])
    assert tf.kemeny(list(graph.edges(data="weight"))).kemeny == approx(oracle.kemeny(W))
    assert tf.kemeny(list(graph.edges)).kemeny == approx(oracle.kemeny(W > 0))
    for same in frame.rename(columns=str.title), frame.set_index("source"), frame.set_index(["source", "target"]):
        assert tf.kemeny(same).kemeny == approx(oracle.kemeny(W))
    with pytest.warns(tf.TwoForestWarning, match="weight='count'"):
        assert tf.kemeny(frame.rename(columns={"weight": "count"})).kemeny == approx(oracle.kemeny(W > 0))
    assert tf.kemeny(frame[["source", "target"]].set_axis([0, 1], axis=1)).kemeny == approx(oracle.kemeny(W > 0))
    assert tf.kemeny([(0, 1, 1), (1, 0, 1), (1, 1, 0)], format="edges").kemeny == approx(0.5)
    named = frame.set_axis(["a", "b", "km"], axis=1)
    short = np.divide(1, W, out=np.zeros(W.shape), where=W > 0)
    assert tf.kemeny(named, source="a", target="b", length="km").kemeny == approx(oracle.kemeny(short))
    with pytest.raises(tf.InputError, match=r"source=.*'km'"):
        tf.kemeny(named)


def test_a_cross_table_may_lack_a_state_on_one_side():
    states = np.array([3, 0, 1, 0, 0, 1, 1, 0])
    with pytest.warns(tf.TwoForestWarning, match="2 of the 3"):
        found = tf.kemeny(pd.crosstab(states[:-1], states[1:]), kind="directed", loops=True)
    assert found.kemeny == approx(oracle.kemeny(np.array([[1, 2], [2, 1]])))


@pytest.mark.parametrize("pos", [1, "noun", {"a": 1}, (None, 2)])
def test_an_attribute_that_is_no_place_does_no_harm(pos):
    graph = nx.from_numpy_array(W)
    nx.set_node_attributes(graph, dict.fromkeys(graph, pos), "pos")
    assert tf.kemeny(graph).kemeny == approx(oracle.kemeny(W))


def test_a_tuple_or_a_string_is_one_node_to_remove():
    for graph, node in (nx.grid_2d_graph(3, 3), (0, 0)), (nx.complete_graph(["a", "b", "c", "d", "ab"]), "ab"):
        assert tf.Study(graph).whatif(remove_nodes=node).nodes_after == len(graph) - 1


def test_a_file_has_strings_for_nodes(tmp_path):
    path = tmp_path / "trips.csv"
    path.write_text("from,to,trips\n1,2,2\n1,3,1\n2,3,5\n3,4,3\n")
    study = tf.Study(path, weight="trips")
    assert study.passage(1, "4") == approx(oracle.times_to(W, [3])[0])
    assert list(study.nodes().index) == ["1", "2", "3", "4"]


@pytest.mark.parametrize("lag", [1, 2])
def test_sequences_are_counted_within_their_runs(lag):
    runs = np.random.default_rng(1).integers(3, size=(2, 200))
    counts = np.zeros((3, 3))
    for run in runs:
        np.add.at(counts, (run[:-lag], run[lag:]), 1)
    states = np.array(["low", "mid", "high"], object)
    for data in (
        runs,
        list(runs),
        iter(runs),
        iter([*runs[0], np.int64(-1), *runs[1]]),
        np.r_[runs[0], -1, runs[1]][:, None],
        [*states[runs[0]], None, *states[runs[1]]],
        pd.Series(np.r_[runs[0], np.nan, runs[1]]),
    ):
        assert tf.kemeny(data, kind="sequence", lag=lag).kemeny == approx(oracle.kemeny(counts))
    study = tf.Study([pd.Series(states[run]) for run in runs], kind="sequence", lag=lag)
    assert study.passage("low", "high") == approx(oracle.times_to(counts, [2])[0])


def with_edge(**attributes):
    graph = nx.path_graph(["a", (1, 2), "c"])
    graph.add_edge("a", (1, 2), **attributes)
    return graph


@pytest.mark.parametrize(
    ("data", "options", "said"),
    [
        (with_edge(weight=-1), {}, r"edge \('a', \(1, 2\)\) has the value -1"),
        (with_edge(weight=math.nan), {}, r"edge \('a', \(1, 2\)\)"),
        (with_edge(weight="wide"), {}, "has the value wide"),
        (with_edge(trips=1), {"weight": "trip"}, r"no edge has the attribute 'trip'.*'trips'"),
        (with_edge(km=1), {"length": "km"}, r"edge \(\(1, 2\), 'c'\)"),
        (np.array([[0, 1], [np.inf, 0]]), {}, r"at \(1, 0\)"),
        (pd.DataFrame([[0, -1], [1, 0]], list("xy"), list("xy")), {"kind": "directed"}, r"at \('x', 'y'\).*negative='"),
        (pd.DataFrame({"u": [1, 2], "v": [2, None]}, [10, 11]), {}, "row 11.* lacks a node"),
        (pd.DataFrame([[0.5, 0.5], [0, 1]], ["live", "dead"], ["live", "dead"]), {}, "'dead'"),
        ([("a", "b"), ("b", None), ("a", None)], {}, r"edge \('b', None\) lacks a node"),
        (((0, 1, 1), (1, 0, 1), (1, 1, 0)), {}, "could be a matrix"),
        ([(0.9, 0.1), (0.5, 0.5)], {}, "could be a matrix"),
        (pd.DataFrame(W, index=[1, 2, 3, 4]), {}, "the same labels"),
        (pd.DataFrame([[0, 1, 1], [1, 2, 2], [2, 0, 3], [2, 3, 1]]).iloc[1:], {}, "source="),
        (pd.DataFrame([[0.9, 0.1], [0.5, 0.5]], columns=["sun", "rain"]), {}, "the same labels"),
        (pd.DataFrame({"a": [1, 2, 3], "b": [0.5, 1, 2]}), {}, "source="),
        (pd.DataFrame(W), {"weight": "trips"}, "leave out weight="),
        (list("abab"), {"kind": "sequence", "weight": "trips"}, "leave out weight="),
        (nx.MultiGraph([(0, 1), (0, 1)]).edges, {}, "the graph itself"),
        ([["a"], ["b"]], {"kind": "sequence"}, "each run as a list"),
        (np.ones((2, 5)), {}, r"shape \(2, 5\)"),
        (nx.Graph(), {}, "no nodes"),
        (nx.empty_graph(3), {}, r"^the data holds no edges\.$"),
        (W, {"kind": "markov"}, "choose from"),
        (W, {"trasnpose": True}, "trasnpose"),
        (W, {"error": 2}, "between 0 and 1"),
    ],
)
def test_a_refusal_names_its_place(data, options, said):
    with pytest.raises(tf.InputError, match=said):
        tf.kemeny(data, **options)


def test_what_is_left_out_is_a_warning():
    with pytest.warns(tf.TwoForestWarning, match="3 of the 5 nodes"):
        assert tf.kemeny(nx.Graph(["ab", "bc", "ca", "xy"])).kemeny == approx(4 / 3)
