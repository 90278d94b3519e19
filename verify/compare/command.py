"""``hyposel-verify compare``."""

import json
from argparse import Namespace

from hyposel_ref.cli.pictures import require_plotting
from hyposel_ref.cli.terminal import printable
from hyposel_ref.errors import InputError
from hyposel_ref.methods.table import METHODS
from verify.compare import show
from verify.compare.runs import LIKELIHOOD, Row, our_row, program_row
from verify.conformance.command import MUST_DECLARE, started
from verify.conformance.guarantee_tests.selector import Selector
from verify.protocol.messages import NoAnswer, Program, declared_by

LEGEND = (
    "A ratio is the output's distance from P over OPT. Failures are broken guarantees, among the "
    "runs in which some candidate would have broken it. Queries, and time over best-first's, are "
    "on the Gaussian grid."
)
THROUGH_A_PIPE = "Your time includes writing and reading JSON; ours does not."


def run(given: Namespace) -> int:
    if given.seeds < 1:
        raise InputError(f"--seeds must be 1 or more, not {given.seeds}")
    if given.plot:
        require_plotting(given.plot)
    with started(given.program, given.timeout) as program:
        theirs = _program_rows(program, given.seeds) if given.program else []
        ours = [our_row(method, given.seeds) for method in [*METHODS, LIKELIHOOD]]
    rows, unit = ours + theirs, ours[list(METHODS).index("best-first")].seconds
    if given.json:
        head = {"format": "hyposel-comparison", "version": 1, "seeds": given.seeds}
        print(json.dumps(head | {"rows": [show.summary(row, unit) for row in rows]}))
    else:
        notes = [f"{row.label}: {note}." for row in theirs for note in row.notes]
        lines = [*show.table(rows, unit), "", LEGEND, *[THROUGH_A_PIPE] * bool(theirs), *notes]
        print("\n".join(map(printable, lines)))
    if given.plot:
        show.plot(rows, unit, given.plot)
    return int(any(row.errored for row in theirs))


def _program_rows(program: Program, seeds: int) -> list[Row]:
    try:
        selectors = declared_by(program).get("selectors")
    except NoAnswer as error:
        raise InputError(f"{MUST_DECLARE} {error}") from None
    if not selectors:
        raise InputError("the program declares no selectors, so there is nothing to compare")
    return [program_row(Selector(declared, program), seeds) for declared in selectors]
