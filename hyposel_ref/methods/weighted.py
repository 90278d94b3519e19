"""Run weighted-medians and improper, plain or compiled."""

from collections.abc import Iterator

import numpy as np

from hyposel_ref.algorithms import improper, multiplicative, weighted_medians
from hyposel_ref.candidates.densities.density import DensityProblem
from hyposel_ref.candidates.densities.profiles import Profiles
from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.errors import InputError
from hyposel_ref.methods.interface import Outcome, Setting
from hyposel_ref.numeric import Array, Indices, Rng
from hyposel_ref.problem import Problem
from hyposel_ref.progress import announce
from hyposel_ref.samples import Sample

# From this many rounds, compiling repays loading Numba.
KERNEL_ROUNDS = 5_000
# Table entries that one call of a kernel visits, so that Ctrl-C is not kept waiting.
CALL_ENTRIES = 2**24
# Table entries that a whole run may visit: some hours' worth.
MAX_ENTRIES = 2 * 10**12


def run_weighted_medians(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    n, rounds = problem.n, setting.samples
    require_within_reach(rounds * n)
    if isinstance(problem, DensityProblem):
        samples, draw = problem.sample_profiles(rounds, rng), problem.profile_drawer(rng)
        estimates = weighted_medians.average_distances(n, samples, draw, rounds, rng)
    else:
        table, outcomes = problem.masses(), shuffled(problem, rounds, rng)
        estimates = median_estimates(table, outcomes, rng, compiled=rounds >= KERNEL_ROUNDS)
    bounds = weighted_medians.deviations(n, rounds, setting.risk)
    return Outcome(int(estimates.argmin()), least=estimates.min() - bounds.drift - bounds.over)


def run_improper(problem: Problem, setting: Setting, rng: Rng) -> Outcome:
    if not problem.is_finite:
        raise InputError("improper needs a finite domain: give the candidates as a table of masses")
    table, rounds = problem.masses(), setting.samples
    require_within_reach(rounds * table.size)
    outcomes = shuffled(problem, rounds, rng)
    plain = rounds < KERNEL_ROUNDS and rounds * table.size < CALL_ENTRIES
    masses = (improper.average_quantile if plain else compiled_average_quantile)(table, outcomes)
    # Q is within OPT + epsilon of the best candidate.
    epsilon = improper.improper_epsilon(problem.n, rounds, setting.risk)
    return Outcome(masses=masses, least=nearest(table, masses) - epsilon)


def median_estimates(table: Array, outcomes: Indices, rng: Rng, *, compiled: bool) -> Array:
    """Run ``weighted_medians.average_distances`` on a table. Both ways draw the same numbers."""
    n, rounds = len(table), len(outcomes)
    profiles, cumulative = by_outcome(table)
    if not compiled:

        def draw(source: int) -> Array:
            return np.asarray(
                profiles[np.searchsorted(cumulative[source], rng.random(), side="right")]
            )

        return weighted_medians.average_distances(
            n, (profiles[x] for x in outcomes), draw, rounds, rng
        )
    from hyposel_ref.kernels.rounds import median_rounds

    step = multiplicative.step_size(n, rounds, weighted_medians.LARGEST_GAIN)
    fixed = profiles, np.argsort(profiles, axis=1), cumulative, step, multiplicative.SMALLEST_WEIGHT
    weights, estimates = np.full(n, 1 / n), np.zeros(n)
    for part in parts(outcomes, CALL_ENTRIES // (16 * n)):
        median_rounds(*fixed, part, rng.random((len(part), 2)), weights, estimates)
    return estimates / rounds


def compiled_average_quantile(table: Array, outcomes: Indices) -> Array:
    """Run ``improper.average_quantile`` on the kernel."""
    from hyposel_ref.kernels.rounds import quantile_rounds

    n, d = table.shape
    profiles = np.ascontiguousarray(table.T)
    step = multiplicative.step_size(n, len(outcomes), improper.LARGEST_GAIN)
    order = np.argsort(profiles, axis=1, kind="stable")
    fixed = profiles, order, np.sort(profiles, axis=1), step, multiplicative.SMALLEST_WEIGHT
    weights, total = np.full(n, 1 / n), np.zeros(d)
    for part in parts(outcomes, CALL_ENTRIES // table.size):
        quantile_rounds(*fixed, part, weights, total)
    return np.asarray(total / total.sum())


def by_outcome(table: Array) -> tuple[Array, Array]:
    """Return each outcome's profile, with one of zeros for any other, and each candidate's CDF."""
    cumulative = np.cumsum(table, axis=1)
    cumulative /= cumulative[:, -1:].copy()
    return np.ascontiguousarray(np.vstack([table.T, np.zeros(len(table))])), cumulative


def pointwise(problem: Problem) -> tuple[Profiles, Sample] | None:
    """Return the candidates' own densities and the sample itself, unless all is a table."""
    if isinstance(problem, DensityProblem):
        return Profiles(problem.candidates), problem.sample
    if isinstance(problem, LineProblem):
        return Profiles(problem.line), problem.points()
    return None


def doubt(problem: Problem) -> float:
    """Return how far a candidate's draws may be from its density, in total variation."""
    return max(problem.line.doubts()) if isinstance(problem, LineProblem) else 0


def nearest(table: Array, masses: Array) -> float:
    """Return the distance from these masses to the nearest row."""
    return float(np.abs(table - masses).sum(axis=1).min() / 2)


def most_orders(table: Array) -> int:
    """Bound in how many ways the columns order the n candidates, which have at most n! orders."""
    n, d = table.shape
    return int(min(d, n ** min(n, 20)))


def shuffled(problem: Problem, rounds: int, rng: Rng) -> Indices:
    return problem.sample.values[problem.sample.shuffled(rounds, rng)]


def parts(outcomes: Indices, rounds: int) -> Iterator[Indices]:
    size = max(1, rounds)
    for start in range(0, len(outcomes), size):
        announce("rounds", start, len(outcomes))
        yield outcomes[start : start + size]


def require_within_reach(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise InputError(
            f"this method would visit {entries:.1e} densities, past its limit of {MAX_ENTRIES:.0e}; "
            "use best-first, or fewer samples"
        )
