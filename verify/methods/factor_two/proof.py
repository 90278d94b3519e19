"""The steps of the proof of factor 2 on any domain, numbered as in the spec.

The offset o is 0 for a candidate's weight a, and c for its weight b.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy
import z3

from hyposel_ref.algorithms import factor_two as method
from hyposel_ref.algorithms.factor_two import KEPT, READ
from hyposel_ref.algorithms.multiplicative import multiplier
from hyposel_ref.algorithms.weighted_quantiles import floor_chance
from hyposel_ref.methods.table import METHODS
from verify.engine.claim import claim, control
from verify.evidence.algebra import decay, identity, plus, positives
from verify.evidence.record import Record
from verify.evidence.smt import entails, positive_part, reals
from verify.evidence.symbolic import Path, paths, term
from verify.templates.assumptions import INDUCTION, INTEGRATION, LINEARITY, UNION
from verify.templates.last_step import (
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

SHARE, ODDS, TEST, U, H = reals("c q f u h")
IN_RANGE = [SHARE > 0, SHARE < 1, ODDS > 0, ODDS < 1]
IS_A_TEST = [TEST >= 0, TEST <= 1, z3.Implies(H < U, TEST == 1), z3.Implies(H > U, TEST == 0)]
OFFSETS = ("a", 0), ("b", SHARE)
STOPPING = (
    "A potential whose mean does not rise in a round has no larger mean at the end, since only "
    "heads reads a sample, and the unread ones stay independent of the past."
)
MARKOV = "Markov's inequality, and 1 + x ≤ exp(x)."


@claim(
    "factor-two.tests",
    "proved",
    "With U = ∫(u − h)₊ and V = ∫(h − u)₊, each weight of a candidate has (1 − o)·U + o·V ≤ "
    "TV(P, H) + G, where G is its gain on a kept draw, summed over u, plus that on a sample.",
    control("the signs of samples and draws are swapped", sign=-1),
    assumes=[INTEGRATION],
    uses=("factor-two.round",),
)
def _tests(record: Record, sign: int = 1) -> None:
    (p,) = reals("p")
    on_draw, on_sample = (method.gains(sign * each, TEST, SHARE) for each in (KEPT, READ))
    for (name, offset), kept, read in zip(OFFSETS, on_draw, on_sample, strict=True):
        apart = (1 - offset) * positive_part(U - H) + offset * positive_part(H - U)
        allowed = positive_part(p - H) - offset * (p - H) + U * kept + p * read
        text = f"At a point, for {name}; the term o·(p − h) sums to 0"
        entails(record, text, [*IN_RANGE, *IS_A_TEST], apart <= allowed)


@claim(
    "factor-two.moments",
    "proved",
    "A round reads a sample with the law p·P, and keeps a draw with the density p·u. So the "
    "reciprocal of a weight grows, on average, by a factor of at most 1 − p·λ·((1 − q)·G − 2q).",
    control("the step is q", step_of=lambda odds: odds),
    assumes=[INTEGRATION],
    uses=("factor-two.round",),
)
def _moments(record: Record, step_of: Any = method.step_of) -> None:
    level, u, m = positives("tau u m")
    heads = method.heads_chance(level)
    identity(record, "A kept draw", (1 - heads) * m * method.keep_chance(level, u, m), heads * u)
    level, m, gain = reals("tau m g")
    heavy = [level < 1, U >= 0, m > 0, (1 - level) * U <= m]
    text = "Weight 1 − τ lies on or above u, so it is kept with a true probability"
    entails(record, text, heavy, method.keep_chance(level, U, m) <= 1)

    step, given = step_of(ODDS), [*IN_RANGE, *IS_A_TEST, U >= 0, H >= 0]
    for (name, o), g in zip(OFFSETS, method.gains(KEPT, TEST, SHARE), strict=True):
        on_sample, on_draw = (1 - o) * (2 - o), o * (1 + o)
        bounds = [g >= -1, g * g + g <= on_sample, U * (g * g - g) <= on_draw * H]
        text = f"For {name}, these bounds sum to E_P g² + ∫u·g² ≤ 2 + G"
        entails(record, text, given, z3.And(*bounds, on_sample + on_draw <= 2))
    x, factor = step * gain, multiplier(step, gain)
    expansion = z3.And(factor > 0, 1 / factor <= 1 - x + (1 + ODDS) * x * x)
    entails(record, "The reciprocal", [*IN_RANGE, gain >= -1], expansion)
    p, mean, square = reals("p G M")
    found = 1 - p * step * mean + (1 + ODDS) * p * step * step * square
    wanted = 1 - p * step * ((1 - ODDS) * mean - 2 * ODDS)
    entails(record, "Its mean", [*IN_RANGE, p > 0, square <= 2 + mean], found <= wanted)


@claim(
    "factor-two.total",
    "proved",
    "The chances of heads add up to W ≥ S: surely if all T rounds are played, and but for a "
    "probability of δ/3 if the samples run out first.",
    control("S is all of s", sure=lambda samples, risk, lib: samples),
    assumes=[INDUCTION, STOPPING, MARKOV, "−ln(1 − y) ≥ y + y²/2."],
)
def _total(record: Record, sure: Any = method.sure_total) -> None:
    level, margin, least, total, loss = reals("tau gamma S W l")
    limits = [margin > 0, margin < 1, least > 0]
    chance = method.heads_chance(level) >= margin / (1 + margin)
    entails(record, "Each round has τ ≤ c", [*limits, level <= 1 - margin], chance)
    for path, rounds in paths(
        limits, lambda path: method.round_limit(path.symbolic(least), path.symbolic(margin))
    ):
        enough = term(rounds) * margin / (1 + margin) >= least
        entails(record, "So after T rounds", path.facts, enough)

    p, y, samples, risk = positives("p y s delta")
    text = "A round multiplies (1 − y)^(−heads) by this, on average"
    identity(record, text, plus(1 - p, p / (1 - y)), 1 + p * y / (1 - y))
    tail = decay(samples * method.shortfall(samples, risk, sympy) ** 2 / 2)
    identity(record, "The potential passes exp(s·y²/2) with this probability", tail, risk / 3)

    def sizes(path: Path) -> list[Any]:
        given = path.symbolic(S), path.symbolic(RISK), path
        return [term(method.shortfall(*given)), term(sure(*given))]

    for path, (y, least) in paths([S >= 1, RISK > 0, RISK < 1], sizes):
        ends_low = [y < 1, loss >= y + y * y / 2, S * loss - total * y / (1 - y) <= S * y * y / 2]
        text = "After s heads, with l = −ln(1 − y)"
        entails(record, text, [*path.facts, *ends_low], total >= least)


@claim(
    "factor-two.drift",
    "proved",
    "With probability 1 − δ, both weights of the best candidate have a G that is at most r on "
    "average, where each round counts by its chance of heads.",
    control("r is 4q", drift_of=lambda odds: 4 * odds),
    assumes=[INDUCTION, STOPPING, MARKOV, UNION],
    uses=("factor-two.moments", "factor-two.total"),
)
def _drift(record: Record, drift_of: Any = method.drift_of) -> None:
    n, samples, risk = positives("n s delta")
    rarity = method.rarity(n, risk, sympy)
    text = "A weight starts at 1/(2n) and stays below 1, so λ·Σp·D passes L with this probability"
    identity(record, text, decay(rarity, 2 * n), risk / 3)
    least = method.sure_total(samples, risk, sympy)
    square = sympy.Pow(method.odds_of(n, samples, risk, sympy), 2, evaluate=False)
    identity(record, "The square of q", square, rarity / (2 * least))
    rarity, least, total, mean = reals("L S W G")
    given = [*IN_RANGE, least > 0, total >= least, 2 * least * ODDS * ODDS == rarity]
    given.append(method.step_of(ODDS) * total * ((1 - ODDS) * mean - 2 * ODDS) <= rarity)
    entails(record, "So the mean gain", given, mean <= drift_of(ODDS))


def _near_the_best(drift: Any, numbers: method.Constants) -> tuple[Any, list[Any]]:
    """Return t, the output's distance from *, and what is known of it. U and V are those of ū."""
    excess, lack, away = reals("U V t")
    share, floor = term(numbers.share), term(numbers.floor)
    tested = [excess <= OPT + drift, (1 - share) * excess + share * lack <= OPT + drift]
    return away, [excess >= 0, *tested, z3.Or(away <= excess + floor, away <= lack)]


@claim(
    "factor-two.output",
    "proved",
    "If Q is at the distance t from the nearest candidate, OPT is at least min(t − κ, c·t) − r.",
    control(
        "the lower bound is t − κ − r",
        lower=lambda t, r, numbers: method.opt_lower_bound(t, r, numbers._replace(share=1)),
    ),
    uses=("factor-two.tests", "factor-two.drift", "weighted-quantiles.output"),
)
def _output(record: Record, lower: Any = method.opt_lower_bound) -> None:
    nearest, drift, floor = reals("t_min r kappa")
    away, known = _near_the_best(drift, method.Constants(SHARE, 0, floor, 0))

    def bound(path: Path) -> Any:
        numbers = method.Constants(path.symbolic(SHARE), 0, path.symbolic(floor), 0)
        return term(lower(path.symbolic(nearest), path.symbolic(drift), numbers))

    for path, found in paths([*IN_RANGE, floor > 0, nearest <= away, *known], bound):
        entails(record, "The lower bound", path.facts, found <= OPT)


def near_the_average(path: Path) -> list[Any]:
    """No distance is over 1, and with too few samples nothing more is known."""
    sizes = [*map(path.symbolic, (N, S, RISK)), path]
    if not method.has_enough(*sizes):
        return [D <= 1, OPT <= 1]
    drift = term(method.drift_of(method.odds_of(*sizes)))
    path.abbreviate("r", drift, drift > 0)
    away, known = _near_the_best(drift, method.constants(*sizes))
    return [D <= 1, *known, OPT + away + SLACK >= D]


LAST_STEP = LastStep(
    near_the_average,
    ("factor-two.guarantee",),
    110,
    sets=None,
    needs_risk=True,
    proviso=FEW_ROUNDS,
)


@claim(
    "factor-two.guarantee",
    "proved",
    "With probability 1 − δ, Q is within 2·OPT + (2r + γ)/(2 − γ) + σ of P.",
    control(
        "the factor is 1.99",
        change=lambda method: replace(method, factor=lambda s: Fraction(199, 100)),
    ),
    ("q:improper",),
    uses=("factor-two.output", "factor-two.doubt"),
)
def _guarantee(record: Record, change: Any = lambda method: method) -> None:
    meets_the_reported_bound(record, change(METHODS["factor-two"]), LAST_STEP)


@claim(
    "factor-two.doubt",
    "proved",
    "If each candidate's draws are within d of its density, r grows by at most "
    "d·(1 + q)/(γ·(1 − q)), and the slack of the run is what that adds to ε.",
    control("the slack is halved", share=Fraction(1, 2)),
    assumes=["Two laws at the distance d differ on a mean by at most d times its range."],
    uses=("factor-two.moments",),
)
def _doubt(record: Record, share: Fraction = Fraction(1)) -> None:
    step, (offset, first, second, level, margin) = (
        method.step_of(ODDS),
        reals("o g_1 g_2 tau gamma"),
    )
    # A draw that is not kept has the gain 0, which lies in the same range.
    within = [bound for g in (first, second) for bound in (g >= -offset, g <= 1 - offset)]
    width = 1 / multiplier(step, first) - 1 / multiplier(step, second)
    text = "On tails, the reciprocal of a multiplier has a range of at most λ·(1 + q)"
    entails(
        record, text, [*IN_RANGE, offset >= 0, offset <= 1, *within], width <= step * (1 + ODDS)
    )
    heads, levels = method.heads_chance(level), [margin > 0, level <= 1 - margin]
    text = "Tails has at most 1/γ times the chance of heads, so D falls by at most d·(1 + q)/γ"
    entails(record, text, levels, 1 - heads <= heads / margin)
    doubt, odds, margin, drift = positives("d q gamma r")
    grown = method.error_of(drift + doubt * (1 + odds) / (margin * (1 - odds)), margin)
    slack = share * method.doubt_slack(doubt, odds, margin)
    identity(record, "The ε of that r", grown, method.error_of(drift, margin) + slack)


@claim(
    "factor-two.sampler",
    "proved",
    "A try returns each point with the density (ū + κ·m₀)/(J/W + κ), and J/W is at most 1/γ.",
    control("a stretch is picked by its chances of heads", tails_of=lambda played: played.shares),
    assumes=[LINEARITY],
    uses=("factor-two.moments",),
)
def _sampler(record: Record, tails_of: Any = method.tails_of) -> None:
    u, m, level, length, floor, tails, heads = positives("u m tau k kappa J W")
    played: Any = method.Stretches(m, level, length, KEPT)
    even = floor_chance(floor, tails / heads)
    kept = (1 - even) * tails_of(played) / tails * m * method.keep_chance(level, u, m)
    wanted = played.shares / heads * u / (tails / heads + floor)
    identity(record, "The part of a stretch of k rounds", kept, wanted)
    identity(record, "The part of m₀", sympy.together(even), floor / (tails / heads + floor))
    level, length, margin = reals("tau k gamma")
    played = played._replace(levels=level, lengths=length)
    given = [length > 0, margin > 0, level <= 1 - margin]
    entails(record, "Its parts of J and W", given, tails_of(played) <= played.shares / margin)
