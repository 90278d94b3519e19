"""The three figures, from what was measured on the sample and from the radii."""

from typing import NamedTuple

from hyposel_ref.numeric import Real


class Closeness(NamedTuple):
    """Bounds that hold together with probability 1 − delta; None where one cannot be had.

    Attributes:
        distance_lower_bound: TV(P, Q) is at least this.
        distance_upper_bound: TV(P, Q) is at most this.
        interval_error: Q's mass of every interval is within this of P's.
    """

    distance_lower_bound: float | None = None
    distance_upper_bound: float | None = None
    interval_error: float | None = None


class Gap(NamedTuple):
    """On some family of sets: Q's largest error against p̂, in a bracket, and p̂'s against P."""

    least: Real
    most: Real
    radius: Real


def lower_bound(gap: Gap) -> Real:
    """Return what TV(P, Q) is at least. Claim: ``closeness.lower-bound``."""
    return gap.least - gap.radius


def upper_bound(gap: Gap) -> Real:
    """Bound Q's error against P on the family. Claim: ``closeness.upper-bound``."""
    return gap.most + gap.radius


def figures(sets: Gap | None, intervals: Gap | None) -> Closeness:
    """Return the best that the gaps on all sets and on intervals allow."""
    gaps = [gap for gap in (sets, intervals) if gap]
    return Closeness(
        float(max(0, *map(lower_bound, gaps))),
        float(min(1, upper_bound(sets))) if sets else None,
        float(min(1, *map(upper_bound, gaps))) if intervals else None,
    )
