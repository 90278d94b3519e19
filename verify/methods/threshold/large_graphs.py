"""The threshold algorithm's parts, run on implicit graphs large enough that they must sample."""

import math
from types import SimpleNamespace
from typing import Any

import numpy as np
import sympy

from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.threshold import degrees
from hyposel_ref.algorithms.threshold.level_sets import find_large_degree
from hyposel_ref.algorithms.threshold.prompting import (
    Prompting,
    Spared,
    find_prompting,
    phase_draws,
    prompting_level,
)
from hyposel_ref.algorithms.threshold.solver import solve_threshold
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, positives
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each, holds
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.fake_oracles import all_matrices, implicit_graph, matrix_oracle, scatter
from verify.templates.assumptions import UNION

MILLION = 10**6


@claim(
    "threshold.degree-estimates",
    "tested",
    "On a million vertices, each of the three estimators is within a factor 2 of a degree of γ/2 or "
    "more, and below γ for a smaller one, with probability 1 − β.",
    control("the estimators take 40 times too few trials", coarser=40),
    ("lem:deg_estimation",),
    uses=("threshold.degree-constant",),
)
def _estimates(record: Record, coarser: int = 1) -> None:
    rng, survivors, gamma, runs = record.rng(), np.arange(0, MILLION, 3), 0.05, record.effort(150)
    for degree in (0.024, 0.025, 0.4):
        # Edges depend on i + j modulo 1,000, so every degree is the same, to five digits.
        graph = implicit_graph(MILLION, lambda i, j, d=degree: (i + j + 1) % 1000 < 1000 * d)  # type: ignore[misc]
        options = coarser * gamma, 0.05, rng
        found = np.array(
            [
                [
                    degrees.estimate_average_degree(graph, survivors, *options),
                    degrees.estimate_out_degree(graph, 77, survivors, *options),
                    degrees.estimate_in_degree(graph, 77, *options),
                ]
                for _ in range(runs)
            ]
        )
        wrong = (
            found >= gamma if degree < gamma / 2 else (found < degree / 2) | (found > 2 * degree)
        )
        for kind, failures in zip(("average ", "out-", "in-"), wrong.sum(axis=0), strict=True):
            rate_at_most(record, f"The {kind}degree, at {degree}", failures, runs, 0.05)


@claim(
    "threshold.large-degree",
    "tested",
    "On a million vertices with d̄ ≥ γ, the level-set search returns a vertex of degree above γ/16 "
    "with probability 1 − β, whether few vertices have large degrees or many have small ones.",
    control(
        "it returns a random vertex", find=lambda graph, *rest: int(rest[-1].integers(graph.n))
    ),
    ("lem:large_degree",),
    uses=("threshold.large-degree-constants",),
)
def _large_degree(record: Record, find: Any = find_large_degree) -> None:
    rng, survivors, runs = record.rng(), np.arange(MILLION), record.effort(14)
    for period, degree in ((40, 1.0), (8, 0.2)):
        graph = implicit_graph(
            MILLION,
            lambda i, j, p=period, d=degree: scatter(i, j) < np.where(i % p == p - 1, d, 0.001),  # type: ignore[misc]
        )
        found = [find(graph, survivors, 0.025, 0.05, rng) for _ in range(runs)]
        failures = sum(vertex is None or vertex % period != period - 1 for vertex in found)
        rate_at_most(record, f"One vertex in {period} has degree {degree}", failures, runs, 0.05)


@claim(
    "threshold.prompting-cases",
    "tested",
    "In Find-prompting, either the second phase rejects every survivor that * has an edge to, or its "
    "t draws hit one with probability at most β. The arithmetic of the two cases is proved, and the "
    "shipped phase is run on both sides of their border.",
    control("the level is β/t", level_of=lambda beta, t: beta / t),
    ("lem:delta_prompting",),
    [UNION],
    uses=("threshold.degree-estimates", "threshold.markov"),
)
def _prompting_cases(record: Record, level_of: Any = prompting_level) -> None:
    degree, beta, t = reals("d beta t")
    small = [beta > 0, t >= 1, degree < 4 * level_of(beta, t)]
    entails(record, "A small degree is rarely hit", small, t * degree <= beta)
    risk = positives("zeta")
    missed = decay(phase_draws(risk, sympy) * (sympy.log(5) - sympy.log(3)))
    identity(record, "t draws miss two fifths with probability ζ/3", missed, risk / 3)
    n, draws = 2000, math.ceil(phase_draws(0.05))

    def is_spared(share: float) -> bool:
        """Let the first phase draw a survivor that * spares, and the second one that it does not."""
        reached, phases = math.ceil(share * level_of(0.5, draws) * n), iter([n - 2, 0])
        graph = implicit_graph(n, lambda i, j: (i == n - 1) & (j < reached))
        coins: Any = SimpleNamespace(choice=lambda _, size: np.full(size, next(phases)))
        return find_prompting(graph, np.arange(n), 0.5, 0.5, 0.05, coins) == Spared(0)

    # Degrees are counted here, and an estimate may be half the degree: so 2τ stands for 4τ.
    for_each(record, "* is seen from 2τ on", [2, 3, 4, 20], lambda share: not is_spared(share))
    for_each(record, "And not below", [0.5, 1, 1.9], is_spared)


@claim(
    "threshold.find-prompting",
    "tested",
    "On sparse graphs, Find-prompting returns a vertex that is prompting or a survivor that * has no "
    "edge to, with probability 1 − β − ζ, wherever the degree of * lies.",
    control(
        "it returns a random survivor",
        find=lambda graph, *rest: Spared(int(rest[-1].integers(graph.n))),
    ),
    ("lem:delta_prompting",),
    uses=("threshold.prompting-cases",),
)
def _find_prompting(record: Record, find: Any = find_prompting) -> None:
    rng, n, beta, risk, runs = record.rng(), 4000, 0.1, 0.05, record.effort(40)
    level = prompting_level(beta, math.ceil(phase_draws(risk)))
    for degree in (0.6, 4.2 * level, 3.8 * level, 0.4 * level):
        reached = math.ceil(degree * n)
        graph = implicit_graph(n, lambda i, j, r=reached: (i == n - 1) & (j < r))  # type: ignore[misc]
        found = [find(graph, np.arange(n), beta, beta, risk, rng) for _ in range(runs)]
        valid = [
            (isinstance(answer, Spared) and answer.vertex >= reached)
            or (answer == Prompting(n - 1) and reached / n >= level / 4)
            for answer in found
        ]
        rate_at_most(
            record, f"* has degree {reached / n:.4f}", runs - sum(valid), runs, beta + risk
        )


@claim(
    "threshold.problem",
    "tested",
    "The threshold algorithm returns ⊥ only if every vertex has an incoming edge, and a vertex with "
    "no edge from * with probability 1 − δ.",
    control("it always returns vertex 0", solve=lambda *_: 0),
    ("thm:semidist-thresh", "def:threshold-problem"),
    uses=("threshold.bottom", "threshold.find-prompting", "threshold.large-degree"),
)
def _problem(record: Record, solve: Any = solve_threshold) -> None:
    rng, runs = record.rng(), record.effort(25)

    def is_valid(matrix: Array) -> bool:
        answer = solve(Graph(matrix_oracle(matrix), 0), 1e-6, rng)
        return bool(matrix.any(axis=0).all() if answer is None else not matrix[:, answer].any())

    for_each(
        record,
        "All graphs on three vertices, where degrees are counted",
        all_matrices(3, 2),
        is_valid,
    )
    n = 3000
    for name, density in (("dense", 0.3), ("sparse", 0.0005)):
        graph = implicit_graph(
            n,
            lambda i, j, d=density: (
                (j != 7) & (scatter(i, j) < np.where(i == 7, 0.9, d) + (j == 0))
            ),  # type: ignore[misc]
        )
        found = [solve(graph, 0.1, rng) for _ in range(runs)]
        holds(record, f"No ⊥ on a {name} graph in which no edge enters *", None not in found)
        rate_at_most(record, f"On that {name} graph", int(graph.edges(7, found).sum()), runs, 0.1)
