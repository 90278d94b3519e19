"""Run claims on all cores, each in a process of its own.

So even a crash of the interpreter fails one claim only, and no claim depends on another's state.
"""

import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Iterator
from multiprocessing.connection import Connection, wait
from typing import Any

from verify.engine.claim import Claim, Result, run_claim
from verify.engine.discovery import all_claims

SECONDS_PER_CLAIM = 300


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _work(id: str, thorough: bool, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends its workers.
    pipe.send(run_claim(next(claim for claim in all_claims(True) if claim.id == id), thorough))


def run_claims(claims: list[Claim], thorough: bool = False) -> Iterator[Result | None]:
    """Yield results as they come, and None now and then while waiting."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    limit = SECONDS_PER_CLAIM * (10 if thorough else 1)
    waiting = claims[::-1]
    running: dict[Any, tuple[str, Any, float]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < cores():
                id = waiting.pop().id
                receiver, sender = context.Pipe(duplex=False)
                process = context.Process(target=_work, args=(id, thorough, sender))
                process.start()
                sender.close()
                running[receiver] = id, process, time.monotonic() + limit
            ready: list[Any] = wait(list(running), timeout=0.5)
            late = [pipe for pipe, (_, _, end) in running.items() if time.monotonic() > end]
            for pipe in {*ready, *late}:
                id, process, _ = running.pop(pipe)
                try:
                    result = pipe.recv() if pipe in ready else Result(id, f"ran over {limit} s")
                except EOFError:
                    result = Result(id, "its process died")
                process.kill()
                process.join()
                yield result
            yield None
    finally:
        for _, process, _ in running.values():
            process.kill()
