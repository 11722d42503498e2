"""Prints the figures that BenchmarkTargetPython in e2e reports. It takes powergrid's file, hepth's, and the command."""

import json
import subprocess
import sys
import tempfile
import time

import networkx as nx
import numpy as np
import scipy.sparse as sp

import twoforest as tf


def seconds(job, rounds=1):
    """Those of the slowest round."""
    times = []
    for _ in range(rounds):
        began = time.perf_counter()
        job()
        times.append(time.perf_counter() - began)
    return max(times)


def by_turns(name, here, there):
    """Record the mean of five rounds of each."""
    figures[name + " here"], figures[name + " there"] = np.mean([(seconds(here), seconds(there)) for _ in range(5)], 0)


figures = {}
for name, path in zip(("powergrid", "hepth"), sys.argv[1:3], strict=True):
    graph = nx.read_edgelist(path, data=False)
    graph = graph.subgraph(max(nx.connected_components(graph), key=len)).copy()
    figures[name + " here"] = seconds(lambda graph=graph: tf.kemeny(graph), 3)  # The first starts the engine.
    figures[name + " backend"] = seconds(lambda graph=graph: nx.kemeny_constant(graph, backend="twoforest"))
    figures[name + " there"] = seconds(lambda graph=graph: nx.kemeny_constant(graph))

path = sp.diags([np.ones(707)] * 2, [-1, 1])
grid, studies = sp.kronsum(path, path, "csr"), []
figures["first question"] = seconds(lambda: studies.append(tf.Study(grid)) or studies[0].passage(0, 1))
figures["reading"] = seconds(lambda: tf.Study(grid).close())
figures["second question"] = seconds(lambda: studies[0].passage(0, 1))
studies[0].close()
with tempfile.TemporaryDirectory() as folder:
    sp.save_npz(folder + "/grid.npz", grid)
    command = [sys.argv[3], folder + "/grid.npz"]
    by_turns("matrix", lambda: tf.kemeny(grid), lambda: subprocess.run(command, check=True, capture_output=True))

small = [nx.connected_watts_strogatz_graph(30, 4, 0.3, seed=seed) for seed in range(1000)]
by_turns("small", lambda: [tf.kemeny(g) for g in small], lambda: [nx.kemeny_constant(g) for g in small])
print(json.dumps(figures))
