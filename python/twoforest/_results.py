"""What the questions give back."""

import dataclasses
import html
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ._engine import JSON

Table: TypeAlias = Any
"""A pandas DataFrame. Without pandas it is a dict of its columns, those of its index first, and of its attrs."""

_R = TypeVar("_R", bound="_Result")
_MOST_SHOWN = 8


@dataclass(frozen=True)
class _Result:
    def _repr_html_(self) -> str:
        rows = "".join(
            f'<tr><th style="text-align:left">{field.name}</th><td style="text-align:left">{_cell(value)}</td></tr>'
            for field in dataclasses.fields(self)
            if (value := getattr(self, field.name)) not in (None, (), "")
        )
        return f"<p><b>{html.escape(str(self))}</b></p><table>{rows}</table>"


def _cell(value: object) -> str:
    if isinstance(value, tuple):
        more = [f"and {len(value) - _MOST_SHOWN:,} more"] if len(value) > _MOST_SHOWN else []
        return "<br>".join([html.escape(str(item)) for item in value[:_MOST_SHOWN]] + more)
    return f"{value:.10g}" if isinstance(value, float) else html.escape(str(value))


def result(kind: type[_R], answer: JSON, **own: Any) -> _R:
    """Take the fields of a result from the engine's answer, but for some that are given."""
    if "high" in answer and answer["high"] is None:
        answer["high"] = math.inf
    return kind(**{field.name: answer.get(field.name) for field in dataclasses.fields(kind)} | own)


@dataclass(frozen=True)
class _Constant(_Result):
    kemeny: float
    low: float
    high: float
    exact: bool
    method: str
    nodes: int
    edges: int
    seed: int
    notes: tuple[str, ...]

    def __float__(self) -> float:
        return float(self.kemeny)

    def __str__(self) -> str:
        if self.exact:
            return f"κ = {self.kemeny:.10g} (exact)"
        return f"κ = {self.kemeny:.6g}, from {self.low:.6g} to {self.high:.6g}"


@dataclass(frozen=True)
class Estimate(_Constant):
    """κ of the largest component, which has so many nodes and edges. It lies between low and high at the confidence.

    kind is None for an undirected graph. short says that the interval is wider than was asked for. From counts or
    a sequence, data_low and data_high bound κ of the chain that made the data.
    """

    confidence: float
    samples: int
    short: bool
    seconds: float
    kind: str | None
    data_low: float | None
    data_high: float | None


@dataclass(frozen=True)
class Step(_Constant):
    """κ after so many updates. delta is the exact change that the last made, if that is known."""

    step: int
    delta: float | None


@dataclass(frozen=True)
class Standing(_Constant):
    """κ beside the least that its size allows, and beside the mean of random graphs with its degrees."""

    floor: float
    rewired: float | None


@dataclass(frozen=True)
class Bottleneck(_Result):
    """A narrow place: its share of κ with an interval, the nodes on its smaller side, and the edges across."""

    share: float
    low: float
    high: float
    side: tuple[Hashable, ...] = dataclasses.field(repr=False)
    across: tuple[tuple[Hashable, Hashable], ...]

    def __str__(self) -> str:
        return f"{self.share:.1%} of κ: {len(self.side):,} on one side, {len(self.across):,} across"


@dataclass(frozen=True)
class Explanation(_Constant):
    """κ and its bottlenecks, the largest first. together is the share of them all."""

    together: float
    bottlenecks: tuple[Bottleneck, ...]


@dataclass(frozen=True)
class Change(_Result):
    """What some edits would do. before and after are None unless κ itself is cheap. A bridge cuts nodes off."""

    delta: float
    before: float | None
    after: float | None
    bridge: bool
    nodes: int
    nodes_after: int
    notes: tuple[str, ...]

    def __str__(self) -> str:
        return f"Δκ = {self.delta:+.10g}"


def table(index: Mapping[str, Sequence[Hashable]], columns: Mapping[Hashable, Any], **attrs: Any) -> Table:
    """Make one whose index has the caller's own objects, tuples too."""
    try:
        import pandas as pd
    except ImportError:
        return {**index, **{key: np.asarray(values) for key, values in columns.items()}, "attrs": attrs}

    def labels(items: Any, name: str | None = None) -> Any:
        return pd.Index(list(items), name=name, tupleize_cols=False)

    levels = [labels(nodes, name) for name, nodes in index.items()]
    frame = pd.DataFrame(dict(enumerate(columns.values())))
    frame.columns = labels(columns)
    if len(levels) == 1:
        frame.index = levels[0]
    else:
        codes, nodes = zip(*(pd.factorize(level.to_numpy()) for level in levels), strict=True)
        frame.index = pd.MultiIndex([labels(level) for level in nodes], codes, names=list(index))
    frame.attrs = attrs
    return frame
