"""Which claims reach which lines."""

import ast
import sys
import threading
import time
import zlib
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from benchmarks.mutation.forks import claims_by_id, run_evidence
from benchmarks.mutation.mutants import Mutant, Place, walk

PACKAGES = "hyposel_ref", "verify"
Line = tuple[str, int]


@cache
def digest(file: Path) -> int:
    return zlib.crc32(file.read_bytes()) if file.exists() else 0


@dataclass(frozen=True)
class Reach:
    """The lines that a claim runs on the unchanged code, and the files as they were then."""

    lines: frozenset[Line]
    seconds: float
    digests: dict[str, int]

    def is_current(self, root: Path) -> bool:
        return all(digest(root / path) == known for path, known in self.digests.items())


def trace(id: str, root: Path, by_line: set[str]) -> Reach | str:
    """Run a claim, or say why it fails. Outside ``by_line``, a call reaches its whole function."""
    claim, lines = claims_by_id()[id], set[Line]()
    paths = {str(file): path for path, file in _files(root).items()}
    called: set[tuple[str, CodeType]] = set()

    def on_line(frame: FrameType, event: str, _: Any) -> Any:
        lines.add((paths[frame.f_code.co_filename], frame.f_lineno))
        return on_line

    def on_call(frame: FrameType, event: str, _: Any) -> Any:
        path = paths.get(frame.f_code.co_filename)
        if path in by_line:
            return on_line
        if path:
            called.add((path, frame.f_code))
        return None

    start = time.process_time()
    threading.settrace(on_call)
    sys.settrace(on_call)
    try:
        run_evidence(claim)
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    finally:
        sys.settrace(None)
    seconds = time.process_time() - start
    lines |= {(path, line) for path, code in called for *_, line in code.co_lines() if line}
    return Reach(frozenset(lines), seconds, {path: digest(root / path) for path, _ in lines})


def _files(root: Path) -> dict[str, Path]:
    files = (file for package in PACKAGES for file in (root / package).rglob("*.py"))
    return {file.relative_to(root).as_posix(): file for file in files}


@cache
def _readers(root: Path) -> dict[str, list[tuple[str, Place]]]:
    """Return for each name the places that read a variable or an attribute so called."""
    found = defaultdict(list)
    for path, file in _files(root).items():
        for node, _, place in walk(ast.parse(file.read_bytes()), Place()):
            if isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Load):
                found[node.id if isinstance(node, ast.Name) else node.attr].append((path, place))
    return found


def lines_of(mutant: Mutant, root: Path) -> set[Line] | None:
    """Return the lines at which a mutant has its effect, or None if any claim may feel it."""
    if not mutant.place.lines and (mutant.place.row or not mutant.place.names):
        return None
    lines, waiting, followed = set[Line](), [(mutant.path, mutant.place)], set[str]()
    while waiting:
        path, place = waiting.pop()
        lines |= {(path, line) for line in place.lines}
        if not place.lines:
            for name in set(place.names) - followed:
                followed.add(name)
                waiting += _readers(root)[name]
    return lines
