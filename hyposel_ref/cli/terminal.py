"""Talking to a terminal: safe text, notices, and how a command ends."""

import argparse
import io
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from hyposel_ref.errors import InputError
from hyposel_ref.progress import LISTENER

# In seconds.
PROGRESS_DELAY, PROGRESS_INTERVAL = 0.5, 0.1


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot steer the terminal."""
    return "".join(c if c.isprintable() or c == "\xa0" else ascii(c)[1:-1] for c in text)


def notice(text: str) -> None:
    """Tell the user about something done to their input. Standard output stays clean."""
    _tell(f"note: {printable(text)}".ljust(60 * sys.stderr.isatty()))


def _tell(line: str) -> None:
    """Write to standard error. If that cannot be done, the work and its status still stand."""
    try:
        print(line, file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)


def _discard(stream: TextIO) -> None:
    """Let what is left for a broken stream go nowhere, or Python would complain on exit."""
    with suppress(OSError, ValueError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def add_version(parser: argparse.ArgumentParser) -> None:
    class Show(argparse.Action):
        def __call__(self, *_: object, **__: object) -> None:
            from importlib.metadata import version  # Slow to import.

            print(parser.prog, version("hyposel"))
            parser.exit()

    parser.add_argument("--version", action=Show, nargs=0, help="print the version and exit")


@contextmanager
def progress(log_interval: float = 0) -> Iterator[None]:
    """Show one line of status on a terminal, once the work proves long.

    With ``log_interval``, anything but a terminal gets a line after each so many seconds.
    """
    on_terminal = sys.stderr.isatty()
    due, shown = time.monotonic() + (PROGRESS_DELAY if on_terminal else log_interval), False

    def show(what: str, done: int, total: int | None) -> None:
        nonlocal due, shown
        if time.monotonic() < due:
            return
        text = f"{done:,} of {total:,} {what}" if total else f"{done:,} {what}"
        if on_terminal:
            due, shown = time.monotonic() + PROGRESS_INTERVAL, True
            print(f"{text:60.60}", end="\r", file=sys.stderr, flush=True)
        else:
            due = time.monotonic() + log_interval
            _tell(text)

    token = LISTENER.set(show if on_terminal or log_interval else None)
    try:
        yield
    finally:
        LISTENER.reset(token)
        if shown:
            print(" " * 60, end="\r", file=sys.stderr, flush=True)


def guarded(command: Callable[[], int]) -> int:
    """Run a command, and turn what a user can cause into a message and an exit status."""
    sys.stderr = sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if sys.stdout is None:
            raise InputError("standard output is closed")
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: notice(str(message))
                return command()
        finally:
            sys.stdout.flush()
    except InputError as error:
        _tell(f"error: {printable(str(error))}")
    except MemoryError:
        _tell("error: out of memory; use fewer candidates, or best-first")
    except KeyboardInterrupt:
        _tell("interrupted")
        return 130
    except BrokenPipeError:
        _discard(sys.stdout)
        return 141
    except OSError as error:
        what = f"cannot use {error.filename}" if error.filename else "cannot write the output"
        _tell(printable(f"error: {what}: {error.strerror or error}"))
        _discard(sys.stdout)
    return 2
