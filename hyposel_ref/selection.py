"""The result of a selection."""

from dataclasses import dataclass, field
from typing import Any

from hyposel_ref.certificate import AnyCertificate
from hyposel_ref.numeric import Array


@dataclass(frozen=True, eq=False)
class Selection:
    """An output Q with TV(P, Q) ≤ factor · OPT + epsilon, with probability 1 − delta.

    Attributes:
        distribution: Q. A probability vector for a table, else a distribution object.
        index: The chosen candidate, or None where Q is no single candidate.
        name: That candidate's name, where candidates have names.
        weights: The mixture weights, or None.
        factor: The factor on OPT.
        epsilon: The additive error of this run; None where the spec proves no bound, and then
            ``factor`` guarantees nothing.
        delta: The probability that the guarantee or ``opt_lower_bound`` fails.
        opt_lower_bound: OPT is at least this.
        queries: Pairs of candidates evaluated against the samples.
        certificate: The proof that ``best-first`` or ``first-proof`` chose correctly, or None.
        method: The method's name.
        samples: How many observations the guarantee rests on.
        outcomes: For a labelled table, the outcomes in the order of ``distribution``; else None.
        distance_lower_bound: TV(P, Q) is at least this. It and the next two hold together with
            probability 1 − delta, apart from the guarantee. Each is None where it cannot be had.
        distance_upper_bound: TV(P, Q) is at most this.
        interval_error: Q's mass of every interval of the line is within this of P's.
    """

    distribution: Any = field(repr=False)
    index: int | None
    name: str | None
    weights: Array | None
    factor: float
    epsilon: float | None
    delta: float
    opt_lower_bound: float
    queries: int
    certificate: AnyCertificate | None = field(repr=False)
    method: str
    samples: int
    outcomes: list[Any] | None = field(default=None, repr=False, kw_only=True)
    distance_lower_bound: float | None = field(default=None, kw_only=True)
    distance_upper_bound: float | None = field(default=None, kw_only=True)
    interval_error: float | None = field(default=None, kw_only=True)

    @property
    def theorem(self) -> str | None:
        """The theorem behind the guarantee, as ``hyposel-verify show`` takes it, or None."""
        return None if self.epsilon is None else self.method
