"""The approximate diameter of candidates that only draw and evaluate a density."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import z3
from scipy import stats
from scipy.spatial.distance import pdist, squareform

from hyposel_ref.algorithms.preprocessed import estimates
from hyposel_ref.api import prepare, select
from hyposel_ref.distances import pointwise_variation
from hyposel_ref.methods.table import METHODS
from verify.engine.claim import claim, control
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, paths, term
from verify.templates.assumptions import INTEGRATION, UNION
from verify.templates.exact_draws import (
    monte_carlo_terms,
    proportional_law,
    structure_draws,
    structure_slack,
)
from verify.templates.expected_report import is_refused, require_close, scattered_rows
from verify.templates.guarantee import LOGARITHM
from verify.templates.last_step import ALPHA, RISK, SLACK, N

NAME = "preprocessed"


@claim(
    "preprocessed.estimates",
    "proved",
    "From N draws of each candidate, all estimated distances are within t of the true ones with "
    "probability 1 − ζ. A diameter of the estimates then serves, with (2 − α)·t more in σ.",
    control("σ grows by t alone", added=lambda alpha, error: error),
    ("cor:preprocessing",),
    [
        "Bernstein's inequality: independent terms in [0, b] whose squares have means that add up to "
        "v deviate by t with probability at most 2·exp(−t²/(2v + 2bt/3)).",
        "The densities at the draws that are not doubtful are exact.",
        INTEGRATION,
        LOGARITHM,
        UNION,
    ],
)
def _estimates(record: Record, added: Any = estimates.diameter_slack) -> None:
    first, second, total, draws = reals("h_i h_j H N")
    part = abs(estimates.share_at_a_draw(first, total) - estimates.share_at_a_draw(second, total))
    entails(
        record,
        "One draw of each has the density H = Σ h in all, so the terms have the mean TV ≤ 1; "
        "and b = 1/(2N), so v ≤ 1/(2N)",
        [first >= 0, second >= 0, first + second <= total, total > 0],
        z3.And(part * total == pointwise_variation(first, second), 2 * part <= 1),
    )

    def error_on(path: Path) -> Any:
        numbers: Any = map(path.symbolic, (N, draws, RISK))
        return term(estimates.distance_error(*numbers, lib=path))  # type: ignore[misc]

    for path, error in paths([N >= 2, draws >= 1, RISK > 0, RISK < 1], error_on):
        (events, upper), (share, lower) = path.logs
        exponent = error * error / (1 / draws + error / (3 * draws))
        fits = z3.And(exponent >= upper - lower, N * (N - 1) * share / events <= RISK)
        entails(record, "Two tails for each pair fit into ζ", path.facts, fits)

    span, seen_span, pair, seen_pair, queried, t = reals("d_k D_k d_j D_j t_j t")
    entails(
        record,
        "* falls to j, on a pair that the oracle finds t_j long, and k survives",
        [
            *(ALPHA >= 0, ALPHA < 1, span <= seen_span + t, seen_pair <= pair + t),
            *((1 - ALPHA) * seen_span <= seen_pair, pair <= queried + SLACK),
        ],
        (1 - ALPHA) * span <= queried + SLACK + added(ALPHA, t),
    )


def _doubting_nothing(members: list[Any], **options: Any) -> Any:
    candidates: Any = prepare(members, **options)
    candidates.doubtful = lambda index, points, logs: np.zeros(len(points), bool)
    return candidates


@claim(
    "preprocessed.densities",
    "tested",
    "On sample-and-density candidates, the structure's points have the estimated distances, its parts "
    "have the spec's accuracies and risks, and ε has the spec's t, with doubtful draws. It is kept "
    "for the next run, and 201 candidates are refused before any density is evaluated.",
    control("no draw is doubted", prepared=_doubting_nothing),
    ("cor:preprocessing",),
)
def _densities(record: Record, prepared: Any = prepare) -> None:
    rng, method = record.rng(), METHODS[NAME]

    def run(candidates: Any, delta: float) -> Any:
        return select(candidates, [0], method=NAME, delta=delta, rng=rng)

    def is_built_and_kept(case: tuple[int, float, float]) -> bool:
        n, alpha, delta = case
        rows = np.array(scattered_rows(n, 5, rng).instance.table, float)
        laws = [proportional_law(masses) for masses in rows]
        candidates = prepared(laws, alpha=alpha)
        found, terms = run(candidates, delta), monte_carlo_terms("elimination", n, 1, delta)
        terms = replace(terms, alpha=alpha, slack=terms.slack + structure_slack(n, delta, alpha))
        assert method.epsilon
        require_close("ε", found.epsilon, method.epsilon(terms.setting(method, n)))
        require_close("the factor", found.factor, 1 + 2 / (1 - alpha))
        built = candidates.structure(1, rng)
        near, wanted = built.neighbours, pdist(rows, "cityblock") / 2
        require_close("the distances", pdist(near.points, "sqeuclidean"), wanted, 1e-9)
        require_close("the accuracy", built.heap_accuracy / near.stretch**2, 1 - alpha)
        lists = math.log(n**2 / (3 / 16 * delta)) / stats.norm.sf(near.reach)
        require_close("the number of directions", len(near.lists), math.ceil(lists))
        builds = []
        for times in (1, 1.5, 0.5):
            run(candidates, times * delta)
            builds.append([len(each) for each in laws[-1].drawn].count(structure_draws(n)))
        return builds == [1, 1, 2]

    cases = [(2, 1 / 3, 0.5), (5, 0.01, 0.05), (4, 0.9, 1e-30)]
    for_each(record, "On laws that draw in proportion", cases, is_built_and_kept)

    # A fiftieth of two laws underflows, and a hundredth of two falls on the pole of one.
    lost = [proportional_law([0.98, 0.02, 0], "pdf", [0.98, 0, 0]) for _ in range(2)]
    poles = [proportional_law([0.99, 0, 0.01], "pdf", [0.99, 0, top]) for top in (0.01, math.inf)]
    slack = prepared(lost + poles).structure(3 / 8 * 0.05, rng).slack
    wanted = structure_slack(4, 0.05, doubtful=0.06)
    holds(record, "Each doubtful draw adds 1/(2N) to t", math.isclose(slack, wanted))

    crowd = [proportional_law([0.5, 0.5]) for _ in range(201)]
    is_at_once = is_refused(run, prepared(crowd), 0.05) and not any(c.drawn for c in crowd[1:])
    holds(record, "201 candidates are refused", is_at_once)

    # Two unit normals whose means are m apart are at the distance 2Φ(m/2) − 1.
    means, runs = rng.normal(0, 1.5, (5, 2)), record.effort(40)
    normals = prepared([stats.multivariate_normal(mean) for mean in means])
    truth = squareform(2 * stats.norm.cdf(pdist(means) / 2) - 1)
    errors = [abs(normals.estimated_distances(2000, rng)[0] - truth).max() for _ in range(runs)]
    failures = int((np.array(errors) > estimates.distance_error(5, 2000, 0.05)).sum())
    rate_at_most(record, "Five normals in the plane, with N = 2,000", failures, runs, 0.05)
