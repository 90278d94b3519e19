"""A finished run, as the writers of certificates and pictures need it."""

from dataclasses import dataclass

from hyposel_ref.cli.inputs import Inputs
from hyposel_ref.fitting.fit import Fitting
from hyposel_ref.numeric import Array
from hyposel_ref.problem import Problem
from hyposel_ref.selection import Selection


@dataclass(frozen=True)
class Run:
    """``leaders`` are indices, the best first. ``fitting`` is there for ``fit``.

    ``draws`` are of an output that has no CDF.
    """

    inputs: Inputs
    problem: Problem
    selection: Selection
    leaders: list[int]
    fitting: Fitting | None = None
    draws: Array | None = None
