"""κ of a graph that changes."""

import threading
from collections.abc import Hashable
from types import TracebackType

from ._engine import JSON
from ._errors import InputError, warn
from ._results import Step, result
from ._slot import Slot, raised


class Tracker:
    """Follows κ as edges or arcs come and go, on a copy of a study's graph. Make one with Study.track.

    An update that raises has changed nothing. After a crash or Ctrl-C, the next one first makes the earlier ones again.
    """

    def __init__(self, slot: Slot, settings: JSON) -> None:
        self._slot, self._settings, self._names = slot, settings, slot.source.names.copy()
        self._updates: list[JSON] = []
        self._turn = threading.Lock()
        self.history: list[Step] = [self._step(slot.ask("track.start", settings)[0])]
        """One for the start, and one for each update."""

    @property
    def current(self) -> Step:
        """The latest step."""
        return self.history[-1]

    def add(self, u: Hashable, v: Hashable, weight: float | None = None) -> Step:
        """Add weight between two nodes, which may be new. With none, make an edge of weight 1 unless there is one."""
        return self._apply(u, v, weight, remove=False)

    def remove(self, u: Hashable, v: Hashable, weight: float | None = None) -> Step:
        """Take weight from an edge or, with none, remove it."""
        return self._apply(u, v, weight, remove=True)

    def _apply(self, u: Hashable, v: Hashable, weight: float | None, *, remove: bool) -> Step:
        if weight is not None and not 0 < weight < float("inf"):
            raise InputError(f"the weight for {(u, v)!r} is {weight}: give a positive, finite number")
        with self._turn:
            ends = [self._names.name(node, new=not remove) for node in (u, v)]
            update = {"u": ends[0], "v": ends[1], "remove": remove, "weight": weight or 0}
            try:
                due = [update]
                if not self._slot.loaded():
                    self._slot.ask("track.start", self._settings)
                    due = self._updates + due
                tracked, _ = self._slot.ask("track.apply", {"updates": due}, self._names)
            except BaseException:  # Nobody knows how far the engine came.
                self._slot.close()
                raise
            if "failure" in tracked:
                raise raised(tracked["failure"], self._names)
            self._updates.append(update)
            before, step = self.current, self._step(tracked["applied"][-1]["step"])
            self.history.append(step)
        if step.nodes < before.nodes:
            warn(f"That cuts the graph: κ is now that of {step.nodes:,} nodes, where it was of {before.nodes:,}.")
        return step

    def _step(self, answer: JSON) -> Step:
        return result(Step, answer, notes=tuple(self._names.say(note) for note in answer["notes"] or ()))

    def close(self) -> None:
        """Free the engine's memory now, and not when the tracker is collected."""
        self._slot.close()

    def __enter__(self) -> "Tracker":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Tracker at step {self.current.step}: {self.current}>"
