"""Answers by dense linear algebra, which share nothing with the engine."""

import networkx as nx
import numpy as np


def chances(weights):
    weights = np.asarray(weights, float)
    return weights / weights.sum(axis=1, keepdims=True)


def kemeny(weights):
    values = np.linalg.eigvals(chances(weights))
    return float(np.sum(1 / (1 - np.delete(values, np.argmin(abs(values - 1))))).real)


def of_graph(graph, weight="weight"):
    return kemeny(nx.to_numpy_array(graph, weight=weight))


def times_to(weights, targets):
    """From each state to any of the targets."""
    steps = chances(weights)
    others = [u for u in range(len(steps)) if u not in targets]
    times = np.zeros(len(steps))
    times[others] = np.linalg.solve(np.eye(len(others)) - steps[np.ix_(others, others)], np.ones(len(others)))
    return times


def stationary(weights):
    values, vectors = np.linalg.eig(chances(weights).T)
    law = vectors[:, np.argmin(abs(values - 1))].real
    return law / law.sum()
