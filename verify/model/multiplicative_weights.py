"""The two lemmas on which all weighted methods rest."""

from typing import Any

import sympy

from hyposel_ref.algorithms import multiplicative
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, positives
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.templates.assumptions import AZUMA, INDUCTION


@claim(
    "weighted.potential",
    "proved",
    "If |g| ≤ G and η·G ≤ 1/2, and the weights keep their sum, every candidate's average gain is at "
    "most ln(n)/(ηT) + η·G² (Zou's Lemma 4.1).",
    control("the term η·G² is left out", bound=lambda log_n, t, step, g: log_n / (step * t)),
    assumes=[
        INDUCTION,
        "A function that is 0 at 0, falls before it and rises after it is not negative.",
    ],
)
def _potential(record: Record, bound: Any = multiplicative.gain_bound) -> None:
    x = sympy.Symbol("x")
    slope = sympy.diff(sympy.log(multiplicative.multiplier(1, x)) - x + x**2, x)
    identity(record, "The slope of ln(1 + x) − x + x²", slope, x * (1 + 2 * x) / (1 + x))
    x, log_n, rounds, step, largest, total, squares = reals("x L T eta G S Q")
    entails(record, "It has the sign of x", [2 * x >= -1], x * x * (1 + 2 * x) / (1 + x) >= 0)
    premises = [rounds > 0, step > 0, squares <= rounds * largest * largest]
    premises.append(-log_n + step * total - step * step * squares <= 0)
    text = "A weight starts at 1/n and stays below 1; S sums the gains and Q their squares"
    entails(record, text, premises, total / rounds <= bound(log_n, rounds, step, largest))


@claim(
    "weighted.azuma",
    "proved",
    "The average of T adapted variables with ranges of width c exceeds that of their conditional "
    "means by c·√(ln(1/ζ)/(2T)) with probability at most ζ (Zou's Lemmas 4.3 and 4.4).",
    control("the width is halved", share=sympy.Rational(1, 2)),
    assumes=[AZUMA],
)
def _azuma(record: Record, share: Any = 1) -> None:
    width, rounds, risk = positives("c T zeta")
    deviation = multiplicative.azuma_deviation(share * width, rounds, risk, sympy)
    identity(record, "The tail", decay(2 * rounds * deviation**2 / width**2), risk)
