"""What the weighted methods are given, and the lower bounds that they report."""

import math
from collections.abc import Callable, Iterable
from itertools import product
from typing import Any
from unittest.mock import patch

import numpy as np

from hyposel_ref.algorithms import improper, weighted_medians
from hyposel_ref.api import select
from hyposel_ref.methods import weighted
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.binomial import TEST_LEVEL
from verify.evidence.exact import for_each, holds, require
from verify.evidence.record import Record
from verify.pipeline.solve.staged import Solver
from verify.templates.exact_draws import proportional_law
from verify.templates.expected_report import hoeffding, is_refused, require_close

# No column is a multiple of another, so a profile in any scale tells its outcome.
ROWS = np.array([[4, 1, 3, 0], [1, 2, 1, 4], [0, 5, 2, 1]]) / 8
COUNTS = np.array([900, 300, 1200, 600])
ROUNDS, DRAWS = int(COUNTS.sum()), 4000
# The draws of three candidates and the order of the samples, on four outcomes, in six runs.
TALLIES = 4 * 4 * 6


def _gain(largest: float) -> float:
    """Return the spec's B."""
    return 2 * largest * math.sqrt(math.log(len(ROWS)) / ROUNDS)


def _azuma(width: float, risk: float) -> float:
    return width * math.sqrt(math.log(1 / risk) / (2 * ROUNDS))


def _outcomes(profiles: Iterable[Array]) -> Array:
    """Return the outcome that each profile belongs to."""
    given, columns = np.array(list(profiles)), ROWS.T / ROWS.sum(axis=0)[:, None]
    scaled = given / given.sum(axis=1, keepdims=True)
    outcomes: Array = np.abs(scaled[:, None] - columns).sum(axis=2).argmin(axis=1)
    require(np.allclose(scaled, columns[outcomes]), "a profile belongs to no outcome")
    return outcomes


def _require_shuffled(outcomes: Array) -> None:
    require_close("the tally of the samples", np.bincount(outcomes), COUNTS)
    half = ROUNDS // 2
    shares = np.bincount(outcomes[:half], minlength=4) / half
    require_close("their first half", shares, COUNTS / ROUNDS, hoeffding(TALLIES, half, TEST_LEVEL))


def _on_other_samples(candidates: Any, samples: Any, **options: Any) -> Any:
    return select(candidates, samples[::-1], **options)


@claim(
    "way.weighted",
    "tested",
    "On tables and on densities, the weighted methods get each sample once, in random order, and "
    "profiles at fresh draws of the candidate that they name. They report the spec's lower bounds.",
    control("the counts belong to other outcomes", chooser=_on_other_samples),
)
def _weighted(record: Record, chooser: Solver = select) -> None:
    rng, scores = record.rng(), np.array([0.95, 0.9, 0.97])

    def medians(
        n: int, samples: Iterable[Array], draw: Callable[[int], Array], rounds: int, rng: Rng
    ) -> Array:
        require((n, rounds) == (len(ROWS), ROUNDS), f"it is told of {rounds} rounds")
        _require_shuffled(_outcomes(samples))
        drawn = _outcomes(draw(i) for _ in range(DRAWS) for i in range(n)).reshape(DRAWS, n)
        shares = [np.bincount(own, minlength=4) / DRAWS for own in drawn.T]
        require_close("the tally of the draws", shares, ROWS, hoeffding(TALLIES, DRAWS, TEST_LEVEL))
        return scores

    def is_fed(case: tuple[Any, float]) -> bool:
        candidates, delta = case
        options = {"counts": COUNTS, "delta": delta, "rng": rng}
        with patch.object(weighted_medians, "average_distances", medians):
            found = chooser(candidates, range(4), method="weighted-medians", **options)
        drift, over = _gain(2.5) + _azuma(5, delta / 3), _azuma(4, delta / 3)
        require_close("the lower bound", found.opt_lower_bound, 0.9 - drift - over, 1e-13)
        require_close("ε", found.epsilon, 2 * drift + over + _azuma(4, delta / 9), 1e-13)
        return found.index == 1

    def drawing_at_random(row: Array, shift: float) -> Any:
        with np.errstate(divide="ignore"):
            law = proportional_law(row, "logpdf", list(np.log(row) + shift))
        law.rvs = lambda size, random_state: random_state.choice(4, size, p=row)
        return law

    # The last densities are far below the smallest float.
    kinds = [ROWS, *([drawing_at_random(row, shift) for row in ROWS] for shift in (0, -5000))]
    for_each(record, "weighted-medians", zip(kinds, [0.05, 0.5, 1e-6], strict=True), is_fed)

    def is_measured(case: tuple[list[float], float]) -> bool:
        masses, delta = np.array(case[0]), case[1]

        def quantiles(table: Array, outcomes: Array) -> Array:
            require_close("the table", table, ROWS)
            _require_shuffled(outcomes)
            return masses

        with patch.object(improper, "average_quantile", quantiles):
            found = chooser(ROWS, range(4), counts=COUNTS, method="improper", delta=delta, rng=rng)
        nearest = min(np.maximum(row - masses, 0).sum() for row in ROWS)
        epsilon = _gain(1) + _azuma(1, delta)
        require_close("the lower bound", found.opt_lower_bound, nearest - epsilon, 1e-13)
        require_close("ε", found.epsilon, epsilon, 1e-13)
        return np.array_equal(found.distribution, masses)

    for_each(record, "improper", product([[0, 0, 0.75, 0.25]], [0.05, 0.5, 1e-6]), is_measured)

    def runs_what_it_reports(case: tuple[str, Any]) -> bool:
        (method, candidates), fed = case, []

        def on_densities(n: int, samples: Any, draw: Any, rounds: int, rng: Rng) -> Array:
            fed.append(rounds)
            return scores

        def on_a_table(table: Array, outcomes: Array, *_: Any, **__: Any) -> Array:
            fed.append(len(outcomes))
            return ROWS[0] if method == "improper" else scores

        stand_ins = dict.fromkeys(["median_estimates", "compiled_average_quantile"], on_a_table)
        with (
            patch.object(weighted_medians, "average_distances", on_densities),
            patch.dict(vars(weighted), stand_ins),
        ):
            found = chooser(candidates, range(4), counts=COUNTS * 4000, method=method, rng=rng)
        return fed == [found.samples]

    largest = [("weighted-medians", ROWS), ("weighted-medians", kinds[1]), ("improper", ROWS)]
    for_each(
        record, "Past the limit on rounds, all that are reported run", largest, runs_what_it_reports
    )
    asked = chooser(ROWS, range(4), method="weighted-quantiles", factor=2.2, rng=rng)
    holds(record, "weighted-quantiles takes the factor that it is given", asked.factor == 2.2)
    has_no_table = is_refused(chooser, kinds[1], [0], method="improper")
    holds(record, "improper refuses densities", has_no_table)
