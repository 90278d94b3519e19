"""``hyposel-verify conform``."""

import json
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from hyposel_ref.atomic import require_folder, write_atomically
from hyposel_ref.cli.terminal import progress
from hyposel_ref.errors import InputError
from hyposel_ref.readers.source import Source
from verify.conformance.process import Process
from verify.conformance.reports import Report, report_on
from verify.conformance.results import Options, Result
from verify.protocol.messages import NoAnswer

MAX_TIMEOUT = 10**6
LOG_INTERVAL = 10
MUST_DECLARE = "the program must first declare itself, but"


def run(given: Namespace) -> int:
    options = _options(given)
    try:
        with started(given.program, given.timeout) as program:
            report = report_on(program, options, given.program)
    except NoAnswer as error:
        result = Result("declaration", "errored", f"{MUST_DECLARE} {error}")
        report = Report([result], options, given.program)
    print(json.dumps(report.as_json()) if given.json else report.as_text())
    if given.junit:
        write_atomically(given.junit, report.as_junit())
    return int(not report.succeeded)


@contextmanager
def started(command: list[str], timeout: float) -> Iterator[Process]:
    """Show progress, and end the program too when the runner is told to end."""
    if not 0 < timeout <= MAX_TIMEOUT:
        raise InputError(f"--timeout must be a positive number of seconds, not {timeout}")
    with ExitStack() as stack:
        for name in ("SIGTERM", "SIGHUP", "SIGQUIT"):
            # Under nohup, SIGHUP is ignored, and stays so.
            if (number := getattr(signal, name, None)) and signal.getsignal(
                number
            ) != signal.SIG_IGN:
                previous = signal.signal(number, lambda caught, _: sys.exit(128 + caught))
                stack.callback(signal.signal, number, previous)
        with Process(command, timeout) as program, progress(LOG_INTERVAL):
            yield program


def _options(given: Namespace) -> Options:
    if not given.budget > 0:
        raise InputError(f"--budget must be a positive number of seconds, not {given.budget}")
    if not 1e-12 <= given.level < 1:
        raise InputError(f"--level must be at least 1e-12 and below 1, not {given.level}")
    if given.seed < 0:
        raise InputError(f"--seed must be 0 or more, not {given.seed}")
    if given.junit:
        require_folder(given.junit)
    lines = Source(given.known_failures).text.splitlines() if given.known_failures else []
    known = [pattern for line in lines if (pattern := line.split("#")[0].strip())]
    return Options(given.run, given.skip, known, given.seed, given.level, given.budget)
