"""Small problems for the methods that see densities."""

from typing import Any

import numpy as np

from hyposel_ref.candidates.densities.density import DensityCandidates, DensityProblem
from hyposel_ref.candidates.tables.table import DenseTable, TableProblem
from hyposel_ref.methods.interface import Setting
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.samples import Sample

RISK = 0.13


def setting_of(n: int, rounds: int) -> Setting:
    """Return a setting whose numbers all differ."""
    return Setting(
        n, rounds, delta=0.37, risk=RISK, error=0.07, slack=0.011, opt_bound=0.29, factor=2.37
    )


def sample_of(counts: Array) -> Sample:
    return Sample(np.flatnonzero(counts), counts[counts > 0])


def table_problem(table: Array, counts: Array) -> TableProblem:
    """A count after the last column is of an outcome outside the table."""
    return TableProblem(DenseTable(table), sample_of(counts))


def draw_from(masses: Array, uniforms: Any) -> Any:
    """Turn uniform numbers into outcomes."""
    return masses.cumsum().searchsorted(uniforms, side="right")


class CountingLaw:
    """Offers only draws and masses, and counts the points at which it is evaluated.

    It draws from a generator of its own, so its draws do not depend on how they are batched.
    """

    def __init__(self, masses: Array, seed: int) -> None:
        self.masses, self.seed = np.append(masses, 0), seed
        self.restart()

    def restart(self) -> None:
        self.rng, self.evaluations = np.random.default_rng(self.seed), 0

    def rvs(self, size: int, random_state: Any = None) -> Indices:
        return np.asarray(draw_from(self.masses, self.rng.random(size)))

    def pmf(self, points: Indices) -> Array:
        self.evaluations += np.size(points)
        return np.asarray(self.masses[points])


def density_problem(
    table: Array, counts: Array, rng: Rng
) -> tuple[DensityProblem, list[CountingLaw]]:
    """Return the rows of a table as sample-and-density candidates, with nothing counted yet."""
    laws = [CountingLaw(masses, seed) for seed, masses in enumerate(table)]
    problem = DensityCandidates(list(laws), None).observe(sample_of(counts), rng)
    laws[0].restart()
    return problem, laws
