"""The two inequalities of the model, from the errors of each inexact oracle.

Throughout, S is the set that the oracle uses for the best candidate and another, j. A variable that
ends in ``0`` belongs to the best, and one that ends in ``1`` to j.
"""

from typing import Any, NamedTuple

import z3

from hyposel_ref import bounds
from hyposel_ref.candidates.tables.table import rounding_error
from hyposel_ref.distances import semi_distance
from hyposel_ref.numeric import GRID_STEP
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.assumptions import INTEGRATION, UNION

# What the oracle computes on S: each candidate's mass, and the samples' frequency.
COMPUTED = reals("computed0 computed1")
FREQUENCY = z3.Real("computed_frequency")
# The best candidate's mass of S under the law of its samples, and its true distance to j.
MASS, DISTANCE = reals("mass0 TV")


class Errors(NamedTuple):
    """What an oracle's errors say about the mass, about the distance and about the frequency."""

    on_mass: list[Any]
    on_distance: list[Any]
    on_frequency: Any = 0


@claim(
    "model.slack",
    "proved",
    "Given the errors of floats, of Monte Carlo masses or of a partition of the line, Ŵ(*) ≤ OPT + e "
    "and TV(P, H_j) ≤ OPT + ŵ(*→j) + ŵ(j→*) + σ, with the mass error and σ that are reported.",
    control(
        "only one of the two candidates' losses is repaid",
        partition=lambda rho, beta, loss, r: bounds.partition_terms(rho, beta, loss / 2, r),
    ),
    assumes=[
        INTEGRATION,
        UNION,
        "Floats: on d terms, a sum of masses and a row's total are each off by at most d/2 steps of "
        "the grid, and a sum of frequencies by at most d.",
        "Monte Carlo: a candidate's draw is on the wrong side of a set, to that candidate's "
        "disadvantage or through rounding, only if it is doubtful.",
        "The line: SciPy's CDFs, densities and draws are right; a tabulated law is within r of its "
        "table; a mixture loses at most the weighted sum of its components' losses.",
        "Rounding the draws brings no two laws further apart, and on the line it moves at most the "
        "rounding mass β of a candidate into other cells.",
    ],
    uses=(
        "model.scheffe",
        "model.underestimation",
        "model.approximation",
        "model.sampling-error",
        "model.partition",
        "model.partition-loss",
    ),
)
def _slack(
    record: Record,
    floats: Any = bounds.float_terms,
    monte_carlo: Any = bounds.monte_carlo_terms,
    partition: Any = bounds.partition_terms,
) -> None:
    drift, d, mu, b, beta, loss, r = reals("drift d mu b beta lambda r")
    rho, grid = rounding_error(drift, d), d * GRID_STEP
    _normalising(record)
    _derive(record, "Floats", _floats(drift, grid, MASS, DISTANCE), *floats(rho))
    _derive(record, "Monte Carlo", _monte_carlo(mu, b), *monte_carlo(mu, b))
    errors = _partition(drift, grid, beta, loss, r)
    mass_error, slack = partition(rho, beta, loss, r)
    _derive(record, "The partition", errors, mass_error, slack)
    _on_the_rows(record, [drift >= 0, d >= 0], beta, loss, r, slack)


def _derive(record: Record, oracle: str, errors: Errors, mass_error: Any, slack: Any) -> None:
    opt, sampling, target, seen, own = reals("OPT sampling P_S frequency TV_P_j")
    into_best, into_other = (semi_distance(mass, FREQUENCY) for mass in COMPUTED)
    sample = [
        semi_distance(MASS, target) <= opt,
        _within(seen, target, sampling),
        _within(FREQUENCY, seen, errors.on_frequency),
    ]
    entails(
        record,
        f"{oracle}: each semi-distance into the best is at most OPT + e",
        [*errors.on_mass, *sample],
        into_best <= opt + sampling + mass_error,
    )
    entails(
        record,
        f"{oracle}: for any sample, the triangle inequality by way of the best gives the second",
        [*errors.on_distance, own <= opt + DISTANCE],
        own <= opt + into_other + into_best + slack,
    )


def _on_the_rows(
    record: Record, signs: list[Any], beta: Any, loss: Any, r: Any, slack: Any
) -> None:
    """``weighted-medians`` measures no sets: it takes the normalised rows for the candidates."""
    opt, to_row, of_rows, own, x = reals("OPT TV_cells_row0 TV_rows TV_P_j x")
    entails(
        record,
        "The partition: a row within 2·TV(P, the best's row) + x of that row gives 3·OPT + x + σ",
        [
            *signs,
            to_row <= opt + beta + r,
            of_rows <= 2 * to_row + x,
            r + loss + of_rows + loss + r >= DISTANCE,
            own <= opt + DISTANCE,
        ],
        own <= 3 * opt + x + slack,
    )


def _normalising(record: Record) -> None:
    share, total = reals("share total")
    entails(
        record,
        "Normalising a row moves the mass of a set by no more than the row misses 1",
        [share >= 0, share <= 1, total > 0],
        abs(share * total - share) <= abs(total - 1),
    )


def _floats(drift: Any, grid: Any, mass: Any, distance: Any) -> Errors:
    """S is decided on the stored rows, so it need not be T, the set of the normalised ones."""
    on_s, on_t = reals("stored_S0 stored_S1"), reals("stored_T0 stored_T1")
    normal, misses = reals("normal_T0 normal_T1"), reals("row_miss0 row_miss1")
    rows = [miss <= drift + grid / 2 for miss in misses]
    rows += [_within(COMPUTED[k], on_s[k], grid / 2) for k in (0, 1)]
    on_distance = [
        *(_within(on_t[k], normal[k], misses[k]) for k in (0, 1)),
        distance == normal[1] - normal[0],
        # S holds just the points at which j's stored row is the larger.
        on_s[1] - on_s[0] >= on_t[1] - on_t[0],
    ]
    return Errors([*rows, _within(on_s[0], mass, misses[0])], [*rows, *on_distance], grid)


def _monte_carlo(mu: Any, b: Any) -> Errors:
    """Three shares of draws are within μ: the best's of S, and both of the true set T."""
    share, on_t, true = z3.Real("share_S0"), reals("share_T0 share_T1"), reals("true_T0 true_T1")
    on_distance = [
        *(_within(on_t[k], true[k], mu) for k in (0, 1)),
        true[1] - true[0] == DISTANCE,
        COMPUTED[0] <= on_t[0] + b,
        COMPUTED[1] >= on_t[1] - b,
    ]
    return Errors([_within(share, MASS, mu), _within(COMPUTED[0], share, b)], on_distance)


def _partition(drift: Any, grid: Any, beta: Any, loss: Any, r: Any) -> Errors:
    """Go from a law to its table, if it has one, from that to its row, and from that to floats."""
    unrounded, row, of_tables, of_rows = reals("unrounded0 row0 TV_tables TV_rows")
    lost, missed = reals("loss0 loss1"), reals("missed0 missed1")
    floats = _floats(drift, grid, row, of_rows)
    each = [beta >= 0, *(z3.And(lost[k] <= loss, missed[k] >= 0, missed[k] <= r) for k in (0, 1))]
    on_mass = [_within(MASS, unrounded, beta), _within(unrounded, row, missed[0])]
    on_distance = [
        missed[0] + of_tables + missed[1] >= DISTANCE,
        of_tables <= of_rows + lost[0] + lost[1],
    ]
    return Errors(
        [*floats.on_mass, *each, *on_mass], [*floats.on_distance, *each, *on_distance], grid
    )


def _within(first: Any, second: Any, gap: Any) -> Any:
    """Two inequalities, which z3 handles far faster than an absolute value."""
    return z3.And(first - second <= gap, second - first <= gap)
