"""Which laws the line takes: those that SciPy evaluates correctly, and in good time."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from hyposel_ref.candidates import laws
from hyposel_ref.candidates.mixed import parts_of
from hyposel_ref.candidates.real_line.named import Lattice, Rounded, Scaled
from hyposel_ref.candidates.real_line.pieces import (
    BELLS,
    MAX_POSITION,
    MAX_TABULATED,
    Atoms,
    Moved,
    Piece,
    _Tabulated,
    as_piece,
)
from hyposel_ref.errors import InputError
from hyposel_ref.samples import Sample, warn
from hyposel_ref.words import percent

CIRCLES = {"vonmises": [-math.pi, math.pi], "wrapcauchy": [0, 2 * math.pi]}
# A table may miss this much. More is allowed only for a heavy tail, whose head tells laws apart.
MAX_MISSED = 0.01
# Up to the first share, samples off a circle are outliers. Past the second, they are on another turn.
FEW_OFF_CIRCLE, MOST_OFF_CIRCLE = 0.01, 0.25


def _smallest_margin(M: float, n: float, N: float, **_: float) -> float:
    return min(n, N, M - n, M - N)


# Past these sizes, SciPy's masses take minutes or lose their digits.
SIZE_LIMITS: dict[str, tuple[str, Callable[..., float], float]] = {
    "poisson": ("mu", lambda mu, **_: mu, 1e12),
    "skellam": ("mu1 + mu2", lambda mu1, mu2, **_: mu1 + mu2, 1e7),
    "zipfian": ("n, where a < 1.01,", lambda a, n, **_: n * (a < 1.01), 1e8),
    "hypergeom": ("M", lambda M, **_: M, 1e9),
    "nchypergeom_fisher": ("least of n, N, M − n and M − N", _smallest_margin, 1e6),
    "nchypergeom_wallenius": ("least of n, N, M − n and M − N", _smallest_margin, 1e6),
}


def admitted(law: Any) -> Piece | Atoms:
    """Return the piece for a law which is no mixture, or raise a ValueError that says why not."""
    if isinstance(law, Scaled):
        counted = admitted(law.counted)
        if isinstance(counted, Atoms) or counted.lattice != Lattice():
            raise ValueError("only a law on the whole numbers can be scaled")
        _require_room_for_its_points(moved := Moved(law, counted))
        return moved
    if (laws.family_name(law) or laws.family_of(law) is not law) and laws.method(law, "support"):
        start = np.asarray(law.support()[0], float)
        if start.ndim:
            raise ValueError("its parameters are arrays; give one distribution for each value")
        if np.isnan(start):
            raise ValueError("its parameters are not valid")
    name = laws.family_name(law)
    if name in SIZE_LIMITS and (given := laws.parameters_of(law)):
        what, size, limit = SIZE_LIMITS[name]
        if size(**given) > limit:
            raise ValueError(
                f"its {what} is above {limit:,.0f}, past which SciPy's masses are too slow or "
                "too inexact; use a simpler law of the same shape, such as a rounded normal"
            )
    # The gate sees that draws wrap round only if some of its own do. For these laws it is known.
    if name in CIRCLES and np.ptp(law.cdf(CIRCLES[name]).clip(0, 1)) < 1 - 1e-6:
        raise ValueError("it wraps around the circle; turn the data so that its loc is 0")
    piece = as_piece(law)
    if isinstance(piece, Piece) and piece.lattice:
        # Otherwise floats cannot tell the points apart, in SciPy's CDF too.
        if piece.lattice.offset * 1024 % 1 and not isinstance(law, Rounded):
            raise ValueError(
                "its loc must be whole, or a binary fraction such as 0.5; shift the data instead"
            )
        _require_room_for_its_points(piece)
    return piece


def check_angles(members: list[Any], sample: Sample) -> None:
    """Warn of samples that lie off a circular candidate's turn; refuse them if none is near."""
    names = {laws.family_name(part) for law in members for _, part in parts_of(law)}
    for name in sorted(names & set(CIRCLES)):
        low, high = CIRCLES[name]
        is_off = (sample.values < low - 1e-6) | (sample.values > high + 1e-6)
        share = sample.counts @ is_off / sample.total
        if share > FEW_OFF_CIRCLE:
            message = (
                f"{percent(share, 0)} of the samples, such as {sample.values[is_off][0]}, lie outside "
                f"[{low:.4g}, {high:.4g}], where {name} has all its mass; if they are angles, give "
                "them in radians within that interval"
            )
            if names == {name} and share > MOST_OFF_CIRCLE:
                raise InputError(message)
            warn(message)


def _require_room_for_its_points(piece: Piece) -> None:
    if isinstance(piece, _Tabulated) and not piece.misplaced <= MAX_MISSED:
        if not piece.has_heavy_tail():
            raise ValueError(
                f"SciPy has no formula for its quantiles, and a table of {MAX_TABULATED:,} points "
                "does not hold its mass; use a continuous law of the same shape, or coarser units"
            )
        piece.open()
    elif _mass_near_zero(piece) < 0.5:
        raise ValueError(
            f"most of its mass lies over {MAX_POSITION:.1e} steps from 0, where floats cannot "
            "tell its points apart; use a continuous law, or coarser units"
        )


def _mass_near_zero(piece: Piece) -> float:
    ends = np.array([0.5 - MAX_POSITION, MAX_POSITION - 0.5])
    if piece.lattice and laws.family_name(piece.law) in BELLS:
        # The gate would draw, and SciPy's search for a draw never ends where floats skip points.
        return float(np.ptp(piece.law.cdf(piece.lattice.value(ends - 0.5))))
    return float(np.ptp(piece.cdf(ends)))
