"""Run claims in a fork that has the heavy libraries loaded, and none of the project."""

import gc
import os
import pickle
import resource
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType
from typing import Any

from benchmarks.mutation.mutants import Mutant

HEAVY = "scipy.stats scipy.sparse sympy z3 hypothesis.strategies numba pandas dask.array"
MEMORY = 8 * 2**30
TIMED_OUT = "timed out"


def load_libraries(cache: Path) -> None:
    """Import once what every fork needs, and send all that forks compile to the cache."""
    os.environ |= {"NUMBA_CACHE_DIR": str(cache / "numba"), "OPENBLAS_NUM_THREADS": "1"}
    for name in HEAVY.split():
        with suppress(ImportError):
            import_module(name)
    import_module("numba").njit(lambda: 0)()  # Numba sets itself up on its first call.
    sys.pycache_prefix, sys.dont_write_bytecode = str(cache / "bytecode"), False
    gc.freeze()


def in_fork(work: Callable[[], Any]) -> Any:
    """Return what the work returns; ``TIMED_OUT`` if ``allow`` ends it, and None if it dies."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            warnings.simplefilter("ignore")
            with os.fdopen(writer, "wb") as pipe:
                pickle.dump(work(), pipe)
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader, "rb") as source:
        answer = source.read()
    if -os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) in (signal.SIGPROF, signal.SIGALRM):
        return TIMED_OUT
    return pickle.loads(answer) if answer else None


def allow(seconds: float) -> None:
    """End this process after so much more CPU time, or after waiting ten times as long."""
    for timer, limit in (signal.ITIMER_PROF, seconds), (signal.ITIMER_REAL, 10 * seconds):
        signal.setitimer(timer, limit)


def plant(mutant: Mutant, root: Path) -> None:
    """Make the coming import of the mutant's module load the mutant."""
    file = str(root / mutant.path)
    module = mutant.path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    assert module not in sys.modules

    class Loader(SourceFileLoader):
        def get_code(self, fullname: str) -> CodeType:
            return mutant.compiled(file)

    class Finder:
        def find_spec(self, name: str, *_: Any, **__: Any) -> ModuleSpec | None:
            if name != module:
                return None
            return spec_from_file_location(name, file, loader=Loader(name, file))

    sys.meta_path.insert(0, Finder())


def claims_by_id() -> dict[str, Any]:
    """Import the project. Only a fork may do so."""
    return {claim.id: claim for claim in import_module("verify.engine.discovery").all_claims()}


def run_evidence(claim: Any) -> None:
    """Run a claim without its control. Marked as a control, it does not shrink what it finds."""
    claim.evidence(import_module("verify.evidence.record").Record(claim.id, is_control=True))
