"""The steps of the proof of ``mixture``, for every n, on the formulas of ``mixture_weights``."""

import math
from fractions import Fraction
from itertools import permutations, product
from typing import Any

import z3

import hyposel_ref
from hyposel_ref.algorithms import mixture
from hyposel_ref.algorithms.mixture import closed_form_weight, is_good, mixture_ratio, normaliser
from hyposel_ref.numeric import Real
from verify.engine.claim import claim, control
from verify.evidence.algebra import identity, positives, summed
from verify.evidence.exact import for_each
from verify.evidence.record import Record
from verify.evidence.smt import entails, reals
from verify.harness.definitions import normalised
from verify.templates.assumptions import CONVEXITY, INDUCTION, LINEARITY
from verify.templates.last_step import BEST, OPT, SLACK, D, E, N


def mixed(*_: Any) -> list[Any]:
    """d is the expected distance of a candidate drawn by the weights, and T is Σ q_i·(Ŵ_i + Ŵ_*)."""
    (cost,) = reals("T")
    rounded = z3.Or(cost <= mixture.mixture_ratio(N) * BEST, cost <= BEST)
    return [N >= 2, BEST >= 0, BEST <= OPT + E, OPT + cost + SLACK >= D, rounded]


def _misprinted_weight(w: Real, n: Real, total: Real, reciprocal: Real) -> Real:
    return (total / w - (n - 2)) / (total * reciprocal - (n - 2) ** 2)


def _inverse_weight(w: Real, n: Real, total: Real, reciprocal: Real) -> Real:
    return 1 / w / reciprocal


def _row_value(n: Real, total: Real, reciprocal: Real) -> Real:
    """The lemma's value of every entry of A·p."""
    return (total * reciprocal - (n - 2) ** 2) / normaliser(n, total, reciprocal)


def _weights(values: tuple[Real, ...], weight: Any) -> list[Real]:
    return [weight(w, len(values), sum(values), sum(1 / v for v in values)) for w in values]


@claim(
    "mixture.sum",
    "proved",
    "For every n, the closed-form weights p sum to 1.",
    control("the denominator is DC − (n − 2)², as in the printed proof", weight=_misprinted_weight),
    ("lem:explicit_p",),
    [LINEARITY],
)
def _sum(record: Record, weight: Any = closed_form_weight) -> None:
    w, n, d, c = positives("W n D C")
    identity(record, "Σp", summed(weight(w, n, d, c), w, {-1: c, 0: n, 1: d}), 1)


@claim(
    "mixture.constant",
    "proved",
    "For every n, each entry of A·p is (DC − (n − 2)²)/(DC − n(n − 2)).",
    control("weights proportional to 1/W", weight=_inverse_weight),
    ("lem:explicit_p",),
    [LINEARITY],
)
def _constant(record: Record, weight: Any = closed_form_weight) -> None:
    w, t, n, d, c = positives("W W_t n D C")
    others = {-1: c - 1 / t, 0: n - 1, 1: d - t}
    row = summed(weight(w, n, d, c) * (1 + w / t), w, others)
    identity(record, "Row t, summed over all i ≠ t", row, _row_value(n, d, c))


@claim(
    "mixture.cauchy-schwarz",
    "proved",
    "For every n, DC ≥ n², so the denominator of p is at least 2n.",
    control("the denominator is at least 2n + 1", margin=1),
    ("lem:explicit_p",),
    [INDUCTION],
)
def _cauchy_schwarz(record: Record, margin: int = 0) -> None:
    w, n, d, c = reals("W n D C")
    entails(record, "One candidate", [w > 0], normaliser(1, w, 1 / w) >= 2 + margin)
    entails(
        record,
        "The two forms are the same",
        [n >= 1],
        (d * c >= n * n) == (normaliser(n, d, c) >= 2 * n),
    )
    entails(
        record,
        "One more candidate, with n a real variable",
        [n >= 1, d > 0, c > 0, w > 0, d * c >= n * n],
        (d + w) * (c + 1 / w) >= (n + 1) * (n + 1),
    )


@claim(
    "mixture.step-1",
    "proved",
    "For every n, 1 + Σ_{i≠*} p_i·(1 + W_i/W_*) ≤ 3 − 2/n.",
    control("the factor is 3 − 3/n", ratio=lambda n: 2 - 3 / n),
    ("thm:general_n_ev", "lem:explicit_p"),
    uses=("mixture.constant", "mixture.cauchy-schwarz"),
)
def _step_1(record: Record, ratio: Any = mixture_ratio) -> None:
    n, d, c = reals("n D C")
    entails(
        record,
        "By mixture.constant and mixture.cauchy-schwarz; one candidate has DC = 1",
        [z3.Or(n >= 2, z3.And(n == 1, d * c == 1)), d * c >= n * n],
        _row_value(n, d, c) <= ratio(n),
    )
    entails(record, "That is the printed factor", [n >= 1], 1 + ratio(n) == 3 - 2 / n)


@claim(
    "mixture.bad-stays-bad",
    "proved",
    "A prefix of up to three is good, and a bad prefix stays bad when it grows.",
    control("the values are not sorted", ordered=False),
    ("lem:step2",),
    [INDUCTION],
)
def _bad_stays_bad(record: Record, ordered: bool = True) -> None:
    k, w, following, d = reals("k W_k W_next D")
    entails(record, "Short prefixes", [k <= 3, w > 0, w <= d], is_good(k, w, d))
    entails(
        record,
        "One more value",
        [k >= 1, w > 0, w <= d, following >= (w if ordered else 0), z3.Not(is_good(k, w, d))],
        z3.Not(is_good(k + 1, following, d + following)),
    )


@claim(
    "mixture.nonnegative",
    "proved",
    "Testing the largest value is the paper's test of a good prefix, and then every q_i ≥ 0.",
    control("the test uses k − 3 for k − 2", good=lambda k, w, d: (k - 3) * w <= d),
    ("lem:step2",),
    uses=("mixture.cauchy-schwarz",),
)
def _nonnegative(record: Record, good: Any = is_good) -> None:
    k, w, largest, d, c = reals("k W W_k D C")
    premises = [k >= 1, w > 0, w <= largest, largest <= d, d * c >= k * k]
    entails(
        record, "Each weight", [*premises, good(k, largest, d)], closed_form_weight(w, k, d, c) >= 0
    )
    entails(
        record, "The printed test follows", [*premises, good(k, largest, d)], (k - 3) * w <= d - w
    )
    printed = (k - 3) * largest <= d - largest
    entails(
        record, "On the largest value the two tests agree", [k >= 1], printed == good(k, largest, d)
    )


@claim(
    "mixture.step-2-inside",
    "proved",
    "If the best candidate is among the k that keep a weight, q has factor at most 3 − 2/n.",
    control("k may exceed n", excess=1),
    ("lem:step2",),
    uses=("mixture.step-1",),
)
def _step_2_inside(record: Record, excess: int = 0) -> None:
    k, n = reals("k n")
    entails(
        record,
        "mixture.step-1 for k, and k ≤ n",
        [k >= 1, n >= 1, k <= n + excess],
        mixture_ratio(k) <= mixture_ratio(n),
    )


@claim(
    "mixture.step-2-outside",
    "proved",
    "If the best candidate is past the largest good k, q has factor at most 3 − 2/n.",
    control("k is any good prefix, not the largest", largest=False),
    ("lem:step2",),
    [LINEARITY],
    uses=("mixture.cauchy-schwarz", "mixture.bad-stays-bad"),
)
def _step_2_outside(record: Record, largest: bool = True) -> None:
    def cost(k: Real, d: Real, c: Real, best: Real) -> Real:
        return 1 + 2 * d / (normaliser(k, d, c) * best)

    w, best, k, d, c = positives("W W_best k D C")
    total = summed(closed_form_weight(w, k, d, c) * (1 + w / best), w, {-1: c, 0: k, 1: d})
    identity(record, "Σ q_i·(1 + W_i/W_*) over the prefix", total, cost(k, d, c, best))
    following, best, k, n, d, c = reals("W_next W_best k n D C")
    premises = [k >= 3, k <= n, d > 0, d * c >= k * k, following > 0, best >= following]
    if largest:
        premises.append(z3.Not(is_good(k + 1, following, d + following)))
    entails(
        record, "As k + 1 is bad, W_* is large", premises, cost(k, d, c, best) <= mixture_ratio(n)
    )


@claim(
    "mixture.step-3",
    "proved",
    "With W ≤ Ŵ ≤ W + ε, weights from Ŵ give Σ_{i≠*} q_i·(W_* + W_i) ≤ (2 − 2/n)·W_* + 2ε.",
    control("the loss is ε", loss=1),
    ("lem:step3",),
    [LINEARITY],
    uses=("mixture.step-2-inside", "mixture.step-2-outside"),
)
def _step_3(record: Record, loss: int = 2) -> None:
    q, w, best, seen, best_seen, true_sum, seen_sum, n, eps = reals(
        "q W W_best V V_best T T_V n epsilon"
    )
    entails(
        record,
        "Each term, with V for Ŵ",
        [q >= 0, w <= seen, best <= best_seen],
        q * (best + w) <= q * (best_seen + seen),
    )
    premises = [
        n >= 1,
        eps >= 0,
        true_sum <= seen_sum,
        seen_sum <= mixture_ratio(n) * best_seen,
        best_seen <= best + eps,
    ]
    entails(
        record,
        "The sum T, by Step 2 on Ŵ",
        premises,
        true_sum <= mixture_ratio(n) * best + loss * eps,
    )


@claim(
    "mixture.guarantee",
    "proved",
    "If Ŵ(*) ≤ OPT + e, a candidate drawn by the weights from Ŵ, and so their mixture, is within "
    "(3 − 2/n)·OPT + (2 − 2/n)·e + σ of P in expectation.",
    control("epsilon is e", epsilon=lambda ratio, e, slack: e + slack),
    ("thm:ev_ub",),
    [LINEARITY, CONVEXITY],
    uses=(
        "model.slack",
        "mixture.sum",
        "mixture.nonnegative",
        "mixture.step-2-inside",
        "mixture.step-2-outside",
    ),
)
def _guarantee(record: Record, epsilon: Any = mixture.mixture_epsilon) -> None:
    bound = (1 + mixture_ratio(N)) * OPT + epsilon(mixture_ratio(N), E, SLACK)
    text = (
        "With T = Σ q_i·(Ŵ_i + Ŵ_*) bounded by Step 2, or by Ŵ(*) if a Ŵ of 0 takes all the weight"
    )
    entails(record, text, mixed(), D <= bound)


@claim(
    "mixture.two",
    "proved",
    "For n = 2 the weights are w(1→2) : w(2→1), and the expected distance is at most 2·OPT.",
    control("equal weights", weight=lambda w, n, d, c: w / w / 2),
    ("claim:two_dist_ev",),
    uses=("model.approximation",),
)
def _two(record: Record, weight: Any = closed_form_weight) -> None:
    a, b = positives("W_1 W_2")
    identity(record, "The first weight", _weights((a, b), weight)[0], b / (a + b))
    a, b, other, opt = reals("W_1 W_2 d_2 OPT")
    first, second = _weights((a, b), weight)
    premises = [a > 0, b > 0, a <= opt, other <= opt + a + b]
    entails(
        record, "With the first candidate best", premises, first * opt + second * other <= 2 * opt
    )


@claim(
    "mixture.three",
    "proved",
    "The printed weights for n = 3 are the closed form, and give factor at most 7/3.",
    control("weights proportional to 1/W", weight=_inverse_weight),
    ("lem:explicit_p",),
)
def _three(record: Record, weight: Any = closed_form_weight) -> None:
    def mixed(values: tuple[Real, ...]) -> Real:
        return sum(u * u * v for u, v in permutations(values, 2))

    a, b, c = values = positives("W_1 W_2 W_3")
    p = _weights(values, weight)
    identity(record, "The first weight", p[0], b * c * (b + c) / mixed(values))
    row = p[0] * (1 + a / c) + p[1] * (1 + b / c)
    identity(record, "The printed ratio", row, 1 + 2 * a * b * c / mixed(values))
    a, b, c = values = reals("W_1 W_2 W_3")
    entails(record, "Muirhead's inequality", [a > 0, b > 0, c > 0], 6 * a * b * c <= mixed(values))


@claim(
    "mixture.four",
    "proved",
    "The printed weights for n = 4 are the closed form if the sum in the denominator takes each "
    "pair {j, k} once. The first is negative exactly when W_1 > W_2 + W_3 + W_4.",
    control("the sum takes (j, k) and (k, j)", repeats=2),
    ("lem:explicit_p",),
)
def _four(record: Record, repeats: int = 1) -> None:
    values = positives("W_1 W_2 W_3 W_4")
    first, *rest = values
    mixed = repeats * sum(u * u * v * w for u, v, w in permutations(values, 3)) / 2
    printed = math.prod(rest) * (sum(rest) - first) / (mixed - 4 * math.prod(values))
    identity(record, "The first weight", _weights(values, closed_form_weight)[0], printed)
    w, others, c = reals("W_1 R C")
    entails(
        record,
        "Its sign, with R the sum of the others",
        [w > 0, others > 0, (w + others) * c >= 16],
        (closed_form_weight(w, 4, w + others, c) < 0) == (w > others),
    )


def clipped_weights(values: tuple[int, ...]) -> Any:
    """A plausible mistake: cut negative weights off instead of rounding."""
    if 0 in values:
        return hyposel_ref.mixture_weights(values)
    p = _weights(tuple(map(Fraction, values)), closed_form_weight)
    return normalised([max(weight, 0) for weight in p])


@claim(
    "mixture.weights",
    "exhaustive",
    "For n ≤ 5 and W in {0, 1, 2, 3, 13}, mixture_weights is a distribution with factor at most "
    "3 − 2/n; on its support the ratio is constant, and no further candidate could join it.",
    control("negative weights are clipped", weigh=clipped_weights),
    ("lem:step2", "thm:ev_ub"),
)
def _rounding(record: Record, weigh: Any = lambda w: hyposel_ref.mixture_weights(w)) -> None:
    def is_rounded(values: tuple[int, ...]) -> bool:
        q, n = weigh(values), len(values)
        if 0 in values:
            return list(q) == [i == values.index(0) for i in range(n)]
        rows = [
            sum(q[i] * (1 + Fraction(values[i], values[t])) for i in range(n) if i != t)
            for t in range(n)
        ]
        level = {row for row, weight in zip(rows, q, strict=True) if weight}
        valid = sum(q) == 1 and min(q) >= 0
        return valid and level == {max(rows)} and max(rows) <= 2 - Fraction(2, n)

    cases = (w for n in range(1, 6) for w in product([0, 1, 2, 3, 13], repeat=n))
    for_each(record, "In fractions", cases, is_rounded)
