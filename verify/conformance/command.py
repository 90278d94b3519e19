"""``hyposel-verify conform``."""

import json
import signal
import sys
from argparse import Namespace

from hyposel_ref.atomic import require_folder, write_atomically
from hyposel_ref.cli.terminal import progress
from hyposel_ref.errors import InputError
from hyposel_ref.progress import announce
from hyposel_ref.readers.source import Source
from verify.conformance.messages import NoAnswer
from verify.conformance.process import Process
from verify.conformance.reports import Report
from verify.conformance.runner import Options, Result, Runner

MAX_TIMEOUT = 10**6


def run(given: Namespace) -> int:
    options = _options(given)
    # Ending by an exception lets the program under test be ended too.
    previous = signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    results = []
    try:
        with Process(given.program, given.timeout) as program, progress():
            for result in Runner(program, options).results():
                results.append(result)
                announce("tests run", len(results))
    except NoAnswer as error:
        results = [
            Result("declaration", "errored", f"the program must first declare itself, but {error}")
        ]
    finally:
        signal.signal(signal.SIGTERM, previous)
    report = Report(results, options, given.program)
    print(json.dumps(report.as_json()) if given.json else report.as_text())
    if given.junit:
        write_atomically(given.junit, report.as_junit())
    return int(not report.succeeded)


def _options(given: Namespace) -> Options:
    if not 0 < given.timeout <= MAX_TIMEOUT:
        raise InputError(f"--timeout must be a positive number of seconds, not {given.timeout}")
    if not 1e-12 <= given.level < 1:
        raise InputError(f"--level must be at least 1e-12 and below 1, not {given.level}")
    if given.seed < 0:
        raise InputError(f"--seed must be 0 or more, not {given.seed}")
    if given.junit:
        require_folder(given.junit)
    lines = Source(given.known_failures).text.splitlines() if given.known_failures else []
    known = [pattern for line in lines if (pattern := line.split("#")[0].strip())]
    return Options(given.run, given.skip, known, given.seed, given.level)
