"""The rules whose worst cases the kit stores, and the command that finds those again.

python -m verify.conformance.guarantee_tests.rules
"""

import json
import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from hyposel_ref.atomic import write_atomically
from verify.conformance.guarantee_tests.margin import Rule, with_a_margin
from verify.conformance.guarantee_tests.shapes import UNIT, Shape
from verify.conformance.guarantee_tests.worst_cases import FILE, from_atoms
from verify.protocol.messages import Json
from verify.worst_case import worst_case
from verify.worst_case.atoms import Instance

DRAWS = 200
# About the usual epsilon for the kit's samples.
EPSILON = 0.002


def _match(w: Any, i: int, j: int) -> int:
    return j if w[i][j] < w[j][i] else i


def _least_max(w: Any, among: Sequence[int]) -> int:
    return min(among, key=lambda j: max(w[i][j] for i in among))


def winner_meets_next(w: Any) -> int:
    winner = 0
    for j in range(1, len(w)):
        winner = _match(w, winner, j)
    return winner


def bracket(w: Any) -> int:
    left = list(range(len(w)))
    while len(left) > 1:
        left = [*left[2:], _match(w, left[0], left[1])]
    return left[0]


def most_wins(w: Any) -> int:
    wins = [_match(w, i, j) for j in range(len(w)) for i in range(j)]
    return max(range(len(w)), key=wins.count)


def least_sum(w: Any) -> int:
    return min(range(len(w)), key=lambda j: sum(row[j] for row in w))


def least_net_sum(w: Any) -> int:
    return min(range(len(w)), key=lambda j: sum(row[j] for row in w) - sum(w[j]))


def least_worst_loss(w: Any) -> int:
    return min(range(len(w)), key=lambda j: max(w[i][j] - w[j][i] for i in range(len(w))))


def drop_the_worst(w: Any) -> int:
    left = list(range(len(w)))
    while len(left) > 1:
        left.remove(max(left, key=lambda j: sum(w[i][j] for i in left)))
    return left[0]


def best_of_halves(w: Any) -> int:
    half = len(w) // 2
    return _match(w, _least_max(w, range(half)), _least_max(w, range(half, len(w))))


def first_good_enough(w: Any, ratio: int) -> int:
    largest = [max(row[j] for row in w) for j in range(len(w))]
    return next(j for j, own in enumerate(largest) if own <= ratio * min(largest))


def neighbours_only(w: Any) -> int:
    return min(range(len(w)), key=lambda j: max(w[j - 1][j], w[(j + 1) % len(w)][j]))


# By name: the rule, and the numbers of candidates.
RULES: dict[str, tuple[Rule, list[int]]] = {
    "the winner meets the next": (winner_meets_next, [3, 4, 5]),
    "a bracket": (bracket, [4]),
    "most wins": (most_wins, [3, 4]),
    "least sum": (least_sum, [3, 4]),
    "least sum of differences": (least_net_sum, [3, 4]),
    "least worst difference": (least_worst_loss, [3]),
    "drop the largest sum": (drop_the_worst, [3, 4]),
    "the best of each half": (best_of_halves, [4]),
    "the first within twice the least": (partial(first_good_enough, ratio=2), [2]),
    "neighbours only": (neighbours_only, [4]),
}


def forced(rule: Rule, shape: Shape, seed: int) -> float:
    """Return a factor that the rule exceeds, at the usual epsilon, on nine samples in ten."""
    table, n = shape.table, shape.n
    tails, heads = table[:, None], table[None]
    inside = (tails < heads) | ((tails == heads) & np.tri(n, k=-1, dtype=bool)[..., None])
    seen = np.random.default_rng(seed).multinomial(shape.samples, shape.truth, DRAWS)
    gaps = (inside * heads).sum(axis=2) - np.einsum("ijx,tx->tij", inside, seen / shape.samples)
    errors = shape.errors[[rule(w) for w in np.abs(gaps).tolist()]]
    return float(np.quantile(errors, 0.1, method="lower") - EPSILON) / max(shape.opt, EPSILON)


def case_of(name: str, n: int) -> Json:
    """Return what is stored: masses in units of 2**-30, the exact factor and the one forced."""
    rule = RULES[name][0]
    found = worst_case(rule, n)
    shape = from_atoms(with_a_margin(rule, Instance(found.candidates, found.truth)))
    return {
        "rule": name,
        "exact": round(float(found.lower), 2) if found.lower < 10**6 else None,
        "forced": math.floor(10 * forced(rule, shape, 0)) / 10,
        "candidates": (shape.table * UNIT).astype(int).tolist(),
        "truth": (shape.truth * UNIT).astype(int).tolist(),
    }


def main() -> None:
    lines = []
    for name, (_, sizes) in RULES.items():
        for n in sizes:
            case = case_of(name, n)
            print(f"{name}, n = {n}: forces {case['forced']} of {case['exact']}", flush=True)
            lines.append(json.dumps(case))
    write_atomically(FILE, ("[\n" + ",\n".join(lines) + "\n]\n").encode())


if __name__ == "__main__":
    main()
