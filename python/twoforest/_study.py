"""The questions."""

import html
import math
import os
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from types import TracebackType
from typing import Any

import numpy as np

from ._engine import JSON
from ._errors import InputError, warn
from ._files import USUAL
from ._graphs import describe
from ._names import Names, keywords
from ._progress import Watcher
from ._results import Bottleneck, Change, Estimate, Explanation, Standing, Table, result, table
from ._slot import Slot
from ._sources import source_of
from ._tracker import Tracker
from ._work import work_file

Pair = tuple[Hashable, Hashable]


class Study:
    """A graph or a chain that has been read once, for any number of questions. Later changes to the data don't show.

    data is a NetworkX graph, a SciPy or NumPy matrix, a DataFrame, a list of edges as tuples, or a path.
    kind says what it is, where that is not plain: "undirected", "directed", "chain", "rates", "counts" or "sequence".
    weight names the attribute or column of the weights, which are strengths; None ignores them.
    progress is False for no bar, True to insist on one, or a function that takes a Progress.
    Any other keyword is one of the reader's options, such as length, source, target, lag, loops or transpose.

    Where a question takes exact, True insists on linear algebra however long that takes. A seed picks any samples.
    Threads may share a study, and it can be pickled.
    """

    def __init__(
        self, data: Any, *, kind: str | None = None, weight: Hashable = USUAL, progress: Watcher = None, **read: Any
    ) -> None:
        source = source_of(data, kind, weight, read)
        if hasattr(data, "is_multigraph"):
            source.about = describe(data)
        self._slot, self._names = Slot(source, progress), source.names
        self._placed = Slot(source, progress, placed=True) if len(source.about) > 1 else self._slot
        self._slot.load()
        graph = self._slot.graph
        self.kind: str = graph.get("kind", "undirected")
        """What the data was taken for: "undirected", "directed", "chain" or "rates"."""
        self.notes: tuple[str, ...] = () if source.declared else self._reading(graph)
        """What the reader assumed, merged or left out."""
        nodes, used = graph["nodes"], graph["largest"]["nodes"]
        if used < nodes:
            piece = "strong component" if self.kind == "directed" else "component"
            warn(f"The answers are about the largest {piece}, which has {used:,} of the {nodes:,} nodes.")

    def _reading(self, graph: JSON) -> tuple[str, ...]:
        advice = {"".join(part["words"] for part in parts): parts for parts in graph["report"].get("advice", ())}
        notes = [self._names.say(note, advice.get(note)) for note in graph["report"]["notes"]]
        if self._slot.source.name == "edges.npy" and self._names.nodes is not None:  # That array was not the caller's.
            notes = [note for note in notes if "two_mode=" not in note]
        doubts = [note for note in notes if 'kind="directed"' in note] if graph["report"].get("suits") else []
        for other in graph.get("alternatives", ()):
            outcome = f"κ is {other['kemeny']:.7g}" if "kemeny" in other else "it is read so"
            outcome = "it is a reducible chain" if other.get("reducible") else outcome
            notes.append(f"{self._names.say(other['why'])} With {keywords(other['advice']['options'])}, {outcome}.")
            doubts.append(notes[-1])
        if not any(self._slot.source.options.get(kind) for kind in ("undirected", "directed", "chain", "rates")):
            for doubt in doubts:
                warn(doubt)
        return tuple(notes)

    def _ask(self, op: str, names: Names | None = None, slot: Slot | None = None, /, **params: Any) -> JSON:
        for key, value in params.items():
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"{key} is {value}: give a finite number")
        answer, data = (slot or self._slot).ask(op, params, names)
        answer["notes"] = tuple((names or self._names).say(note) for note in answer["notes"] or ())
        return answer | {"data": data}

    def _nodes(self, names: Iterable[str]) -> list[Hashable]:
        return [self._names.node(name) for name in names]

    def kemeny(
        self,
        *,
        method: str = "auto",
        error: float = 0.01,
        confidence: float = 0.95,
        samples: int | None = None,
        seed: int = 0,
        workers: int | None = None,
        timeout: float | None = None,
        guarantee: bool = False,
    ) -> Estimate:
        """Return κ: exactly where that is cheap, and else to within a relative error.

        After timeout seconds it gives the estimate so far, or raises TimeoutError if there is none.
        """
        if error == 0:
            raise InputError('no sample reaches the error 0: use method="exact"')
        how = {"method": method, "error": error, "confidence": confidence, "guarantee": guarantee}
        answer = self._ask("estimate", samples=samples, seed=seed, workers=workers, timeout=timeout, **how)
        if answer["short"]:
            warn(answer["notes"][-1])
        return result(Estimate, answer, notes=self.notes + answer["notes"])

    def gauge(self, *, exact: bool = False, seed: int = 0) -> Standing:
        """Tell whether κ is high, against its floor and against rewired graphs."""
        answer = self._ask("answer.gauge", exact=exact, seed=seed)
        return result(Standing, answer, rewired=answer.get("rewired", {}).get("kemeny"))

    def bottlenecks(self, *, exact: bool = False, seed: int = 0) -> Explanation:
        """Find the narrow places that κ comes from."""
        answer, node = self._ask("answer.explain", exact=exact, seed=seed), self._names.node
        found = tuple(
            result(
                Bottleneck,
                one,
                side=tuple(self._nodes(one["side"])),
                across=tuple((node(edge["u"]), node(edge["v"])) for edge in one["across"]),
            )
            for one in answer["bottlenecks"]
        )
        return result(Explanation, answer, bottlenecks=found)

    def nodes(self, by: str = "hitting", *, exact: bool = False, samples: int | None = None, seed: int = 0) -> Table:
        """Score each node.

        By "hitting", the columns are its stationary probability, and the mean time to reach it with an interval.
        By "removal" they are delta, the change in κ without it, and cut_off, the number of others that it parts.
        """
        if by not in ("hitting", "removal"):
            raise InputError(f'nodes can\'t be scored by {by!r}: choose "hitting" or "removal"')
        return self._scores(by, ["node"], exact, samples, seed)

    def edges(self, *, exact: bool = False, samples: int | None = None, seed: int = 0) -> Table:
        """Score each edge or arc.

        delta is the change in κ without it: infinite for a bridge, which has a cut_off, and NaN where it is not
        known. slope is its weight times the derivative of κ. An edge has its Kemeny centrality too, with an interval.
        """
        return self._scores("centrality", ["source", "target"], exact, samples, seed)

    def _scores(self, of: str, ends: list[str], exact: bool, samples: int | None, seed: int) -> Table:
        answer = self._ask("answer.columns", of=of, exact=exact, samples=samples, seed=seed)
        values = np.frombuffer(answer["data"], "<f8").reshape(len(answer["keys"]), -1)
        columns: dict[Hashable, Any] = dict(zip(answer["keys"], values, strict=True))
        if "cut_off" in columns:
            columns["cut_off"] = columns["cut_off"].astype(int)
        nodes = self._nodes(answer["names"])
        index = {end: [nodes[place] for place in columns.pop(end).astype(int).tolist()] for end in ends}
        return table(index, columns, **{key: answer[key] for key in ("kemeny", "exact", "samples", "notes")})

    def clusters(self, count: int | None = None, *, exact: bool = False, seed: int = 0) -> Table:
        """Give each node its cluster, from 0 for the likeliest. With no count the slow modes decide, and may find none.

        Its attrs have the share of κ that lies between the clusters, their stationary probabilities, and the mean
        times from each to each.
        """
        answer = self._ask("answer.clusters", count=count, exact=exact, seed=seed)
        parts = answer["clusters"]
        return table(
            {"node": self._nodes(name for part in parts for name in part["nodes"])},
            {"cluster": np.repeat(np.arange(len(parts)), np.array([part["size"] for part in parts], int))},
            **{key: answer[key] for key in ("kemeny", "share", "notes")},
            stationary=[part["stationary"] for part in parts],
            times=[_times(row) for row in answer["times"]],
        )

    def passage(self, source: Any, target: Any, *, exact: bool = False) -> float:
        """Return the mean time from one node to another. Either may be a list or a set: a start is then drawn by its
        stationary probability, and any target will do."""
        ends = {"from": self._names.some(source), "to": self._names.some(target)}
        return float(self._ask("answer.passage", exact=exact, **ends)["time"])

    def times_to(self, target: Any, *, exact: bool = False) -> Table:
        """Give the mean time from every node to a target, or to any of several."""
        answer = self._ask("answer.passage", to=self._names.some(target), exact=exact)
        times = answer["times"]
        index = {"node": self._nodes(one["name"] for one in times)}
        return table(index, {"time": _times(one["time"] for one in times)}, notes=answer["notes"])

    def passages(self) -> Table:
        """Give the mean time from each node, by row, to each, by column. It takes up to 2,000 nodes."""
        answer = self._ask("answer.passages")
        nodes, times = self._nodes(answer["names"]), np.array([_times(row) for row in answer["matrix"]])
        return table({"node": nodes}, dict(zip(nodes, times.T, strict=True)), notes=answer["notes"])

    def absorption(self) -> Table:
        """Tell how a reducible chain ends: from each live state, the mean time, and as end_0, end_1, … the chance of
        each closed class. Its attrs list those as ends."""
        answer = self._ask("answer.absorption")
        live, ends = answer["times"], [self._nodes(end) for end in answer["ends"]]
        columns: dict[Hashable, Any] = {"time": _times(one["time"] for one in live)}
        columns.update({f"end_{end}": [one["chances"][end] for one in live] for end in range(len(ends))})
        return table({"node": self._nodes(one["name"] for one in live)}, columns, ends=ends, notes=answer["notes"])

    def suggest(
        self,
        count: int = 1,
        *,
        weight: float | None = None,
        within: float | None = None,
        candidates: Iterable[Pair] | None = None,
        exact: bool = False,
        seed: int = 0,
    ) -> Table:
        """Find new edges or arcs that lower κ, by a heuristic. Each delta is exact, once those above it are added.

        within bounds the distance between the ends, in metres for longitudes and latitudes. It needs coordinates.
        """
        if count < 1:
            raise InputError(f"the count is {count}: ask for at least one")
        pairs = None if candidates is None else [[self._names.name(u), self._names.name(v)] for u, v in candidates]
        how = {"edges": count, "weight": weight, "within": within, "candidates": pairs, "exact": exact, "seed": seed}
        answer = self._ask("answer.suggest", None, self._slot if within is None else self._placed, **how)
        top = answer["top"] or []
        index = {"source": self._nodes(one["u"] for one in top), "target": self._nodes(one["v"] for one in top)}
        columns = ["weight", "delta"] if within is None else ["weight", "delta", "distance"]
        return table(index, {key: [float(one.get(key, 0)) for one in top] for key in columns}, notes=answer["notes"])

    def whatif(
        self,
        *,
        add: Iterable[tuple[Any, ...]] = (),
        remove: Iterable[Pair] = (),
        weights: Mapping[Pair, float] | None = None,
        remove_nodes: Any = None,
    ) -> Change:
        """Tell exactly what some edits would do together, in the order of these arguments, and keep none.

        add has (u, v) or (u, v, weight), and adds to any weight that is there. weights sets them anew.
        remove_nodes is one node, or a list or a set of them.
        """
        names, edits = self._names, []
        for action, edges in ("add", add), ("remove", remove), ("", [(*e, w) for e, w in (weights or {}).items()]):
            for edge in edges:
                if not isinstance(edge, tuple | list) or len(edge) not in ((2,) if action == "remove" else (2, 3)):
                    raise InputError(f"{edge!r} is no edge: give a list of them, such as [(u, v)]")
                weight = float(edge[2] if len(edge) == 3 else action == "add")
                if not 0 <= weight < math.inf:
                    raise InputError(f"the weight for {tuple(edge[:2])!r} is {weight}: give a positive, finite number")
                if action == "add" and names is self._names:  # New nodes are this question's alone.
                    names = names.copy()
                u, v = (names.name(node, new=action == "add") for node in edge[:2])
                edits.append({"u": u, "v": v, "weight": weight, "action": action.replace("remove", "")})
        if remove_nodes is not None:
            edits += [{"u": name, "action": "remove-node"} for name in names.all(remove_nodes)]
        change = result(Change, self._ask("answer.together", names, edits=edits))
        if change.bridge:
            warn(f"Those edits cut the graph: the change is for the {change.nodes_after:,} nodes that stay together.")
        return change

    def track(self, *, method: str = "auto", error: float = 0.01, samples: int | None = None, seed: int = 0) -> Tracker:
        """Start to follow κ through updates, at the cost of one estimate. The study stays as it is."""
        loops = bool(self._slot.source.options.get("loops"))
        settings = {"method": method, "error": error, "samples": samples, "seed": seed, "loops": loops}
        return Tracker(Slot(self._slot.source, self._slot.watcher), settings)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a work file, such as "city.twoforest", which the page opens in Explore with names and coordinates."""
        Path(path).write_bytes(work_file(self._slot.source, Path(path).stem))

    def close(self) -> None:
        """Free the engine's memory now, and not when the study is collected. A later question reads the data again."""
        self._slot.close()
        self._placed.close()

    def __enter__(self) -> "Study":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def __repr__(self) -> str:
        graph = self._slot.graph
        parts = ("nodes", "edges") if self.kind == "undirected" else ("states", "arcs")
        return f"<Study, {self.kind}: {graph['nodes']:,} {parts[0]}, {graph['edges']:,} {parts[1]}>"

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{html.escape(note)}</li>" for note in self.notes)
        return f"<p><b>{html.escape(repr(self)[1:-1])}</b></p><ul>{notes}</ul>"


def _times(values: Iterable[float | None]) -> list[float]:
    return [math.inf if value is None else float(value) for value in values]


def kemeny(
    data: Any,
    *,
    kind: str | None = None,
    weight: Hashable = USUAL,
    method: str = "auto",
    error: float = 0.01,
    confidence: float = 0.95,
    samples: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    timeout: float | None = None,
    guarantee: bool = False,
    progress: Watcher = None,
    **read: Any,
) -> Estimate:
    """Return the Kemeny constant: the mean time for a random walk to reach a node drawn from its stationary law.

    A walk that starts there counts 0; some programs count its return, and so report κ + 1.
    The arguments are those of Study and of Study.kemeny.
    """
    with Study(data, kind=kind, weight=weight, progress=progress, **read) as study:
        return study.kemeny(
            method=method,
            error=error,
            confidence=confidence,
            samples=samples,
            seed=seed,
            workers=workers,
            timeout=timeout,
            guarantee=guarantee,
        )
