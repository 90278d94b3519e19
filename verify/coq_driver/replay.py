"""Have Coq compute answers on rationals, and compare them with the reference's."""

import ast
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from hyposel_ref.numeric import Real
from verify.coq_driver.development import CoqError, shipped_development, version_note
from verify.evidence.record import Inconclusive, Record, Rejected, Step

_PREAMBLE = (
    "Require Import Proofs.Replay.\nClose Scope R_scope.\nOpen Scope Q_scope.\n"
    "Set Printing Depth 1000000.\n"
)
# A control stops at the first batch in which it is caught.
CONTROL_BATCH = 5


class Run(NamedTuple):
    """``term`` is a Coq list of rationals, which should be the reference's ``answer``."""

    name: str
    term: str
    answer: Sequence[Real]


def computed(terms: list[str]) -> list[list[Fraction]]:
    """Return the value of each term."""
    script = _PREAMBLE + "".join(f"Eval vm_compute in printed ({term}).\n" for term in terms)
    try:
        printed = shipped_development().run(script, ["Proofs.Replay"])
    except CoqError as error:
        raise Inconclusive(f"Coq refuses {error}") from error
    lists = re.findall(r"=\s*(\[.*?\])", printed.replace("%Z", "").replace(";", ","), re.DOTALL)
    if len(lists) != len(terms):
        raise Inconclusive(f"Coq printed {len(lists)} of {len(terms)} answers{version_note()}")
    return [[Fraction(*pair) for pair in ast.literal_eval(text)] for text in lists]


def agree(record: Record, text: str, runs: list[Run], tolerance: float = 0) -> None:
    """Establish that Coq gives each answer, and asks for exactly the coins that were drawn."""
    size = CONTROL_BATCH if record.is_control else len(runs)
    for batch in (runs[start : start + size] for start in range(0, len(runs), size)):
        for run, found in zip(batch, computed([run.term for run in batch]), strict=True):
            if not found:
                raise Rejected(f"{text}: on {run.name}, Coq asks for other coins{version_note()}")
            pairs = zip(found, map(Fraction, run.answer), strict=False)
            if len(found) != len(run.answer) or any(abs(a - b) > tolerance for a, b in pairs):
                raise Rejected(
                    f"{text}: on {run.name}, Coq gives {_brief(found)} "
                    f"and the reference {_brief(run.answer)}{version_note()}"
                )
    answers = len({tuple(run.answer) for run in runs})
    if answers < 2:
        raise Inconclusive(f"{text}: the answer never changes")
    record.steps.append(Step("exact", text, f"{len(runs)} cases, with {answers} different answers"))


def _brief(values: Sequence[Real]) -> str:
    return f"({', '.join(f'{float(value):.10g}' for value in values[:12])})"
