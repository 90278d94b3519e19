"""The steps of the proof of ``seed``: the bisection over halving sets."""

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
from hyposel_ref.numeric import Array, Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, paths, term
from verify.harness.fake_oracles import all_matrices, matrix_oracle
from verify.harness.synthetic import Stuck, skewed, sparing
from verify.templates.assumptions import INDUCTION
from verify.templates.last_step import BEST, OPT, SLACK, D, E

# From this threshold on, every test accepts.
ALWAYS_ACCEPTED = 2 * (OPT + E) + SLACK


def _allowed(threshold: Any) -> Any:
    """Return the most that ŵ(*→j) can be, for a j that was accepted at this threshold."""
    return z3.If(threshold >= 2 * (OPT + E), threshold, 2 * (OPT + E))


def bisected(*_: Any) -> list[Any]:
    """The bisection has ended with an interval from l to h."""
    w, low, high = reals("w l h")
    searched = [w <= _allowed(high), high <= low + E, low <= ALWAYS_ACCEPTED]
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
    uses=("model.slack", "seed.halving"),
)
def _test(record: Record, is_accepted: Any = shipped.is_accepted) -> None:
    w, largest, t, distance = reals("w W_j t d_j")
    is_source = z3.Not(is_edge(BEST, t))
    model = [BEST <= OPT + E, OPT >= 0, E >= 0, SLACK >= 0]
    halved = [*model, z3.Implies(is_source, z3.Not(is_edge(w, t)))]
    accepted = is_accepted(largest, t)
    entails(record, "What is accepted", [*halved, w <= largest, accepted], w <= _allowed(t))
    entails(
        record, "At a large threshold there is an answer", [*model, t >= ALWAYS_ACCEPTED], is_source
    )
    near = [distance <= OPT + w + BEST + SLACK, largest <= distance + E]
    entails(record, "And it is accepted", [*halved, *near, t >= ALWAYS_ACCEPTED], accepted)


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
    uses=("seed.test",),
)
def _invariant(record: Record, step: Any = narrowed) -> None:
    low, high, *into = reals("l h w v")

    def narrow(found: int | None, path: Path) -> Any:
        def test(t: Any) -> int | None:
            path.facts.append(into[1] <= _allowed(term(t)) if found else term(t) < ALWAYS_ACCEPTED)
            return found

        return step(test, path.symbolic(low), path.symbolic(high), 0)

    before = [low < high, low <= ALWAYS_ACCEPTED, into[0] <= _allowed(high)]
    for text, found in (("After a rejection", None), ("After an accepted answer", 1)):
        for path, (lower, upper, answer) in paths(before, partial(narrow, found)):
            lower, upper = term(lower), term(upper)
            # As one inequality: how far the invariant, or the halving, is missed.
            misses = [lower - ALWAYS_ACCEPTED, into[answer] - _allowed(upper)]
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
    uses=("model.slack", "seed.invariant", "seed.search"),
)
def _guarantee(record: Record, epsilon: Any = shipped.seed_epsilon) -> None:
    entails(record, "By seed.invariant", bisected(), D <= 4 * OPT + epsilon(E, SLACK))
