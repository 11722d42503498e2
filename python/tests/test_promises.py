"""The manual runs, and nothing that was promised is gone."""

import dataclasses
import inspect
import re
from pathlib import Path

import networkx as nx

import twoforest as tf

HERE = Path(__file__).parent


def test_the_manuals_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```$", (HERE / "../../docs/python.md").read_text())
    exec("\n".join(blocks), {})
    assert re.search(r"# (κ = .*)", blocks[0])[1] in capsys.readouterr().out


def surface():
    """A line for each name, argument, field and column that a program may use."""

    def arguments(name, function):
        for place, argument in enumerate(inspect.signature(function).parameters.values()):
            at = f" at {place}" if argument.kind is argument.POSITIONAL_OR_KEYWORD else ""
            default = "" if argument.default is argument.empty else f"={argument.default!r}"
            yield f"{name}({argument.name}{default}){at}"

    for name in tf.__all__:
        thing = getattr(tf, name)
        if dataclasses.is_dataclass(thing):
            yield from (f"{name}.{field.name}" for field in dataclasses.fields(thing))
        elif inspect.isfunction(thing) or thing is tf.Study:
            yield from arguments(name, thing)
        elif issubclass(thing, Exception):
            yield from (f"{name} is {base.__name__}" for base in thing.__bases__)
        for key, member in vars(thing).items():
            if inspect.isfunction(member) and not key.startswith("_"):
                yield from arguments(f"{name}.{key}", member)
    graph = nx.barbell_graph(4, 0)
    nx.set_node_attributes(graph, {u: (u, 0) for u in graph}, "pos")
    study = tf.Study(graph)
    for thing in study, study.track():
        yield from (f"{type(thing).__name__}.{key}" for key in dir(thing) if not key.startswith("_"))
    for name, table in {
        "nodes": study.nodes(),
        "removals": study.nodes("removal"),
        "edges": study.edges(),
        "arcs": tf.Study(graph.to_directed()).edges(),
        "clusters": study.clusters(2),
        "times_to": study.times_to(0),
        "suggest": study.suggest(within=9),
        "absorption": tf.Study([[0.5, 0.5], [0, 1]]).absorption(),
    }.items():
        yield from (f"{name}[{key}]" for key in [*table.index.names, *table.columns])
        yield from (f"{name}.attrs[{key}]" for key in table.attrs)


def test_all_that_was_promised_is_there():
    promised, today = set((HERE / "promised.txt").read_text().splitlines()), set(surface())
    assert promised - today == set(), "never take a line out of promised.txt"
    assert today - promised == set(), "add these to promised.txt, or make them private"
