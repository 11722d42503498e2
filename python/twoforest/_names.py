"""The caller's nodes and the engine's names for them, in values and in sentences."""

import re
from collections.abc import Hashable, Iterable
from typing import Any

from ._engine import JSON
from ._errors import InputError

KINDS = ("undirected", "directed", "chain", "rates", "counts", "sequence")


class Names:
    """The engine calls each node by its place in a list. With no list, as for a file, a node is its name."""

    def __init__(self, nodes: Iterable[Hashable] | None) -> None:
        self.nodes = None if nodes is None else list(nodes)
        self._places: dict[Hashable, int] | None = None

    def copy(self) -> "Names":
        """Return names to which new nodes can be added."""
        return Names(self.nodes)

    def node(self, name: str) -> Hashable:
        """Return the caller's object."""
        return name if self.nodes is None else self.nodes[int(name)]

    def name(self, node: Hashable, *, new: bool = False) -> str:
        """Return the engine's name. A node that is not known is an error, unless it may be new."""
        if self.nodes is None:
            return str(node)
        if self._places is None:
            self._places = {known: place for place, known in enumerate(self.nodes)}
        if node not in self._places:
            if not new:
                raise InputError(f"there is no node {node!r}: give one such as {self.nodes[0]!r}")
            self._places[node] = len(self.nodes)
            self.nodes.append(node)
        return str(self._places[node])

    def all(self, nodes: Any) -> list[str]:
        """Name one node, or each of a list, a set or an array. A tuple is one node."""
        if isinstance(nodes, frozenset) and self.nodes is not None and nodes in self.nodes:
            nodes = [nodes]
        several = isinstance(nodes, Iterable) and not isinstance(nodes, str | bytes | tuple)
        return [self.name(node) for node in (nodes if several else [nodes])]

    def some(self, nodes: Any) -> list[str]:
        """Name all the nodes, of which there must be one."""
        names = self.all(nodes)
        if not names:
            raise InputError("the set of nodes is empty: give at least one")
        return names

    def say(self, message: str, parts: list[JSON] | None = None) -> str:
        """Put a message of the engine's in the caller's terms: their nodes, and keywords for the command's flags."""
        nodes = self.nodes

        def own(match: re.Match[str]) -> str:
            places = [int(group) for group in match.groups() if group]
            if nodes is None or max(places) >= len(nodes):
                return match[0]
            return repr(nodes[places[0]]) if len(places) == 1 else f"at {tuple(nodes[i] for i in places)!r}"

        def spell(part: JSON) -> str:
            if part.get("options"):
                return keywords(part["options"])
            words: str = part["words"]
            if nodes is not None:  # The file is one that this package made.
                words = re.sub(r"\b([Tt]he) file\b", r"\1 data", words)
            return re.sub(_MENTION, own, words)

        said = "".join(spell(part) for part in parts or [{"words": message}])
        if unknown := re.search(r'json: unknown field "(\w+)"', said):
            return f"there is no keyword {unknown[1]!r}: see help(twoforest.Study) for those that there are"
        return said if nodes is None else re.sub(r"^\w+\.np[yz]: | Check that it is the right file.*", "", said)


_MENTION = r'"(\d+)"|at \((\d+), (\d+)\)'


def keywords(options: list[JSON]) -> str:
    """Spell some of the reader's options as the arguments of a study."""

    def spell(name: str, value: object) -> str:
        if name in KINDS and value is True:
            return f'kind="{name}"'
        if name == "unweighted":
            return "weight=None"
        return f"{name}=" if value in (None, "") else f"{name}={value!r}"

    return ", ".join(spell(option["name"], option["value"]) for option in options)
