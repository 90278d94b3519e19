"""``worst_case``: check the arguments, and run the search in a process that can be stopped."""

import gc
import inspect
import math
import os
import re
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from numbers import Integral, Real
from typing import Any, NoReturn

from hyposel_ref.errors import InputError
from hyposel_ref.progress import LISTENER, announce
from verify.worst_case.result import WorstCase
from verify.worst_case.rules import Rule, on_matrices

MAX_CANDIDATES = 6
PATHS = "paths followed"


def worst_case(
    rule: Callable[..., Any], n: int, *, time_limit: float = 300, memory_limit: float = 4
) -> WorstCase:
    """Bound the factor of a rule over all instances with n candidates, given unlimited samples.

    ``rule(w)`` gets an n × n array of Fractions, in which ``w[i][j]`` is the semi-distance from i
    to j. If it needs a second argument, that is the array of distances between candidates. It
    returns an index, or weights that sum to 1, which are judged by the expected distance.

    A rule that mixes floats with these numbers is judged as if nothing were rounded, and the
    result's ``unrounded`` says so.

    After ``time_limit`` seconds or ``memory_limit`` gigabytes, the result has the bounds so far.
    A rule that cannot be followed exactly raises ``InputError``, with the cause and the line.
    """
    require_settings(n, time_limit, memory_limit)
    return analyse(on_matrices(rule, _takes_distances(rule)), int(n), time_limit, memory_limit)


def require_settings(n: Any, time_limit: Any, memory_limit: Any) -> None:
    if not isinstance(n, Integral) or not 2 <= int(n) <= MAX_CANDIDATES:
        raise InputError(f"n must be a whole number from 2 to {MAX_CANDIDATES}, not {n!r}")
    for name, limit in ("time", time_limit), ("memory", memory_limit):
        if not isinstance(limit, Real) or not 0 < float(limit) < math.inf:
            raise InputError(f"the {name} limit must be a positive number, not {limit!r}")


def _takes_distances(rule: Any) -> bool:
    with suppress(TypeError, ValueError):
        signature = inspect.signature(rule)
        for count in 1, 2:
            with suppress(TypeError):
                signature.bind(*[None] * count)
                return count == 2
    raise InputError("the rule must be a function of w, or of w and the distances")


def analyse(rule: Rule, n: int, time_limit: float = 300, memory_limit: float = 4) -> WorstCase:
    """Search in a fork, which gets any function as it is, and changes nothing for the caller."""
    from verify.worst_case.search import search  # It loads the solver.

    if not hasattr(os, "fork"):
        raise InputError("worst_case needs a system with fork, such as Linux, macOS or WSL")
    receiver, sender = Pipe(duplex=False)
    if not (child := os.fork()):
        _serve(lambda: search(rule, n, sender.send), sender, time_limit, memory_limit)
    sender.close()
    try:
        return _collect(receiver, time.monotonic() + time_limit)
    finally:
        receiver.close()
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _collect(receiver: Connection, deadline: float) -> WorstCase:
    """Read results so far, until None says that the last is final, or a word names a limit."""
    latest, message = None, None
    while True:
        left = deadline - time.monotonic()
        try:
            if 0 < left and not receiver.poll(min(left, 1)):
                continue
            message = receiver.recv() if left > 0 else "time"
        except EOFError:
            raise InputError(
                "the search died: the rule ended the process, or memory ran out"
            ) from None
        if isinstance(message, Exception):
            raise message
        if not isinstance(message, WorstCase):
            break
        latest = message
        announce(f"{PATHS} at n = {latest.n}", latest.paths)
    if latest is None:
        raise InputError(f"the rule did not return even once within the {message} limit")
    return replace(latest, stopped=message)


def _serve(
    search: Callable[[], None], sender: Connection, seconds: float, gigabytes: float
) -> NoReturn:
    """Run the search under its limits, say how it ended, and leave without the caller's clean-up."""
    try:
        # The caller's finalisers and collector's callbacks would seem to be calls by the rule.
        gc.freeze()
        gc.callbacks.clear()
        LISTENER.set(None)
        with open(os.devnull, "w") as sys.stdout:
            os.dup2(sys.stdout.fileno(), 1)
            # If the caller is killed, nobody else would end a rule that loops.
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(min(math.ceil(seconds) + 5, 2**31 - 1))
            _cap_memory(gigabytes)
            sender.send(_ending(search))
    finally:
        os._exit(0)


def _ending(search: Callable[[], None]) -> Exception | str | None:
    try:
        search()
    except InputError as error:
        return InputError(str(error))
    except Exception as error:
        if isinstance(error, MemoryError) or re.search("memory|memout", str(error)):  # z3's words.
            return "memory"
        return RuntimeError(f"the search failed:\n{traceback.format_exc()}")
    return None


def _cap_memory(gigabytes: float) -> None:
    """Allow so much beyond what the process has mapped. Only Linux tells that, and enforces it."""
    import resource

    with suppress(OSError, ValueError, OverflowError), open("/proc/self/statm") as sizes:
        cap = int(sizes.read().split()[0]) * resource.getpagesize() + int(gigabytes * 10**9)
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY or cap < soft:
            resource.setrlimit(resource.RLIMIT_AS, (cap, hard))
