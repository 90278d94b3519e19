"""The bounds are the known ones, and no instance breaks them."""

import math
import random
import runpy
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from sympy import QQ, ring

from verify.worst_case import worst_case
from verify.worst_case.atoms import atoms
from verify.worst_case.polynomials import Sign, _is_plainly_impossible
from verify.worst_case.search import least_bound


def distance(first, second):
    return sum(abs(a - b) for a, b in zip(first, second, strict=True)) / 2


def ratio_by_definition(rule, candidates, truth):
    n = len(candidates)
    w, d = np.full((2, n, n), Fraction(0))
    for i, j in product(range(n), repeat=2):
        masses = zip(candidates[i], candidates[j], truth, strict=True)
        w[i, j] += abs(sum(b - p for a, b, p in masses if a < b or (a == b and i > j)))
        d[i, j] += distance(candidates[i], candidates[j])
    answer = rule(*(w, d)[: rule.__code__.co_argcount])
    far = [distance(row, truth) for row in candidates]
    got = np.dot(answer, far) if np.ndim(answer) else far[answer]
    return got / min(far) if min(far) else math.inf if got else 1


def checked(rule, n):
    found = worst_case(rule, n)
    assert {sum(row) for row in (*found.candidates, found.truth)} == {1}
    assert min(map(min, (*found.candidates, found.truth))) >= 0
    assert ratio_by_definition(rule, found.candidates, found.truth) == found.lower
    return found


def assert_factor(rule, n, factor):
    found = checked(rule, n)
    assert found.upper == factor
    assert factor - 1e-6 <= found.lower <= factor


@pytest.mark.parametrize(
    ("name", "n", "factor"),
    [
        ("least_sum", 3, 4),
        ("least_second_largest", 3, math.inf),
        ("most_wins", 3, 9),
        ("inverse_weights", 3, 3),
        ("mixture", 2, 2),
    ],
)
def test_a_rule_has_its_known_factor(name, n, factor, root):
    assert_factor(runpy.run_path(str(root / "examples/rules.py"))[name], n, factor)


def test_the_atoms_are_as_many_as_the_spec_says():
    assert [len(atoms(n)) for n in range(2, 6)] == [8, 30, 128, 650]


def test_an_answer_that_is_wrong_only_on_an_exact_tie_counts():
    def rule(w):
        return 1 if w[0][1] == 5 * w[1][0] else w.max(axis=0).argmin()

    assert_factor(rule, 2, 7)


def test_an_answer_that_is_wrong_only_when_a_candidate_is_the_truth_counts():
    def rule(w):
        is_odd = w[:, 0].max() == 0 < w[0][1] == 7 * w[2][1]
        return 1 if is_odd else w.max(axis=0).argmin()

    found = checked(rule, 3)
    assert (found.lower, found.exact) == (math.inf, True)
    assert found.truth == found.candidates[0]


def test_a_factor_that_nothing_attains_is_not_called_exact():
    found = worst_case(lambda w: np.int8(w[0][1] < w[1][0]), 2)
    assert (found.upper, found.exact) == (3, False)
    assert str(found).endswith("between 2.999999 and 3.")


def test_a_constant_is_compared_at_the_true_scale():
    # Past the threshold OPT is over 1/10, and no distance is over 1.
    assert_factor(
        lambda w: 0 if w.max(axis=0).min() > Fraction(1, 10) else w.max(axis=0).argmin(), 3, 10
    )
    assert_factor(lambda w: 0 if w[0][1] > 1.5 else w.max(axis=0).argmin(), 2, 3)


def test_products_of_unknowns_get_true_bounds():
    found = checked(lambda w: (w**2).sum(axis=0).argmin(), 3)
    assert found.lower <= 2 + math.sqrt(2) <= found.upper < found.lower + 1e-6


def test_fixed_weights_may_be_floats():
    def rule(w):
        return [0.1, 0.9] if w[0][1] < w[1][0] else [0.9, 0.1]

    assert worst_case(rule, 2).lower == math.inf


def random_rule(rng):
    """Return a rule that scores each candidate by a random formula, and maybe mixes by the scores."""
    a, b, c = (Fraction(rng.randint(0, 3), rng.randint(1, 3)) for _ in range(3))
    fold = rng.choice([max, sum, np.max, lambda v: sorted(v)[-1] + np.sort(v)[1]])
    extra = rng.choice([np.minimum, lambda x, y: abs(x - y), lambda x, y: x if x >= y else 0])
    pick = rng.choice([np.argmin, lambda s: len(s) - 1 - (-s[::-1]).argmax()])

    def rule(w, d):
        n = len(w)
        scores = [
            fold(w[:, j]) + a * extra(w[j - 1, j], w[j - 2, j]) + b * abs(d[j, j - 1] - w[j, j - 1])
            for j in range(n)
        ]
        if n > 2 or not all(scores):
            return pick(w[0] * 0 + scores)
        return [
            (scores[1 - j] + c * min(scores)) / (sum(scores) + 2 * c * min(scores)) for j in (0, 1)
        ]

    return rule


@pytest.mark.parametrize("seed", range(5))
def test_no_small_instance_breaks_the_upper_bound_of_a_random_rule(seed, monkeypatch):
    monkeypatch.setattr("verify.worst_case.search.CLIMB_STEPS", 10)
    rng, n = random.Random(seed), 2 + (seed % 4 > 0)
    rule = random_rule(rng)
    found, ratios = checked(rule, n), []
    worst = np.array([found.truth, *found.candidates])
    for turn in range(100):
        # Half are coarse, with many ties, and half are small changes of the worst instance.
        units, outcomes = rng.randint(2, 8), worst.shape[1] if turn % 2 else rng.randint(2, 4)
        draws = [rng.choices(range(outcomes), k=units) for _ in range(n + 1)]
        rows = np.array([[Fraction(row.count(x), units) for x in range(outcomes)] for row in draws])
        truth, *rows = worst + (rows - worst) / 10 ** rng.randint(2, 12) if turn % 2 else rows
        ratios.append(ratio_by_definition(rule, rows, truth))
    assert 1 < max(ratios) <= found.upper
    assert found.upper < found.lower + 1e-6 or n == 2


@pytest.mark.parametrize("value", [1, 3, 81, Fraction(7, 3), Fraction(1001, 97), math.pi])
def test_the_least_bound_is_found(value):
    found = least_bound(lambda factor: factor < value, Fraction(1))
    assert found == value or (value == math.pi and 0 < found - value < 1e-7)


def test_signs_that_hold_at_some_point_are_never_refuted_by_their_coefficients():
    rng, refuted = random.Random(0), 0
    _, *letters = ring("x:3", QQ)
    products = [*(a * b for a, b in combinations(letters, 2)), *(a * a for a in letters)]
    for _ in range(100):
        point = [rng.randint(1, 3), rng.randint(0, 2), rng.randint(0, 2)]
        drawn = [sum(rng.randint(-1, 2) * x for x in some) for some in (letters, letters, products)]
        signs = [Sign(each, ">", each(*point) > 0) for each in (letters[0], *drawn)]
        signs = [*(Sign(-x, ">", False) for x in letters), *signs]
        assert not _is_plainly_impossible(tuple(signs))
        refuted += _is_plainly_impossible(
            (*signs[:-1], signs[-1]._replace(holds=not signs[-1].holds))
        )
    assert refuted > 10
