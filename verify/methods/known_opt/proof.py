"""The steps of the proof of ``known-opt``: the halving sets."""

from typing import Any

import numpy as np
import sympy
import z3

from hyposel_ref.algorithms import known_opt
from hyposel_ref.algorithms.graph import Graph, is_edge
from hyposel_ref.algorithms.known_opt import known_opt_threshold
from hyposel_ref.errors import OptBoundError
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, positives
from verify.evidence.binomial import rate_at_most
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.fake_oracles import all_matrices, implicit_graph, matrix_oracle
from verify.templates.assumptions import CHERNOFF, UNION
from verify.templates.last_step import BEST, BOUND, OPT, SLACK, D, E

# The ε of the claim on samples leaves out the bound on OPT.
BEYOND_THE_BOUND = ", beyond the bound R"
STAGE_LABELS = "claim:all-small", "claim:no-halt"


def without_an_edge(*_: Any) -> list[Any]:
    """The best candidate has no edge to the answer, at the threshold of a true bound R."""
    (w,) = reals("w")
    spared = w <= known_opt_threshold(BOUND, E)
    return [OPT <= BOUND, BEST <= OPT + E, spared, OPT + w + BEST + SLACK >= D]


@claim(
    "known-opt.guarantee",
    "proved",
    "If OPT ≤ R, no edge enters * at threshold R + e. An answer that * has no edge to is then within "
    "2·OPT + R + 2e + σ.",
    control("the threshold is R", threshold=lambda bound, e: bound),
    ("thm:knownOPT",),
    uses=("model.slack", "known-opt.cases"),
)
def _guarantee(record: Record, threshold: Any = known_opt.known_opt_threshold) -> None:
    (into,) = reals("v")
    model = [OPT <= BOUND, BEST <= OPT + E, into <= BEST]
    entails(record, "No edge enters *", model, z3.Not(is_edge(into, threshold(BOUND, E))))
    epsilon = known_opt.known_opt_epsilon(BOUND, E, SLACK)
    entails(record, "The bound", without_an_edge(), D <= 2 * OPT + epsilon)


@claim(
    "known-opt.constant",
    "proved",
    "With s_k = 12·2^k·ln(n²/δ) draws, a share above 2^−k passes the test, or one of at most 2^−(k+2) "
    "fails it, with probability at most δ/n².",
    control("half as many draws", share=sympy.Rational(1, 2)),
    STAGE_LABELS,
    [CHERNOFF, UNION],
)
def _constant(record: Record, share: Any = 1) -> None:
    width, n, delta = positives("K n delta")
    draws = share * known_opt.stage_draws(width, n, delta, sympy)
    identity(record, "The upper tail, with K = 2^k", decay(draws / (4 * width) / 3), delta / n**2)
    draws, width, degree = reals("s K d")
    entails(
        record,
        "The lower tail is smaller",
        [draws > 0, width > 0, degree > 1 / width],
        draws * degree / 8 >= draws / (4 * width) / 3,
    )


@claim(
    "known-opt.stages",
    "tested",
    "On a million vertices, a stage passes over a suspect whose share of edges exceeds 2^−k, and "
    "takes one whose share is at most 2^−(k+2), with probability 1 − δ.",
    control("the test of the stage before last", lag=2),
    STAGE_LABELS,
    uses=("known-opt.constant",),
)
def _stages(record: Record, lag: int = 0) -> None:
    rng, runs = record.rng(), record.effort(60)
    for stage in (3, 5):
        shares = np.array([1.01, 0.25]) / 2**stage
        graph = implicit_graph(10**6, lambda i, j, s=shares: i >= 10**6 * (1 - s[j % 2]))  # type: ignore[misc]
        found = [
            known_opt.find_low_in_degree(graph, np.arange(2), stage - lag, 0.05, rng)
            for _ in range(runs)
        ]
        rate_at_most(record, f"Stage {stage}", runs - found.count(1), runs, 0.05)


@claim(
    "known-opt.cases",
    "exhaustive",
    "On all graphs of four vertices, and on all of six with edges along a cycle and its reverse, "
    "the method refuses exactly when every vertex has an incoming edge. Otherwise no vertex without "
    "incoming edges has an edge to its answer.",
    control("it always answers 0", solve=lambda *_: 0),
    ("thm:knownOPT",),
)
def _cases(record: Record, solve: Any = known_opt.halving_sets) -> None:
    rng = record.rng()

    def is_valid(matrix: Array) -> bool:
        sources = ~matrix.any(axis=0)
        try:
            answer = solve(Graph(matrix_oracle(matrix), 0), 0.05, rng)
        except OptBoundError:
            return not sources.any()
        return bool(sources.any() and not matrix[sources, answer].any())

    def ring(bits: int) -> Array:
        forward, backward = np.unpackbits(np.array([[bits % 64], [bits // 64]], np.uint8), axis=1)[
            :, 2:
        ]
        edges = np.roll(np.diag(forward), 1, axis=1) + np.roll(np.diag(backward), -1, axis=1)
        return np.asarray(edges, float)

    for_each(record, "Four vertices", all_matrices(4, 2), is_valid)
    for_each(record, "Six, where the halving can halt", map(ring, range(4096)), is_valid)
