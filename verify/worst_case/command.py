"""``hyposel-verify worst-case``."""

import json
import math
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

from hyposel_ref.atomic import require_folder
from hyposel_ref.cli.pictures import require_plotting
from hyposel_ref.cli.terminal import notice, progress
from hyposel_ref.errors import InputError, placed
from verify.worst_case.api import require_settings, worst_case
from verify.worst_case.outputs import as_json, plot, save
from verify.worst_case.result import TOLERANCE, WorstCase, rounded
from verify.worst_case.rules import described

ROW = "{:>2}  {:>12}  {:>12}  {:>6}  {}"
SCOPE = (
    "Each row is for that n alone, with unlimited samples. The lower bound is the rule's ratio on an\n"
    "instance, and the upper bound is proved for all instances."
)
UNROUNDED = "The rule computes with floats. The bounds are for the same steps without rounding."
# In seconds, between two lines of progress where there is no terminal.
LOG_INTERVAL = 10


def run(options: Namespace) -> int:
    limits = {"time_limit": options.time_limit, "memory_limit": options.memory_limit}
    for n in options.n:
        require_settings(n, **limits)
    if options.plot:
        require_plotting(options.plot)
    if options.save:
        require_folder(options.save)
        if Path(options.save).is_file():
            raise InputError(f"cannot save in {options.save}: it is a file, not a folder")
    rule = load(options.rule)
    results: list[WorstCase] = []
    for n in options.n:
        with progress(LOG_INTERVAL), placed(f"n = {n}"):
            results.append(worst_case(rule, n, **limits))
        if not options.json:
            head = [ROW.format("n", "lower", "upper", "paths", "the bounds")] * (len(results) == 1)
            print(*head, _row(results[-1]), sep="\n", flush=True)
    head_of_json = {"format": "hyposel-worst-case", "version": 1, "rule": options.rule}
    print(
        json.dumps(head_of_json | {"results": [*map(as_json, results)]}) if options.json else SCOPE
    )
    if not options.json and any(result.unrounded for result in results):
        print(UNROUNDED)
    if options.save:
        notice(f"to select on the instance: {save(results[-1], Path(options.save))}")
    if options.plot:
        plot(results[-1], options.plot)
    return 0


def _row(result: WorstCase) -> str:
    if result.exact:
        verdict = "meet: the factor is " + ("unbounded" if result.upper == math.inf else "exact")
    elif result.stopped:
        verdict = f"are those found within the {result.stopped} limit"
    else:
        verdict = (
            "are within 0.000001"
            if result.upper - result.lower <= 10 * TOLERANCE
            else "do not meet"
        )
    bounds = rounded(result.lower, math.floor), rounded(result.upper, math.ceil)
    return ROW.format(result.n, *bounds, f"{result.paths:,}", verdict)


def load(place: str) -> Callable[..., Any]:
    """Run a file as Python runs a script, but not as the main one, and return a function of it."""
    path, _, name = place.rpartition(":")
    if not path or not name.isidentifier():
        raise InputError(f"name the rule as FILE.py:RULE, not as {place}")
    if not Path(path).is_file():
        raise InputError(f"there is no file {path}")
    module = sys.modules["_rule_file"] = ModuleType("_rule_file")
    module.__file__ = str(Path(path).resolve())
    sys.path.insert(0, str(Path(module.__file__).parent))
    try:
        code = compile(Path(path).read_bytes(), module.__file__, "exec")
        with redirect_stdout(sys.stderr):
            exec(code, vars(module))
    except SyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        raise InputError(described(error, "the file")) from None
    if not callable(rule := getattr(module, name, None)):
        own = [
            k for k, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__
        ]
        raise InputError(f"{path} has no function {name}; it has {', '.join(own) or 'none'}")
    return rule  # type: ignore[no-any-return]
