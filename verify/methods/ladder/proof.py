"""The steps of the proof of ``ladder``."""

import numpy as np

from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.ladder import ladder, ladder_steps
from verify.engine.claim import claim, control
from verify.evidence.binomial import rate_at_most
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.fake_oracles import matrix_oracle


@claim(
    "ladder.guarantee",
    "tested",
    "The ladder ends on a champion that * has an edge to with probability at most its risk ζ, also "
    "where the others keep deposing each other. The argument, that at most n steps are bad in "
    "expectation, is left to Coq; only its last step is proved here.",
    control("a quarter of the steps", scale=4),
    uses=("known-opt.guarantee", "ladder.tight"),
)
def _guarantee(record: Record, scale: int = 1) -> None:
    rng, runs = record.rng(), record.effort(300)
    # * has an edge to all others, and they have edges along a cycle.
    edges = np.zeros((12, 12))
    edges[-1, :-1], edges[:-1, :-1] = 1, np.roll(np.eye(11), 1, axis=1)
    failures = sum(
        ladder(Graph(matrix_oracle(edges), 0), scale * 0.1, rng) != 11 for _ in range(runs)
    )
    rate_at_most(record, "12 candidates", failures, runs, 0.1)
    n, bad, risk = reals("n b zeta")
    text = "Of b ≤ n bad steps, the random one is one with probability at most ζ"
    entails(record, text, [n >= 1, risk > 0, bad <= n], bad / ladder_steps(n, risk) <= risk)


@claim(
    "ladder.tight",
    "tested",
    "Where only * can depose a champion, the ladder fails with probability at most its risk.",
    control("it takes a quarter of the steps", scale=4),
)
def _tight(record: Record, scale: int = 1) -> None:
    rng, runs = record.rng(), record.effort(400)
    graph = Graph(matrix_oracle(np.outer(np.eye(20)[-1], 1 - np.eye(20)[-1])), 0)
    failures = sum(ladder(graph, scale * 0.1, rng) != 19 for _ in range(runs))
    rate_at_most(record, "20 candidates", failures, runs, 0.1)
