"""Laws on a grid with any step and offset, as ``fit`` returns them and ``select`` reads them."""

from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref import parse_law, prepare
from hyposel_ref.candidates.real_line.named import Named, Rounded, Scaled, lattice_through
from verify.engine.claim import claim, control
from verify.evidence.binomial import TEST_LEVEL
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.templates.expected_report import hoeffding, is_refused, require_close

GRIDS = list(product(["1", "0.1", "1/30", "0.123456789", "2.5"], ["0", "0.3", "-7.1234567"]))
# Two points and a step.
SAME_GRIDS = [(0, 0.3, 0.1), (0.3, 7.3, 1)]
COUNTS, DRAWS = np.arange(10), 20_000
COUNTED = stats.binom(9, 0.4)
SEEN = 2 * len(GRIDS) * len(COUNTS)


def _on_whole_steps(text: str) -> Any:
    law = parse_law(text)
    return Scaled(law.counted, law.step) if isinstance(law, Scaled) else law


@claim(
    "way.grids",
    "tested",
    "A scaled or rounded law has the masses of its definition, for any step and offset, and so has "
    "the law that its name is read as. Two grids that a sample could confuse are refused.",
    control("a name loses its offset", read=_on_whole_steps),
    covers=("way.named-laws",),
)
def _grids(record: Record, read: Callable[[str], Any] = parse_law) -> None:
    rng = record.rng()

    def require_masses(law: Any, grid: tuple[str, str], masses: Any, below: Any) -> None:
        step, offset = map(Fraction, grid)
        points, width = np.array([float(offset + k * step) for k in range(10)]), float(step)
        for each in (law, read(repr(law))):
            for noise in (0, -1e-10 * width):
                require_close("the masses", each.pmf(points + noise), masses, 1e-9)
                require_close("the CDF", each.cdf(points + noise), below, 1e-9)
            require_close("the mass between points", each.pmf(points + width / 2), 0 * masses)
            require_close("the mass above", each.sf(points + 0.9 * width), 1 - below, 1e-9)
            require_close("the quantiles", each.ppf(below - masses / 2), points, 1e-9)
        shares = np.isclose(law.rvs(DRAWS, rng)[:, None], points, 0, 1e-9).mean(axis=0)
        require_close("the draws", shares, masses, hoeffding(SEEN, DRAWS, TEST_LEVEL))

    def is_scaled(grid: tuple[str, str]) -> bool:
        step, offset = (float(Fraction(text)) for text in grid)
        law = Scaled(Named(stats.binom, {"n": 9, "p": 0.4}), step, offset)
        require_masses(law, grid, COUNTED.pmf(COUNTS), COUNTED.cdf(COUNTS))
        law = Scaled(COUNTED, step, offset) if offset else Scaled(COUNTED, step)
        wanted = [offset + 3.6 * step, offset + 4 * step, 2.16 * step**2]
        return np.allclose([law.mean(), law.median(), law.var()], wanted, 0, 1e-9)

    def is_rounded(grid: tuple[str, str]) -> bool:
        step, offset = (float(Fraction(text)) for text in grid)
        bell = Named(stats.norm, {"loc": offset + 4 * step, "scale": 2 * step})
        below = stats.norm(4, 2).cdf(np.arange(-0.5, 10))
        require_masses(Rounded(bell, step, offset), grid, np.diff(below), below[1:])
        return True

    for_each(record, "Scaled counts", GRIDS, is_scaled)
    for_each(record, "Rounded densities", GRIDS, is_rounded)

    def refuses(*offsets: float) -> bool:
        return is_refused(prepare, [Scaled(COUNTED, 1, offset) for offset in offsets])

    near = [refuses(0.3, 0.3 + 7e-7, 0.6), refuses(1e-7, 0.5, 1 - 1e-7), refuses(0.3, 0.3 + 1.5e-6)]
    holds(record, "Offsets under 10⁻⁶ steps apart, also around 0", near == [True, True, False])
    same = [lattice_through(a, h) == lattice_through(b, h) for a, b, h in SAME_GRIDS]
    holds(record, "Two points of one grid give the same lattice", all(same))
    beside = [lattice_through(x, 1).holds(np.nextafter(1e9 + x, 0)) for x in (0.3, 2.0**-10)]
    holds(record, "A float may miss a point only if floats cannot hold it", beside == [True, False])
