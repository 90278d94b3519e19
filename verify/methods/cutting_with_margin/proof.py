"""The steps of the proof of ``cutting-with-margin``: its schedule, its rounds and its margin."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import z3

from hyposel_ref.algorithms import cutting
from hyposel_ref.distances import pointwise_variation
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.evidence.symbolic import Path, paths, term
from verify.templates.assumptions import CONVEXITY, INDUCTION, INTEGRATION, LINEARITY, UNION
from verify.templates.guarantee import LOGARITHM
from verify.templates.last_step import OPT, RISK, SLACK, D, LastStep, N, S, meets_the_reported_bound

NAME = "cutting-with-margin"
RANGES = [N >= 2, S >= 1, RISK > 0, RISK < 1]
MARGIN, LEAD = reals("mu G")


def _symbolic_inputs(path: Path) -> tuple[Any, Any, Any]:
    return path.symbolic(N), path.symbolic(S), path.symbolic(RISK)


def _logarithms(path: Path) -> tuple[Any, Any, Any]:
    """Return ln n, and the K and the L = ln K − ln δ of the shipped formula."""
    (_, spread), (most, upper), (_, lower) = path.logs
    return spread, most, upper - lower


@claim(
    f"{NAME}.schedule",
    "proved",
    "For μ ≤ 1, the R batches of M samples fit into s, R·exp(−Mμ²/2) ≤ δ, and R·μ²/8 > ln n. "
    "For a larger μ, there are enough samples for the one round that can be played.",
    control(
        "the batches are twice as large",
        change=lambda plan: plan._replace(batch=2 * plan.batch),
    ),
    assumes=[LOGARITHM, "ln n ≥ 1/2 for n ≥ 2."],
)
def _schedule(record: Record, change: Any = lambda plan: plan) -> None:
    for path, plan in paths(RANGES, lambda path: cutting.schedule(*_symbolic_inputs(path), path)):
        margin, rounds, batch = map(term, change(plan))
        spread, most, rarity = _logarithms(path)
        square = margin * margin
        sizes = z3.And(rounds * square <= 1 + 8 * spread, batch * square <= 1 + 2 * rarity)
        small = [*path.facts, margin <= 1]
        entails(record, "Rounding R and M up costs at most 1/μ² each", small, sizes)
        whole = S * square * square == (1 + 8 * spread) * (1 + 2 * rarity)
        known = [whole, margin > 0, rounds >= 0, batch >= 0]
        entails(record, "μ⁴·s = A·(1 + 2L)", path.facts, z3.And(*known))
        product = (rounds * square) * (batch * square) <= S * square * square
        entails(record, "Multiplying the two bounds", [*known, sizes], product)
        entails(record, "So R·M ≤ s", [product, margin > 0], rounds * batch <= S)
        entails(record, "R ≤ K, so R·exp(−L) ≤ δ", [*small, sizes], rounds <= most)
        enough = z3.And(batch * square >= 2 * rarity, rounds * square > 8 * spread)
        entails(record, "Mμ²/2 ≥ L, and R·μ²/8 > ln n", path.facts, enough)
        played = [margin > 1, z3.Not(cutting.is_violated(LEAD, margin)), LEAD <= 1, 2 * spread >= 1]
        entails(record, "If μ > 1 and a round is played", [*path.facts, *played], batch <= S)


@claim(
    f"{NAME}.lower-bounds",
    "proved",
    "With probability 1 − δ, y of the best candidate stays at most OPT in all R rounds.",
    control("only μ/3 is taken off", lower=lambda estimate, margin: estimate - margin / 3),
    assumes=[
        INTEGRATION,
        UNION,
        INDUCTION,
        "Hoeffding's inequality: on M samples that it does not depend on, a test with values in "
        "[0, 1] averages over t more than its mean with probability at most exp(−2Mt²).",
    ],
    uses=(f"{NAME}.schedule", "improper.quantile"),
)
def _lower_bounds(record: Record, lower: Any = cutting.lower_bound) -> None:
    f, p, h, seen, mean, batch, t = reals("f p h z m M t")
    entails(
        record,
        "At a point; the term (p − h)/2 sums to 0, so the mean m of z is at most OPT",
        [f >= 0, f <= 1],
        f * (p - h) <= pointwise_variation(p, h) + (p - h) / 2,
    )
    entails(
        record,
        "A bound above OPT takes a deviation t with 2Mt² ≥ Mμ²/2",
        [MARGIN > 0, batch > 0, mean <= OPT, seen == mean + t, lower(seen, MARGIN) > OPT],
        z3.And(t > 0, 2 * batch * t * t >= batch * MARGIN * MARGIN / 2),
    )


@claim(
    f"{NAME}.rounds",
    "proved",
    "Whatever is drawn, a round lowers the entropy bound U by μ²/8, and any other cut by μ²/128. "
    "Once U ≤ 0 the multipliers give an answer. So there are at most R rounds, and at most "
    "1 + 128·ln n/μ² cuts.",
    control("the first multiplier is doubled", first=lambda lead, margin: 2 * (margin - lead)),
    assumes=[
        CONVEXITY,
        INDUCTION,
        INTEGRATION,
        LINEARITY,
        "Hoeffding's lemma, the dual of Pinsker's inequality: ln E exp(λc) ≤ λ·E c + λ²/2 for c in "
        "[−1, 1].",
        "U starts at ln n, does not rise with y, and is at least each of the scores under its exp.",
    ],
    uses=(f"{NAME}.schedule", "improper.quantile"),
)
def _rounds(record: Record, first: Any = cutting.first_multiplier) -> None:
    q, h, f, seen, away, lower, raised, estimate = reals("q h f p v y y_new z")
    entails(
        record,
        "At a point; the terms (q − h)/2 and Σ h_i·f_i·(q − p̂) = τ·(q − p̂) sum to 0, so the "
        "distances v and the estimates z have one weighted sum",
        [f >= 0, f <= 1, z3.Implies(h < q, f == 1), z3.Implies(h > q, f == 0)],
        pointwise_variation(q, h) + (q - h) / 2 == f * (seen - h) + f * (q - seen),
    )
    bound = cutting.lower_bound(estimate, MARGIN)
    ranges = [MARGIN > 0, away >= 0, away <= 1, lower >= 0, lower <= 1, estimate <= 1]
    entails(
        record,
        "For each candidate; so a round leaves a lead of at most μ/2, made of terms in [−1, 1]",
        [*ranges, raised == z3.If(bound > lower, bound, lower)],
        z3.And(away - raised <= away - estimate + MARGIN / 2, away - raised >= -1),
    )
    step = first(LEAD, MARGIN)
    fall = step * (MARGIN - LEAD) - step * step / 2
    for text, case, share in (
        ("After a round", 2 * LEAD <= MARGIN, 8),
        ("After a violated cut", cutting.is_violated(LEAD, MARGIN), 128),
    ):
        entails(record, text, [MARGIN > 0, case], z3.And(step > 0, share * fall >= MARGIN * MARGIN))
    total, weighted, bound = reals("Lambda V U")
    entails(
        record,
        "With Λ = Σ λ_k and V = Σ λ_k·TV(q_k, H_i), the mixture of the cuts is close enough",
        [total > 0, total * away <= weighted, weighted - total * (lower + MARGIN) <= bound],
        z3.Implies(bound <= 0, cutting.is_close_enough(away, lower, MARGIN)),
    )


def within_the_margin(path: Path) -> list[Any]:
    """D is the output's distance from *, and y the lower bound of *."""
    away, lower = reals("D y")
    margin = term(cutting.schedule(*_symbolic_inputs(path), path).margin)
    return [cutting.is_close_enough(away, lower, margin), lower <= OPT, OPT + away + SLACK >= D]


LAST_STEP = LastStep(within_the_margin, (f"{NAME}.guarantee",), None, None, needs_risk=True)


@claim(
    f"{NAME}.guarantee",
    "proved",
    "It answers within R rounds, and with probability 1 − δ the answer is within the factor and "
    "epsilon that the method reports.",
    control(
        "the factor is 1.98",
        change=lambda method: replace(method, factor=lambda s: Fraction(99, 50)),
    ),
    uses=(f"{NAME}.lower-bounds", f"{NAME}.rounds"),
)
def _guarantee(record: Record, change: Any = lambda method: method) -> None:
    meets_the_reported_bound(record, change(METHODS[NAME]), LAST_STEP)


@claim(
    f"{NAME}.samples",
    "proved",
    f"On an exact table, with A = 1 + 8·ln n, 3A·ln(2A/(δε²))/ε⁴ samples make {NAME} report at "
    f"most ε, for ε ≤ 1, if that is at most {METHODS[NAME].max_samples:,}.",
    control("two thirds of those samples", times=2),
    assumes=[LOGARITHM, "ln x ≤ x − 1."],
    uses=(f"{NAME}.row",),
)
def _samples(record: Record, times: int = 3) -> None:
    wanted, goal, units = reals("epsilon G u")

    def reported(path: Path) -> Any:
        n, samples, risk = _symbolic_inputs(path)
        formula = METHODS[NAME].epsilon
        assert formula
        return term(formula(Setting(n, samples, risk, risk, 0, 0, lib=path)))

    for path, epsilon in paths(RANGES, reported):
        spread, most, rarity = _logarithms(path)
        scale, square = 1 + 8 * spread, wanted * wanted
        given = [*path.facts, wanted > 0, wanted <= 1, units * scale == S * square * square]
        base = 2 * scale / (RISK * square)
        entails(
            record,
            "With u = sε⁴/A and G = ln(2A/(δε²)), we have 2L = 2G + ln(u/4)",
            given,
            (most / RISK) * (most / RISK) == base * base * units / 4,
        )
        entails(
            record,
            "So u ≥ 3G is enough",
            [*given, 2 * rarity <= 2 * goal + units / 4 - 1, units >= times * goal],
            epsilon <= wanted,
        )
