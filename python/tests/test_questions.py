"""Every answer, for the caller's own nodes."""

import json

import networkx as nx
import numpy as np
import oracle
import pandas as pd
import pytest
from pytest import approx

import twoforest as tf


@pytest.fixture(params=["graph", "digraph"])
def town(request):
    graph = nx.grid_2d_graph(3, 4)
    if request.param == "digraph":
        graph = graph.to_directed()
    for i, (u, v) in enumerate(graph.edges):
        graph[u][v]["weight"] = 1 + i % 3
    for node, own in graph.nodes.items():
        own["x"], own["y"] = node
    return graph


def after(graph, edit):
    edited = graph.copy()
    edit(edited)
    return oracle.of_graph(edited) - oracle.of_graph(graph)


def test_nodes_and_passages(town):
    study, nodes, weights = tf.Study(town), list(town), nx.to_numpy_array(town)
    times, law = np.array([oracle.times_to(weights, [v]) for v in range(12)]).T, oracle.stationary(weights)
    assert study.nodes().loc[nodes, ["stationary", "hitting"]].to_numpy() == approx(np.c_[law, law @ times])
    assert study.passages().loc[nodes, nodes].to_numpy() == approx(times)
    assert study.passage((0, 0), (2, 3)) == approx(times[0, 11])
    assert study.times_to({(2, 3), (1, 1)}).loc[nodes, "time"].to_numpy() == approx(oracle.times_to(weights, [11, 5]))
    assert study.nodes("removal").loc[[(1, 1)], "delta"].item() == approx(after(town, lambda g: g.remove_node((1, 1))))
    with pytest.raises(tf.InputError, match=r"no node \(9, 9\)"):
        study.passage((0, 0), (9, 9))


def test_edges_and_edits(town):
    study, corner = tf.Study(town), ((0, 0), (0, 1))
    edges = study.edges()
    assert len(edges) == town.number_of_edges()
    for (u, v), row in edges.iterrows():
        assert (row.weight, row.delta) == approx(
            (town[u][v]["weight"], after(town, lambda g, e=(u, v): g.remove_edge(*e)))
        )
    assert study.whatif(remove=[corner]).delta == approx(after(town, lambda g: g.remove_edge(*corner)))

    def several(graph):
        graph.add_edge((0, 0), (2, 3), weight=2)
        graph.add_edge(*corner, weight=9)
        graph.remove_node((1, 1))

    change = study.whatif(add=[((0, 0), (2, 3), 2)], weights={corner: 9}, remove_nodes=[(1, 1)])
    assert change.delta == approx(after(town, several))
    with pytest.raises(tf.InputError, match=r"\(0, 0\).*\(2, 3\)"):
        study.whatif(remove=[((0, 0), (2, 3))])


def test_a_new_node_belongs_to_its_question_alone():
    study = tf.Study(nx.path_graph(3))
    assert study.whatif(add=[(2, "new")]).after == approx(oracle.of_graph(nx.path_graph(4)))
    with pytest.raises(tf.InputError, match="no node 'new'"):
        study.passage(0, "new")
    with pytest.warns(tf.TwoForestWarning, match="cut the graph"):
        study.whatif(remove=[(0, 1)])


def test_suggestions(town):
    study = tf.Study(town)
    found = study.suggest(2, weight=1)
    assert found.delta.sum() == approx(after(town, lambda g: g.add_edges_from(found.index)))
    near = study.suggest(3, within=1.5)
    assert near.distance.to_numpy() == approx([2**0.5] * 3)
    assert list(study.suggest(candidates=[((0, 0), (2, 3))]).index) == [((0, 0), (2, 3))]


def test_tracking(town):
    with tf.Study(town).track() as tracker:
        tracker.add((0, 0), (2, 3), weight=2)
        with pytest.raises(tf.InputError, match=r"\(0, 0\).*\(1, 1\)"):
            tracker.remove((0, 0), (1, 1))
        tracker.remove((0, 0), (0, 1))
    town.add_edge((0, 0), (2, 3), weight=2)
    town.remove_edge((0, 0), (0, 1))
    assert (tracker.current.step, tracker.current.kemeny) == (2, approx(oracle.of_graph(town)))


def test_a_barbell_has_its_bottleneck_and_two_clusters():
    graph = nx.relabel_nodes(nx.barbell_graph(6, 0), lambda u: f"<b>{u}")
    study = tf.Study(graph)
    (neck,) = study.bottlenecks().bottlenecks
    assert set(neck.across[0]) == {"<b>5", "<b>6"}
    clusters = study.clusters(2).cluster
    assert set(clusters.index[clusters == clusters[neck.side[0]]]) == set(neck.side)
    assert study.edges().query("cut_off > 0").delta.tolist() == [np.inf]
    standing = study.gauge()
    assert approx(11**2 / 12) == standing.floor < standing.rewired < standing.kemeny
    for shown in study, study.kemeny(), neck, study.bottlenecks(), standing, study.whatif(add=[("<b>0", "<b>11")]):
        assert "<b>5" not in shown._repr_html_().replace("<p><b>", "")
    assert "&lt;b&gt;5" in neck._repr_html_()


def test_a_chain_that_ends():
    states = ["broke", "one", "two", "rich"]
    ruin = pd.DataFrame([[1, 0, 0, 0], [0.5, 0, 0.5, 0], [0, 0.5, 0, 0.5], [0, 0, 0, 1]], states, states)
    ending = tf.Study(ruin).absorption()
    rich = f"end_{ending.attrs['ends'].index(['rich'])}"
    assert ending.loc["one", ["time", rich]].tolist() == approx([2, 1 / 3])


def test_a_seed_gives_one_sample_on_any_number_of_workers():
    study = tf.Study(nx.grid_2d_graph(9, 9))
    one, four = (study.kemeny(method="cut", seed=np.int64(3), workers=workers) for workers in (1, 4))
    assert one.kemeny == four.kemeny != study.kemeny(method="cut", seed=4).kemeny
    assert one.low < oracle.of_graph(nx.grid_2d_graph(9, 9)) < one.high


def test_a_work_file_is_as_long_as_it_says(town, tmp_path):
    tf.Study(town).save(tmp_path / "town.twoforest")
    line, rest = (tmp_path / "town.twoforest").read_bytes().split(b"\n", 1)
    size = int(line.removeprefix(b"TwoForest work "))
    state = json.loads(rest[:size])
    assert state["files"][0]["size"] == len(rest) - size
    assert b'"11","(2, 3)","2.0","3.0"' in rest[-state["source"]["nodes"]["size"] :]
