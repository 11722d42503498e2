"""A source as the engine holds it."""

import contextlib
import weakref
from collections.abc import Callable
from typing import Any

from . import _engine
from ._engine import JSON
from ._errors import EngineError, InputError
from ._files import Source
from ._names import Names
from ._progress import Bar, Watcher
from ._work import with_nodes

_SMALL_BYTES = 10_000


class Slot:
    """Loads its source when it is first asked, and again in any later engine: after a crash, a fork or a pickle."""

    def __init__(self, source: Source, watcher: Watcher, *, placed: bool = False) -> None:
        self.source, self.watcher, self._placed = source, watcher, placed
        self.graph: JSON = {}
        self._held: tuple[_engine.Process, int] | None = None
        self._release: Callable[[], object] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_held": None, "_release": None}

    def ask(self, op: str, params: JSON, names: Names | None = None) -> tuple[JSON, bytearray]:
        """Run an operation, without the parameters that are None. Its errors use any other names that are given."""
        return self._call(
            self.load(), op, {key: value for key, value in params.items() if value is not None}, b"", names
        )

    def loaded(self) -> bool:
        """Report whether the running engine has the source."""
        return self._held is not None and self._held[0].alive

    def load(self) -> tuple[_engine.Process, int]:
        """Read the source, unless the engine has it."""
        process, held, source = _engine.process(), self._held, self.source
        if held is None or held[0] is not process:
            held, plain = (process, process.number()), ({"name": source.name, "options": source.options}, source.data)
            self._release = weakref.finalize(self, process.release, held[1])
            self.graph, _ = self._call(held, "load", *(with_nodes(source) if self._placed else plain))
            self._held = held
        return held

    def _call(
        self, held: tuple[_engine.Process, int], op: str, params: JSON, data: bytes, names: Names | None = None
    ) -> tuple[JSON, bytearray]:
        with contextlib.closing(Bar(self.watcher)) as bar:
            try:
                return held[0].call(held[1], op, params, data, bar.report)
            except _engine.Refusal as refusal:
                raise raised(refusal.account, names or self.source.names) from None

    def close(self) -> None:
        """Free the engine's copy. A small one goes with the next message, which saves waking the engine."""
        held, self._held = self._held, None
        if self._release is not None:
            self._release()
        if held is not None and len(self.source.data) > _SMALL_BYTES:
            held[0].flush()


def raised(account: JSON, names: Names) -> Exception:
    """Return the exception for the engine's account of a failure."""
    kinds: dict[str, type[Exception]] = {"refused": InputError, "stopped": TimeoutError}
    return kinds.get(account["code"], EngineError)(names.say(account["message"], account.get("parts")))
