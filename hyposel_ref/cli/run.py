"""A finished run, as the writers of certificates and pictures need it."""

from dataclasses import dataclass

from hyposel_ref.cli.inputs import Inputs
from hyposel_ref.numeric import Array
from hyposel_ref.problem import Problem
from hyposel_ref.samples import Sample
from hyposel_ref.selection import Selection


@dataclass(frozen=True)
class Run:
    """``leaders`` are indices, the best first. ``proposing`` is the part that ``fit`` set aside.

    ``draws`` are of an output that has no CDF.
    """

    inputs: Inputs
    problem: Problem
    selection: Selection
    leaders: list[int]
    proposing: Sample | None = None
    draws: Array | None = None
