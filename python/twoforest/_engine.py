"""The child process, and calls to it. Threads share one; a forked process starts its own."""

import atexit
import itertools
import json
import os
import queue
import struct
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, cast

from ._errors import EngineError

JSON = dict[str, Any]

_LENGTHS = struct.Struct("<IQ")  # of a message's head, and of its data
_PROGRAM = Path(__file__).with_name("twoforest-engine.exe" if sys.platform == "win32" else "twoforest-engine")


class Refusal(Exception):
    """The engine's own account of a failure."""

    def __init__(self, account: JSON) -> None:
        super().__init__(account["message"])
        self.account = account


class Process:
    """One run of the engine's program. It ends when its input closes, however its owner ends."""

    def __init__(self) -> None:
        self._complaints = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the process)
        try:
            self._child = subprocess.Popen(
                [_PROGRAM],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._complaints,
                bufsize=0,  # so that a forked process can close its ends without sending anything
                # Ctrl-C is for the interpreter, which then stops just the call that it was in.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise EngineError(f"the engine could not start ({error}): install the wheel for this platform") from error
        self._input, self._output = cast(IO[bytes], self._child.stdin), cast(IO[bytes], self._child.stdout)
        self._writing = threading.Lock()
        self._numbers = itertools.count(1)
        self._waiting: dict[int, queue.SimpleQueue[tuple[JSON, bytearray] | None]] = {}
        self._released: list[int] = []
        self.alive = True
        threading.Thread(target=self._listen, name="twoforest", daemon=True).start()

    def number(self) -> int:
        """Return one that no call or slot has had."""
        return next(self._numbers)

    def release(self, slot: int) -> None:
        """Free a slot's graph with the next message. The garbage collector may call this."""
        self._released.append(slot)

    def flush(self) -> None:
        """Free the released graphs now."""
        self._send({})

    def call(
        self, slot: int, op: str, params: JSON, data: bytes, report: Callable[[JSON], None]
    ) -> tuple[JSON, bytearray]:
        """Run an operation on the graph in a slot. Any exception on the way, such as Ctrl-C, stops it."""
        number = self.number()
        replies = self._waiting[number] = queue.SimpleQueue()
        try:
            self._send({"id": number, "engine": slot, "op": op, "params": params}, data)
            while True:
                try:  # Windows lets Ctrl-C in only between two waits.
                    reply = replies.get(timeout=0.2)
                except queue.Empty:
                    if self.alive:
                        continue
                    reply = None
                if reply is None:
                    raise self._death()
                if "progress" not in reply[0]:
                    break
                report(reply[0]["progress"])
        except BaseException:
            self._send({"cancel": number})
            raise
        finally:
            del self._waiting[number]
        if "error" in reply[0]:
            raise Refusal(reply[0]["error"])
        return reply[0]["result"], reply[1]

    def _send(self, head: JSON, data: bytes = b"") -> None:
        with self._writing:
            head["release"] = self._released[:]
            text = json.dumps(head, allow_nan=False, default=_plain).encode()
            del self._released[: len(head["release"])]
            try:
                for part in _LENGTHS.pack(len(text), len(data)) + text, data:
                    rest = memoryview(part)
                    while rest and self.alive:
                        rest = rest[self._input.write(rest) :]
            except OSError:
                self.end()
            except BaseException:  # Half a message would garble all that follow.
                self.end()
                raise

    def _read(self, size: int) -> bytearray:
        data = bytearray(size)
        rest = memoryview(data)
        while rest:
            count = cast(Any, self._output).readinto(rest)
            if not count:
                raise EOFError
            rest = rest[count:]
        return data

    def _listen(self) -> None:
        try:
            while True:
                head_size, data_size = _LENGTHS.unpack(self._read(_LENGTHS.size))
                head, data = json.loads(self._read(head_size)), self._read(data_size)
                if replies := self._waiting.get(head["id"]):
                    replies.put((head, data))
        except (EOFError, OSError, ValueError, MemoryError):
            self.end()
            for replies in list(self._waiting.values()):
                replies.put(None)

    def _death(self) -> EngineError:
        self._complaints.seek(0)
        cause = self._complaints.readline(300).decode(errors="replace").strip() or f"status {self._child.wait()}"
        return EngineError(f"the engine died ({cause}). If memory ran out, allow a wider error; or else try again")

    def end(self) -> None:
        """Stop the process, whatever it is doing."""
        self.alive = False
        self._child.kill()
        self._child.wait()

    def disown(self) -> None:
        """Let go of another process's engine, which must see its input close when that process ends."""
        self.alive = False
        self._child.returncode = 0  # It is not this process's to wait for.
        self._input.close()
        self._output.close()


def _plain(value: object) -> object:
    """Let NumPy's numbers pass for Python's."""
    if hasattr(value, "item"):
        return value.item()
    raise TypeError(f"{value!r} can't be the value of an option: give a number or a string")


_starting = threading.Lock()
_current: Process | None = None


def process() -> Process:
    """Return the engine, and start it if none is running."""
    global _current
    with _starting:
        if _current is None or not _current.alive:
            _current = Process()
        return _current


def _forked() -> None:
    global _current, _starting
    if _current is not None:
        _current.disown()
    _current, _starting = None, threading.Lock()


@atexit.register
def _exiting() -> None:
    if _current is not None:
        _current.end()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forked)
