"""The steps of the proof of ``sliding-quantile`` that can be checked without Coq."""

from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from hyposel_ref.algorithms import sliding_quantile
from hyposel_ref.numeric import Array
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.harness.fake_oracles import all_matrices, matrix_oracle

RISKS = (1e-6, 0.005, 0.025, 0.1, 0.25, 0.499)


@claim(
    "sliding-quantile.constant",
    "exhaustive",
    "For n up to 1,000 and on both sides of each later change of K, and for six risks: 2^K ≥ 2n², "
    "K ≤ m, and K − 1 of the m slots are at most the risk.",
    control("there is one slot fewer", slots=lambda n, r: sliding_quantile.slot_count(n, r) - 1),
)
def _constant(
    record: Record, slots: Callable[[int, float], int] = sliding_quantile.slot_count
) -> None:
    def is_enough(case: tuple[int, float]) -> bool:
        n, risk = case
        rank, m = sliding_quantile.pivot_rank(n), slots(n, risk)
        return 2**rank >= 2 * n * n and rank <= m and Fraction(rank - 1, m) <= risk

    changes = [int(2 ** (power / 2)) + more for power in range(20, 37) for more in (0, 1)]
    for_each(record, "The sizes", product([*range(2, 1001), *changes], RISKS), is_enough)


class _Dealt:
    """Fills the first slots as it is told. On three candidates, the first round is the last."""

    def __init__(self, held: tuple[int, ...]) -> None:
        self.held = held

    def choice(self, survivors: Array, size: int) -> Array:
        return survivors[list(self.held)]


@claim(
    "sliding-quantile.guarantee",
    "exhaustive",
    "On all 3 × 3 tables with three levels, with K = m = 2 and whatever the slots hold, all but a "
    "share (K − 1)/m of the lowest record have ŵ(*→j) ≤ Ŵ(*), whichever candidate is *; so "
    "best-first.guarantee applies.",
    control("it draws from the highest record", lowest=max),
    uses=("best-first.guarantee", "sliding-quantile.constant"),
)
def _guarantee(record: Record, lowest: Any = min) -> None:
    rank, size = 2, 2

    def is_mostly_unexposed(case: tuple[Array, tuple[int, ...]]) -> bool:
        matrix, held = case
        coins: Any = _Dealt(held)
        levels = sliding_quantile.recorded_levels(matrix_oracle(matrix), rank, size, coins)
        members = lowest(levels, key=lambda level: level.value).members
        exposed = matrix[:, members] > matrix.max(axis=0)[:, np.newaxis]
        return bool(exposed.mean(axis=1).max() <= (rank - 1) / size)

    cases = product(all_matrices(3, 3), product(range(3), repeat=size))
    for_each(record, "All tables and slots", cases, is_mostly_unexposed)
