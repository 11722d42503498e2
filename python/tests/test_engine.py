"""The child process: crashes, Ctrl-C, threads, other processes, and its end."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
import types
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import oracle
import pytest
from pytest import approx

import twoforest as tf
from twoforest import _engine

ENDLESS = {"method": "lewalk", "error": 1e-9}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def of_cycle(n):
    return (n * n - 1) / 6


def engine():
    return _engine.process()._child.pid


def state(pid):
    """Its letter, and the processor's ticks that it has used; None once it is gone."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    except OSError:
        return None
    return None if fields[0] == "Z" else int(fields[11]) + int(fields[12])


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_crash_is_an_exception_and_the_next_call_works():
    study = tf.Study(nx.cycle_graph(30), progress=lambda _: os.kill(pid, signal.SIGTERM))
    tracker, pid = tf.Study(nx.path_graph(3)).track(), engine()
    tracker.add(2, 3)
    with pytest.raises(tf.EngineError, match="died"):
        study.kemeny(**ENDLESS)
    study._slot.watcher = False
    assert study.kemeny().kemeny == approx(of_cycle(30))
    assert (tracker.add(3, 0).kemeny, tracker.current.step) == (approx(of_cycle(4)), 2)


@on_linux
def test_ctrl_c_stops_the_engine_and_leaves_the_study():
    study = tf.Study(
        nx.cycle_graph(30), progress=lambda update: update.phase == "sampling" and os.kill(os.getpid(), signal.SIGINT)
    )
    pid = engine()
    with pytest.raises(KeyboardInterrupt):
        study.kemeny(**ENDLESS)

    def idle():
        before = state(pid)
        time.sleep(0.5)
        return state(pid) == before

    eventually(idle)
    assert (study.kemeny().kemeny, engine()) == (approx(of_cycle(30)), pid)


def test_threads_share_a_study_and_the_engine():
    shared = tf.Study(nx.cycle_graph(50))

    def ask(n):
        return tf.kemeny(nx.cycle_graph(n)).kemeny, shared.passage(0, n), shared.whatif(remove=[(n, n + 1)]).after

    path = oracle.of_graph(nx.path_graph(50))
    with ThreadPoolExecutor(8) as pool:
        for n, got in enumerate(pool.map(ask, range(3, 48)), 3):
            assert got == approx((of_cycle(n), n * (50 - n), path))


def in_child(study):
    return study.passage(0, 3), engine()


@on_linux
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_each_process_has_an_engine_that_ends_with_it(method):
    study = tf.Study(nx.cycle_graph(10))
    with multiprocessing.get_context(method).Pool(2) as pool:
        answers = pool.map(in_child, [study] * 4)
    for time_, pid in answers:
        assert time_ == approx(21) and pid != engine()
        eventually(lambda pid=pid: state(pid) is None)
    assert study.passage(0, 3) == approx(21)


BUSY = """
import os, sys, twoforest as tf
def report(_):
    if os.fork() == 0:  # This one outlives the owner, and must not keep its engine alive.
        sys.stdin.read()
        os._exit(0)
    print(tf._engine.process()._child.pid, flush=True)
    sys.stdin.read()
tf.kemeny([(u, (u + 1) % 30) for u in range(30)], method="lewalk", error=1e-9, progress=report)
"""


@on_linux
def test_a_busy_engine_ends_when_its_owner_is_killed():
    with subprocess.Popen([sys.executable, "-c", BUSY], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as owner:
        pid = int(owner.stdout.readline())
        assert state(pid) is not None
        owner.kill()
        eventually(lambda: state(pid) is None)


def test_a_bar_shows_and_leaves_no_trace(capsys, monkeypatch):
    def briefly():
        with pytest.warns(tf.TwoForestWarning, match="short"):
            tf.kemeny(nx.cycle_graph(30), progress=True, timeout=1.5, **ENDLESS)

    briefly()
    *_, bar, blank, end = capsys.readouterr().err.split("\r")
    assert (bar.rstrip()[-10:], blank.strip(), end) == ("] sampling", "", "")

    shown = []
    handle = types.SimpleNamespace(update=lambda bundle, raw: shown.append(bundle["text/html"]))
    monkeypatch.setitem(sys.modules, "ipykernel", types.ModuleType("ipykernel"))
    monkeypatch.setitem(
        sys.modules,
        "IPython.display",
        types.SimpleNamespace(display=lambda bundle, **_: handle.update(bundle, True) or handle),
    )
    briefly()
    assert shown[0].startswith("<progress") and shown[-1] == ""


def test_numpy_is_all_that_it_needs():
    script = """
import sys
sys.modules.update(pandas=None, scipy=None, networkx=None)
import twoforest as tf
nodes = tf.Study([("a", "b"), ("b", "c")]).nodes()
print(nodes["node"], nodes["stationary"].round(9).tolist())
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, env={}).stdout
    assert printed == "['a', 'b', 'c'] [0.25, 0.5, 0.25]\n"
