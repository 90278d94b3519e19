"""``select`` among threads, forks, mapped files, read-only folders and interruptions."""

import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from hyposel_ref import prepare, select
from hyposel_ref.kernels import threads
from verify.harness.workloads import dirichlet

posix = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and signals")
SCRIPT = """
import numpy as np, hyposel_ref
table = np.random.default_rng(0).dirichlet(np.ones(200), 6000)
found = hyposel_ref.select(table, range(200))
print(found.index, found.certificate.max_semi_distance, found.certificate.witnesses.sum())
"""


@pytest.fixture
def table(rng):
    return dirichlet(8000, 400, rng)[0]


def run(script, cwd=None, **variables):
    options = {"env": os.environ | variables, "capture_output": True, "text": True, "cwd": cwd}
    return subprocess.run([sys.executable, "-c", script], check=True, **options).stdout


def test_threads_share_prepared_candidates(table, rng):
    prepared, samples = prepare(table), [rng.choice(400, 3000, p=table[i]) for i in range(12)]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda s: select(prepared, s).index, samples)) == list(range(12))


@posix
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_selects_after_its_parent_did(table):
    index = select(table, range(400)).index
    child = multiprocessing.get_context("fork").Process(
        target=lambda: os._exit(select(table, range(400)).index != index), daemon=True
    )
    child.start()
    child.join(120)
    assert child.exitcode == 0


def test_the_thread_count_changes_nothing():
    assert run(SCRIPT, NUMBA_NUM_THREADS="1") == run(SCRIPT, NUMBA_NUM_THREADS="5")


def test_an_install_where_nothing_can_be_written(root, tmp_path):
    # Permissions do not bind every user, but a file in the place of each cache folder does.
    shutil.copytree(
        root / "hyposel_ref", tmp_path / "hyposel_ref", ignore=lambda *_: ["__pycache__"]
    )
    blocked = tmp_path / "hyposel_ref/kernels/__pycache__"
    blocked.touch()
    variables = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(blocked))
    answer, place = run(SCRIPT + "print(hyposel_ref.__file__)", tmp_path, **variables).splitlines()
    assert (answer, place.startswith(str(tmp_path))) == (run(SCRIPT).strip(), True)


@pytest.mark.parametrize("table", ["table", "dask.array.from_array(table, (2000, -1))"])
@pytest.mark.parametrize("first", ["", "work()"])
def test_a_thread_selects_after_the_main_one_has_ended(first, table):
    script = f"""
import threading, numpy as np, hyposel_ref
{"import dask.array" * ("dask" in table)}
table = np.random.default_rng(0).dirichlet(np.ones(200), 6000)
def work():
    return hyposel_ref.select({table}, range(200), counts=(table[77] * 1e6).round()).index
{first}
threading.Thread(target=lambda: threading.main_thread().join() or print(work())).start()
"""
    assert run(script, NUMBA_NUM_THREADS="2") == "77\n"


# The smallest kernel shows what happens to all, and compiles fastest.
SUMS = """
import numpy as np
from hyposel_ref.kernels.dense import row_sums
def total():
    row_sums(np.ones((1, 3)), sums := np.empty(1), 0, 1)
    return sums[0]
"""


@posix
def test_a_fork_while_another_thread_compiles(tmp_path):
    script = """
import os, signal, threading
from numba.core import event
compiling = threading.Event()
class Listener(event.Listener):
    def on_start(self, _): compiling.set()
    def on_end(self, _): pass
event.register("numba:compile", Listener())
threading.Thread(target=total).start()
compiling.wait()
if not os.fork():
    signal.alarm(60)
    os._exit(int(total()))
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert run(SUMS + script, NUMBA_CACHE_DIR=str(tmp_path)) == "3\n"


@pytest.mark.parametrize(("files", "content"), [("*.nbi", b""), ("*.nbc", b"\x80\x05junk")])
def test_a_damaged_cache_is_written_anew(files, content, tmp_path):
    script = SUMS + "print(total(), len(row_sums.stats.cache_hits))"
    run(script, NUMBA_CACHE_DIR=str(tmp_path))
    for path in tmp_path.rglob(files):
        path.write_bytes(content)
    assert [run(script, NUMBA_CACHE_DIR=str(tmp_path)) for _ in "12"] == ["3.0 0\n", "3.0 1\n"]


@posix
def test_a_cache_on_a_disk_that_takes_no_bytes(tmp_path):
    script = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); print(total())"
    assert run(SUMS + script, NUMBA_CACHE_DIR=str(tmp_path)) == "3.0\n"


def test_an_error_in_any_block_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        threads.in_blocks(lambda start, _: 1 / (start - 5), 8, threads.MAX_BLOCK_COST)


def peak_bytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.fixture(params=["idle", "busy"])
def machine(request):
    """On a busy machine, the pool's threads get no turn before the caller has done all the work."""
    ended = threading.Event()
    for _ in range(threads.thread_count() if request.param == "busy" else 0):
        threads._pool().submit(ended.wait)
    yield
    ended.set()


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_mapped_file_is_not_copied(dtype, table, tmp_path, machine):
    np.save(tmp_path / "h.npy", table.astype(dtype))
    mapped = np.load(tmp_path / "h.npy", mmap_mode="r")
    assert select(mapped, range(400)).index == select(table, range(400)).index
    limit = mapped.nbytes / 4
    assert peak_bytes(lambda: select(mapped, range(400))) < limit
    # The control: a table in the other byte order has to be copied, and the measure shows it.
    swapped = mapped.astype(mapped.dtype.newbyteorder())
    assert peak_bytes(lambda: select(swapped, range(400))) > limit


@posix
def test_ctrl_c_ends_a_long_run():
    script = (
        SCRIPT
        + """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
hyposel_ref.progress.LISTENER.set(lambda _, done, total: done == 499500 and print("busy", flush=True))
hyposel_ref.select(np.tile(table, (16, 1)), range(200), method="mixture")
"""
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as process:
        try:
            assert "busy\n" in process.stdout
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30)[1].endswith("KeyboardInterrupt\n")
        finally:
            process.kill()
