"""The steps of the proof of a factor below 3 on any domain."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
import sympy
import z3

from hyposel_ref.algorithms import multiplicative
from hyposel_ref.algorithms import weighted_quantiles as method
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.methods.table import METHODS
from verify.engine.claim import claim, control
from verify.evidence.algebra import identity, plus, positives
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, positive_part, reals
from verify.evidence.symbolic import Path, term
from verify.harness.definitions import normalised
from verify.templates.assumptions import AZUMA, INTEGRATION, LINEARITY
from verify.templates.last_step import (
    FACTOR,
    FEW_ROUNDS,
    OPT,
    RISK,
    SLACK,
    D,
    LastStep,
    N,
    S,
    meets_the_reported_bound,
)
from verify.templates.weighted import beats_the_hard_instance

IN_RANGE = [FACTOR > 2, FACTOR <= 3]


@claim(
    "weighted-quantiles.gains",
    "proved",
    "The ratio u/m is at most G. Both gains lie in [−G, G], in ranges of width G + 1, and their "
    "weighted sum is 0.",
    control("the level is half of all weight", level_of=lambda share, b: b / b / 2),
    assumes=[LINEARITY],
    uses=("weighted-quantiles.round",),
)
def _gains(record: Record, level_of: Any = lambda share, b: share * b) -> None:
    share, most = method.share_of(FACTOR), method.largest_gain(FACTOR)
    u, m, b, ratio, on_draw, on_sample = reals("u m b rho f_Y f_X")
    level, weights = level_of(share, b), [*IN_RANGE, b > 0, b <= 1]
    heavy = [*weights, u >= 0, (1 - level) * u <= m]
    entails(record, "Weight 1 − τ lies on or above u", heavy, u <= most * m)
    first, second = method.gains(ratio, on_draw, on_sample, share)
    ranges = [*IN_RANGE, ratio >= 0, ratio <= most]
    ranges += [on_draw >= 0, on_draw <= 1, on_sample >= 0, on_sample <= 1]
    entails(record, "The gain of a", ranges, z3.And(first >= -1, first <= most))
    within = z3.And(second >= share - most, second <= share + 1, share + 1 <= most)
    entails(record, "The gain of b", ranges, within)
    # Gains are linear in the tests, so a row of weights gains what its average tests would.
    a_draw, a_sample, b_draw, b_sample = reals("a_Y a_X b_Y b_X")
    total = (1 - b) * method.gains(ratio, a_draw, a_sample, share)[0]
    total += b * method.gains(ratio, b_draw, b_sample, share)[1]
    averages = [(1 - b) * f + b * g == level for f, g in ((a_draw, b_draw), (a_sample, b_sample))]
    entails(record, "The tests average τ at both points", [*weights, *averages], total == 0)


@claim(
    "weighted-quantiles.tests",
    "proved",
    "With A = ∫(u − h)₊ and B = ∫(h − u)₊, a candidate's expected gains are at least A − TV(P, H) "
    "and (1 − c)·A + c·B − TV(P, H).",
    control("the test is 1 above u and 0 below", below=0),
    assumes=[INTEGRATION],
    uses=("weighted-quantiles.round",),
)
def _tests(record: Record, below: int = 1) -> None:
    u, h, p, f = reals("u h p f")
    share, excess, lack = method.share_of(FACTOR), positive_part(u - h), positive_part(h - u)
    test = [f >= 0, f <= 1, z3.Implies(h < u, f == below), z3.Implies(h > u, f == 1 - below)]
    # Against P, a point x has the density p as X, and u in all as ρ times Y.
    first, second = (p * gain for gain in method.gains(u / p, f, f, share))
    given = [*IN_RANGE, p > 0, *test]
    entails(record, "At a point, for a", given, first >= excess - positive_part(p - h))
    wanted = (1 - share) * excess + share * lack - positive_part(p - h) + share * (p - h)
    entails(record, "For b; the term c·(p − h) sums to 0", given, second >= wanted)


@claim(
    "weighted-quantiles.output",
    "proved",
    "Averaging the u raises neither A nor B. Adding κ·m₀ and normalising then gives a Q within "
    "A + κ or B of the candidate, and c·TV(Q, H_*) − r is at most OPT.",
    control(
        "the lower bound is not scaled by c",
        lower=lambda t, k: method.opt_lower_bound(t / k.share, k),
    ),
    assumes=[INTEGRATION],
)
def _output(record: Record, lower: Any = method.opt_lower_bound) -> None:
    u, v, h, part, added, total = reals("u v h lambda k Z")
    mixed = part * positive_part(u - h) + (1 - part) * positive_part(v - h)
    convex = positive_part(part * u + (1 - part) * v - h) <= mixed
    entails(record, "The positive part is convex", [part >= 0, part <= 1], convex)
    given, q = [u >= 0, added >= 0, total > 0], (u + added) / total
    over = positive_part(q - h) <= positive_part(u - h) + added
    entails(record, "With a total Z of 1 or more", [*given, total >= 1], over)
    under = positive_part(h - q) <= positive_part(h - u)
    entails(record, "With a smaller total", [*given, total <= 1], under)
    nearest, drift = reals("t r")
    share = method.share_of(FACTOR)
    bound = lower(nearest, method.Constants(share, 0, drift, 0))
    entails(record, "The lower bound", [*IN_RANGE, nearest <= (OPT + drift) / share], bound <= OPT)


def near_the_average(path: Path) -> list[Any]:
    """A and B are those of ū, and t is the output's distance from *."""
    excess, lack, away = reals("A B t")
    n, rounds, risk, factor = map(path.symbolic, (N, S, RISK, FACTOR))
    share, step, _, floor = method.constants(n, rounds, risk, factor, path)
    most = method.largest_gain(factor)
    gain = multiplicative.gain_bound(path.log(2 * n), rounds, step, most)
    mean = term(gain + multiplicative.azuma_deviation(most + 1, rounds, risk / 2, path))
    path.abbreviate("r", mean, term(floor) <= mean / term(most * share))
    tested = [excess <= OPT + mean, (1 - term(share)) * excess + term(share) * lack <= OPT + mean]
    normalised = z3.Or(away <= excess + term(floor), away <= lack)
    return [excess >= 0, *tested, normalised, OPT + away + SLACK >= D]


def _scale(path: Path) -> Any:
    """Return (C − 1)⁴/(C − 2)². Of its part G, the proof needs only that it is at least 2."""
    most = (FACTOR - 1) / (FACTOR - 2)
    path.abbreviate("G", most, most >= 2)
    return most * most * (FACTOR - 1) * (FACTOR - 1)


LAST_STEP = LastStep(
    near_the_average,
    ("weighted-quantiles.guarantee",),
    10,
    sets=None,
    needs_risk=True,
    proviso=FEW_ROUNDS,
    scale=("(C − 1)⁴/(C − 2)²·", _scale),
)


@claim(
    "weighted-quantiles.guarantee",
    "proved",
    "For every factor C in (2, 3], with probability 1 − δ, Q is within C·OPT + r/c + σ of P.",
    control("the factor is 2", change=lambda method: replace(method, factor=lambda s: 2)),
    ("q:improper",),
    [AZUMA],
    uses=(
        "weighted-quantiles.gains",
        "weighted-quantiles.tests",
        "weighted-quantiles.output",
        "weighted.potential",
        "weighted.azuma",
    ),
)
def _guarantee(record: Record, change: Any = lambda method: method) -> None:
    meets_the_reported_bound(record, change(METHODS["weighted-quantiles"]), LAST_STEP)


@claim(
    "weighted-quantiles.sampler",
    "proved",
    "A try keeps its draw with a chance of at most 1, and returns each point with a density that is "
    "proportional to ū + κ·m₀.",
    control("m₀ has the chance κ", chance=lambda floor, bound: floor),
    assumes=[LINEARITY],
)
def _sampler(record: Record, chance: Any = method.floor_chance) -> None:
    u, m, level, highest = reals("u m tau tau_max")
    given = [u >= 0, level <= highest, highest < 1, (1 - level) * u <= m]
    entails(record, "The envelope", given, u <= method.envelope(highest) * m)
    u, m, even, floor, bound = positives("u m m_0 kappa M")
    kept = (1 - chance(floor, bound)) * m * (u / m / bound)
    one_try = plus(chance(floor, bound) * even, kept)
    identity(record, "In each round", one_try, sympy.together((u + floor * even) / (bound + floor)))


def _median(profile: Any, played: method.Rounds) -> Any:
    return method.quantile_tests(profile, played._replace(levels=Fraction(1, 2)))


@claim(
    "weighted-quantiles.round",
    "exhaustive",
    "For three candidates with densities from 0 to 2, and three sets of weights, the shipped round "
    "has the smallest τ-quantile u, tests in [0, 1] that average τ, and gains that average 0.",
    control("u is the median", find=_median),
)
def _round(record: Record, find: Any = method.quantile_tests) -> None:
    def is_sound(case: tuple[tuple[int, ...], tuple[int, ...], Fraction]) -> bool:
        h, pairs = (
            np.array(list(map(Fraction, case[0]))),
            np.array(normalised(case[1])).reshape(2, 3),
        )
        w, level = played = method.round_of(pairs, share := method.share_of(case[2]))
        u, tests = find(h, played)
        gains = method.round_gains(played, h, h[::-1] + 1, share)
        return bool(
            level == share * pairs[1].sum() == w @ tests
            and w[h < u].sum() < level <= w[h <= u].sum()
            and (tests * (u - h) == np.maximum(u - h, 0)).all()
            and ((tests >= 0) & (tests <= 1)).all()
            and (pairs * gains).sum() == 0
            and method.ratios(h[None] + 1, method.Rounds(w[None], np.array([level])))[0]
            == (u + 1) / (w @ h + 1)
        )

    weights = [(1,) * 6, (1, 2, 4, 9, 1, 3), (1, 1, 1, 50, 9, 30)]
    factors = [Fraction(21, 10), Fraction(5, 2), Fraction(3)]
    for_each(
        record, "In fractions", product(product(range(3), repeat=3), weights, factors), is_sound
    )


@claim(
    "weighted-quantiles.hard-instance",
    "tested",
    "On the hard instance with n = 7, k = 1, ℓ = 10 and 40,000 samples, where every wrong candidate "
    "is at 2.8·OPT, each run stays under 2.2·OPT.",
    control("the mixture", name="mixture"),
)
def _hard_instance(record: Record, name: str = "weighted-quantiles") -> None:
    beats_the_hard_instance(record, name, HardInstance(7, 1, 10), 40_000, 2.2)
