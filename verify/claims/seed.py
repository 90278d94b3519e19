"""The bisection over halving sets."""

from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import z3

from hyposel_ref.algorithms import known_opt
from hyposel_ref.algorithms import seed as shipped
from hyposel_ref.algorithms.graph import Graph, is_edge
from hyposel_ref.algorithms.threshold.search import narrowed
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array, Indices, Rng
from verify.claim import claim, control
from verify.claims.assumptions import INDUCTION
from verify.claims.last_steps import ALL, BEST, OPT, SLACK, D, E, LastStep
from verify.claims.rows import theorem
from verify.comparison import follows, scaled
from verify.counting import stays_within, with_all_pairs
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, paths, term
from verify.listings import seed as listing
from verify.made_up import all_matrices, matrix_oracle
from verify.rules import Stuck, classes, falling, one_witness, skewed, sparing, tied, uneven
from verify.transcript import ROWS, Case, Rule, Runner

# From this threshold on, every test accepts.
SURE = 2 * (OPT + E) + SLACK


def _allowed(threshold: Any) -> Any:
    """Return the most that ŵ(*→j) can be, for a j that was accepted at this threshold."""
    return z3.If(threshold >= 2 * (OPT + E), threshold, 2 * (OPT + E))


def bisected(*_: Any) -> list[Any]:
    """The bisection has ended with an interval from l to h."""
    w, low, high = reals("w l h")
    searched = [w <= _allowed(high), high <= low + E, low <= SURE]
    return [OPT + w + BEST + SLACK >= D, *searched, BEST <= OPT + E, E >= 0, SLACK >= 0]


@claim(
    "seed.halving",
    "exhaustive",
    "On all graphs of four vertices, on all of five with edges along a cycle and its reverse, and on "
    "some of 400 with draws that are all the same: if a vertex has no incoming edge, the halving has "
    "an answer, and that vertex has no edge to it.",
    control("it always answers 0", halve=lambda *_: (0, False)),
)
def _halving(record: Record, halve: Any = known_opt.halve) -> None:
    def is_valid(rng: Rng, matrix: Array) -> bool:
        sources = ~matrix.any(axis=0)
        answer, _ = halve(Graph(matrix_oracle(matrix), 0), 0.5, rng)
        return not (sources.any() and (answer is None or matrix[sources, answer].any()))

    def ring(edges: tuple[int, ...]) -> Array:
        return np.roll(np.diag(edges[:5]), 1, axis=1) + np.roll(np.diag(edges[5:]), -1, axis=1)

    def dense(best: int) -> Array:
        tails, heads = np.indices((400, 400))
        return np.where(tails != heads, sparing(best, skewed(0.6, 0, 1, best))(tails, heads), 0)

    counted = partial(is_valid, record.rng())
    for_each(record, "Four vertices", all_matrices(4, 2), counted)
    rings = map(ring, product([0, 1], repeat=10))
    for_each(record, "Five, where the halving can halt", rings, counted)
    for_each(record, "Stuck draws", map(dense, range(0, 400, 57)), partial(is_valid, Stuck(0)))


@claim(
    "seed.test",
    "proved",
    "A j that is accepted at threshold t has ŵ(*→j) ≤ max(t, 2·OPT + 2e). Every t ≥ 2·OPT + 2e + σ is "
    "accepted.",
    control("Ŵ(j) may be 3t", is_accepted=lambda largest, t: largest <= 3 * t),
    assumes=[
        "With all sets accurate, Ŵ(j) ≤ TV(P, H_j) + e for every j: model.slack shows it for *, "
        "without using that * is the best."
    ],
    uses="model.slack seed.halving",
)
def _test(record: Record, is_accepted: Any = shipped.is_accepted) -> None:
    w, largest, t, distance = reals("w W_j t d_j")
    is_source = z3.Not(is_edge(BEST, t))
    model = [BEST <= OPT + E, OPT >= 0, E >= 0, SLACK >= 0]
    halved = [*model, z3.Implies(is_source, z3.Not(is_edge(w, t)))]
    accepted = is_accepted(largest, t)
    entails(record, "What is accepted", [*halved, w <= largest, accepted], w <= _allowed(t))
    entails(record, "At a large threshold there is an answer", [*model, t >= SURE], is_source)
    near = [distance <= OPT + w + BEST + SLACK, largest <= distance + E]
    entails(record, "And it is accepted", [*halved, *near, t >= SURE], accepted)


@claim(
    "seed.invariant",
    "proved",
    "A step of the shipped bisection halves the interval, and keeps low ≤ 2·OPT + 2e + σ and "
    "ŵ(*→answer) ≤ max(high, 2·OPT + 2e).",
    control(
        "an accepted answer raises the lower end",
        step=lambda test, low, high, answer: narrowed(test, high, low, answer),
    ),
    assumes=[INDUCTION, "At first low = 0 and high = 1, and no semi-distance exceeds 1."],
    uses="seed.test",
)
def _invariant(record: Record, step: Any = narrowed) -> None:
    low, high, *into = reals("l h w v")

    def narrow(found: int | None, path: Path) -> Any:
        def test(t: Any) -> int | None:
            path.facts.append(into[1] <= _allowed(term(t)) if found else term(t) < SURE)
            return found

        return step(test, path.unknown(low), path.unknown(high), 0)

    before = [low < high, low <= SURE, into[0] <= _allowed(high)]
    for text, found in (("After a rejection", None), ("After an accepted answer", 1)):
        for path, (lower, upper, answer) in paths(before, partial(narrow, found)):
            lower, upper = term(lower), term(upper)
            # As one inequality: how far the invariant, or the halving, is missed.
            misses = [lower - SURE, into[answer] - _allowed(upper)]
            misses.append(abs(2 * (upper - lower) - (high - low)))
            entails(record, text, path.facts, sum(z3.If(x > 0, x, 0) for x in misses) == 0)


@claim(
    "seed.search",
    "exhaustive",
    "For widths from 1/8 to 1 and every pattern of accepted thresholds, monotone or not, the bisection "
    "returns the answer of a threshold at most that width above 0 or a rejected one.",
    control("it stops at twice the width", scale=2),
)
def _search(record: Record, scale: int = 1) -> None:
    def is_just_above(case: tuple[int, tuple[bool, ...]]) -> bool:
        (width, accepts), rejected = case, [0]

        def test(threshold: float) -> int | None:
            place = int(8 * threshold)
            rejected.extend([place] * (not accepts[place - 1]))
            return place if accepts[place - 1] else None

        # Candidate 0 is the answer of threshold 1.
        place = shipped.last_accepted(test, Fraction(scale * width, 16)) or 8
        return 0 < 2 * (place - max(rejected)) <= width

    cases = product(range(2, 17), product([False, True], repeat=7))
    for_each(record, "All patterns, at widths in sixteenths", cases, is_just_above)


@claim(
    "seed.guarantee",
    "proved",
    "A bisection to width e gives 4·OPT + 4e + 2σ.",
    control("epsilon is 4e + σ", epsilon=lambda e, slack: 4 * e + slack),
    uses="model.slack seed.invariant seed.search",
)
def _guarantee(record: Record, epsilon: Any = shipped.seed_epsilon) -> None:
    entails(record, "By seed.invariant", bisected(), D <= 4 * OPT + epsilon(E, SLACK))


def _cycle(n: int, value: float) -> Rule:
    """At threshold 1/4 the edges are a cycle, so only Ŵ can reject; at 1/8, all pairs are edges."""
    return lambda i, j: np.where((j - i) % n == 1, value, 0.2)


@claim(
    "seed.algorithm",
    "tested",
    "On made-up semi-distances and the same coins, the row makes the queries of the spec's listing "
    "and returns its answer: it bisects to width e, with the spec's s_k, and accepts up to 2t.",
    control("the row takes twice its δ", run=scaled("seed", delta=2)),
)
def _algorithm(record: Record, run: Runner = ROWS["seed"]) -> None:
    def check(text: str, *cases: Case) -> None:
        follows(record, text, run, listing.seed, cases)

    check(
        "The bisection",
        *(Case(n, rule(n)) for n in (2, 3, 5, 12, 40) for rule in (uneven, tied)),
        *(Case(4, uneven(), error=error) for error in (0, 1e-8, 0.124, 0.125, 0.126, 0.6, 1.5)),
        Case(4, lambda i, j: 1.0 * (i != j)),
        Case(9, sparing(4, uneven())),
    )
    check("Ŵ around 2t", *(Case(9, _cycle(9, value)) for value in (0.4999, 0.5, 0.5001)))
    check(
        "Sampling",
        Case(400, uneven()),
        Case(400, falling(400)),
        Case(400, skewed(0.3, 1, 1), coins=Stuck),
        Case(3_000, sparing(2_999, skewed(0.2, 1, 1)), error=0.25),
        Case(METHODS["seed"].max_candidates, classes(5, 5, 7), 700_000),
    )


def _refused_once(i: Indices, j: Indices) -> Array:
    """All pairs are edges at threshold 1/4, and none at 1/2."""
    return np.full(np.broadcast(i, j).shape, 0.3)


@claim(
    "seed.cost",
    "tested",
    "The row makes at most m·n·(⌈log₂ n⌉·(24ℓ + 2) + 1) queries, with ℓ = ln(n²/δ) and m tests. Where "
    "that is below all pairs, only graphs that need few stages are run, and they stay far below it. "
    "A first stage that rejects every suspect keeps to the bound for one stage, below all pairs.",
    control("every pair is queried as well", run=with_all_pairs("seed")),
    uses="seed.algorithm known-opt.constant known-opt.stages",
)
def _cost(record: Record, run: Runner = ROWS["seed"]) -> None:
    def likely(case: Case) -> int:
        return listing.likely_cost(case.n, case.delta, case.error)

    n = 40_000
    easy = [Case(n, rule, error=0.25) for rule in (classes(8, 8, n - 1), one_witness(n // 2))]
    stays_within(record, "Few stages", run, easy, likely, below_all_pairs=True)
    stays_within(
        record,
        "Every suspect is tried",
        run,
        [Case(2_000, _refused_once, error=0.25)],
        lambda case: listing.cost_of_stages(1, case.n, case.delta, case.error),
        below_all_pairs=True,
    )
    hard = [Case(400, falling(400)), Case(400, uneven(), error=1e-3)]
    stays_within(record, "Many stages or tests", run, hard, likely, below_all_pairs=False)


theorem(
    "seed",
    "Factor 4, at a cost logarithmic in 1/δ",
    LastStep(bisected, "seed.guarantee", 24, sets=ALL),
    "tbl:results",
)
