"""Try mutants against claims, and remember what need not be run again."""

import os
import pickle
import sys
import tempfile
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.mutation import forks
from benchmarks.mutation.mutants import Mutant
from benchmarks.mutation.reach import Reach, digest, lines_of, trace

# A claim may take this many times what it took when traced, and so many seconds more.
SLOWDOWN, GRACE = 3, 5
# Kernels freeze these constants when compiled, so their mutants must not share Numba's cache.
FROZEN = "hyposel_ref/numeric.py", "hyposel_ref/kernels/guess.py"
CRASH = "a crash"


class Judge:
    """The claims whose ids match some patterns. Each must hold on the unchanged code."""

    def __init__(self, root: Path, cache: Path, patterns: list[str], by_line: set[str]) -> None:
        self.root, self.cache = root, cache
        cache.mkdir(parents=True, exist_ok=True)
        forks.load_libraries(cache)
        ids = forks.in_fork(lambda: list(forks.claims_by_id()))
        if ids is None:
            raise SystemExit("the claims cannot be imported")
        if unused := [p for p in patterns if not any(fnmatch(id, p) for id in ids)]:
            raise SystemExit(f"no claim matches {', '.join(unused)}")
        self.claim_count = len(ids)
        known: dict[str, Reach] = self._load("reach")
        ids = [id for id in ids if any(fnmatch(id, pattern) for pattern in patterns)]
        for id in ids:
            if id not in known or not known[id].is_current(root):
                print(f"tracing {id}", file=sys.stderr)
                found = forks.in_fork(partial(trace, id, root, by_line))
                if not isinstance(found, Reach):
                    raise SystemExit(f"{id} fails on the unchanged code: {found}")
                known[id] = found
                self._save("reach", known)
        self.reach = {id: known[id] for id in sorted(ids, key=lambda id: known[id].seconds)}
        self.kills: dict[tuple[str, int], str] = self._load("kills")

    def _load(self, name: str) -> Any:
        file = self.cache / f"{name}.pickle"
        return pickle.loads(file.read_bytes()) if file.exists() else {}

    def _save(self, name: str, value: Any) -> None:
        draft = self.cache / f"{name}.{os.getpid()}"
        draft.write_bytes(pickle.dumps(value))
        draft.replace(self.cache / f"{name}.pickle")

    def claims_for(self, mutant: Mutant, rows: set[str]) -> list[str]:
        """Return the claims that reach a mutant, quickest first, less those of other rows."""
        lines = lines_of(mutant, self.root)
        others = rows - {mutant.place.row} if mutant.place.row else set()
        return [
            id
            for id, reach in self.reach.items()
            if (lines is None or lines & reach.lines) and id.partition(".")[0] not in others
        ]

    def killer(self, mutant: Mutant, ids: list[str] | None) -> str | None:
        """Return the first of the claims to fail, ``CRASH`` or ``TIMED_OUT``; None if all hold.

        With no claims, the project must still import. With None, only an earlier kill counts.
        """
        key = mutant.key, digest(self.root / mutant.path)
        if self.kills.get(key) in (*self.reach, CRASH, forks.TIMED_OUT):
            return self.kills[key]
        if ids is None:
            return None
        with tempfile.TemporaryDirectory() as scratch:
            found: str | None = forks.in_fork(partial(self._try, mutant, ids, scratch))
        if found == "":
            return None
        self.kills[key] = found or CRASH
        self._save("kills", self.kills)
        return self.kills[key]

    def _try(self, mutant: Mutant, ids: list[str], scratch: str) -> str:
        compiling = 0
        if mutant.path in FROZEN:
            os.environ["NUMBA_CACHE_DIR"], compiling = scratch, 60
            sys.modules["numba"].config.reload_config()
        forks.allow(10 * GRACE)
        forks.plant(mutant, self.root)
        claims = forks.claims_by_id()
        for id in ids:
            forks.allow(SLOWDOWN * self.reach[id].seconds + GRACE + compiling)
            try:
                forks.run_evidence(claims[id])
            except MemoryError:
                return forks.TIMED_OUT
            except Exception:
                return id
        return ""
