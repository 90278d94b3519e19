"""Plausible wrong implementations, written apart from the kit's own list of mistakes."""

import math
import re
from functools import partial
from itertools import combinations

import numpy as np
import pytest

import hyposel_ref
from verify import conformance

# The searches have their own tests, so they get almost no time here.
assert_conforms = partial(conformance.assert_conforms, budget=0.01)


def semi(candidates, counts, inside=lambda i, j, a, b: a < b if i < j else a <= b, size=abs):
    excess, rows = np.array(candidates) - np.array(counts) / sum(counts), np.array(candidates)
    everyone = range(len(rows))
    return np.array(
        [
            [size(excess[j][inside(i, j, rows[i], rows[j])].sum()) for j in everyone]
            for i in everyone
        ]
    )


def epsilon(n, samples, delta):
    return math.sqrt(2 * math.log(2 * n / delta) / samples)


def correct(candidates, counts):
    return semi(candidates, counts).max(axis=0).argmin()


def closed_form(values):
    w, n = np.array(values, float), len(values)
    if n == 0 or w.min() <= 0:
        return np.array(hyposel_ref.mixture_weights(values), float)
    return (w.sum() / w - (n - 2)) / (w.sum() * (1 / w).sum() - n * (n - 2))


def clipped(max_semi_distances):
    kept = closed_form(max_semi_distances).clip(0)
    return kept / kept.sum()


def elimination_as_printed(candidates, counts):
    w, rows, left = semi(candidates, counts), np.array(candidates), list(range(len(candidates)))
    while len(left) > 1:
        i, j = max(combinations(left, 2), key=lambda p: np.abs(rows[p[0]] - rows[p[1]]).sum())
        left.remove(j if w[i, j] < w[j, i] else i)
    return left[0]


def likelihood(candidates, counts):
    return (np.log(np.array(candidates) + 1e-300) @ counts).argmax()


def nearest(candidates, counts):
    return np.abs(np.array(candidates) - np.array(counts) / sum(counts)).sum(axis=1).argmin()


def knockout(candidates, counts, seed):
    w, left = (
        semi(candidates, counts),
        list(np.random.default_rng(seed).permutation(len(candidates))),
    )
    while len(left) > 1:
        i, j, *rest = left
        left = [*rest, j if w[i, j] < w[j, i] else i]
    return left[0]


def failing(times):
    def selector(candidates, counts, delta, seed):
        largest = semi(candidates, counts).max(axis=0)
        unlucky = np.random.default_rng(seed).random() < times * delta
        return largest.argmax() if unlucky else largest.argmin()

    return selector


def changed(method, **changes):
    """The reference, with some fields of its answer replaced."""

    def selector(candidates, counts, delta, seed, opt_bound=None):
        options = {"counts": counts, "delta": delta, "rng": seed, "opt_bound": opt_bound}
        found = hyposel_ref.select(candidates, range(len(counts)), method=method, **options)
        return {"index": found.index, "epsilon": found.epsilon} | {
            name: change(found) for name, change in changes.items()
        }

    return selector


def guessing(candidates, counts, delta, seed, opt_bound):
    try:
        return changed("known-opt")(candidates, counts, delta, seed, opt_bound)
    except hyposel_ref.OptBoundError:
        return 0


def lazy_checker(candidates, counts, certificate):
    w, stated = semi(candidates, counts), certificate["max_semi_distance"]
    pairs = enumerate(certificate["witnesses"])
    return all(w[k % len(w), i] >= stated for i, k in pairs if i != certificate["winner"])


def self_witnesses(found):
    given = found.certificate
    return vars(given) | {"witnesses": list(range(len(given.witnesses)))}


def with_rule(**rule):
    return lambda candidates, counts: semi(candidates, counts, **rule)


THREE = {"factor": 3, "epsilon": epsilon}
WRONG = {
    "elimination as printed": (elimination_as_printed, "elimination", {}, "listing as printed"),
    "ties in neither set": (
        with_rule(inside=lambda i, j, a, b: a < b),
        "semi_distances",
        {},
        "All its answers.*neither set",
    ),
    "ties mirrored": (
        with_rule(inside=lambda i, j, a, b: a <= b if i < j else a < b),
        "semi_distances",
        {},
        "tie rule.*lower index",
    ),
    "swapped": (
        lambda candidates, counts: semi(candidates, counts).T,
        "semi_distances",
        {},
        "are swapped",
    ),
    "l1 for TV": (with_rule(size=lambda gap: 2 * abs(gap)), "semi_distances", {}, "ℓ₁ distance"),
    "no absolute value": (with_rule(size=float), "semi_distances", {}, "absolute value"),
    "clipping": (clipped, "mixture_weights", {}, "are clipped"),
    "no rounding": (
        lambda max_semi_distances: closed_form(max_semi_distances),
        "mixture_weights",
        {},
        "without rounding",
    ),
    "sorted weights": (
        lambda max_semi_distances: hyposel_ref.mixture_weights(sorted(max_semi_distances)),
        "mixture_weights",
        {},
        "sorted order",
    ),
    "lazy checker": (lazy_checker, "check_certificate", {}, "not recomputed"),
    "likelihood": (likelihood, "mine", THREE, "maximum likelihood"),
    "likelihood as best-first": (
        likelihood,
        "best-first",
        {},
        "mistake: the candidate of maximum likelihood",
    ),
    "nearest to empirical": (nearest, "mine", THREE, "trusts the empirical distribution"),
    "knockout claiming 3": (knockout, "mine", THREE, "as in a knockout"),
    "five times delta": (failing(5), "mine", THREE, "more often than δ"),
    "factor 1": (correct, "mine", THREE | {"factor": 1}, "factor is below"),
    "no epsilon": (correct, "mine", THREE | {"epsilon": lambda *_: 0}, "epsilon is too small"),
    "halved epsilon": (
        changed("best-first", epsilon=lambda f: f.epsilon / 2),
        "best-first",
        {},
        "spec proves only",
    ),
    "counts from 1": (
        lambda candidates, counts: correct(candidates, counts) + 1,
        "mine",
        THREE,
        "indices run from 0",
    ),
    "no validation": (correct, "best-first", {"run": ["*.negative-mass"]}, "a mass is negative"),
    "guess on a small bound": (guessing, "known-opt", {}, "opt_bound to be too small"),
    "false certificate": (
        changed("best-first", certificate=self_witnesses),
        "best-first",
        {},
        "witness . shows only",
    ),
    "false lower bound": (
        changed("best-first", opt_lower_bound=lambda f: 0.3),
        "mine",
        {"factor": 3},
        "OPT is at least",
    ),
}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_program_is_caught_and_the_cause_named(name):
    function, subject, options, cause = WRONG[name]
    with pytest.raises(AssertionError, match=cause):
        assert_conforms(function, subject, **options)


def test_their_correct_twins_pass():
    assert assert_conforms(with_rule(), "semi_distances") is None
    assert assert_conforms(correct, "mine", **THREE) is None
    assert assert_conforms(failing(1), "mine", **THREE) is None
    assert assert_conforms(changed("known-opt"), "known-opt") is None


def test_a_crowd_is_run_on_request_only():
    def first_twenty(candidates, counts):
        return correct(candidates[:20], counts)

    assert assert_conforms(first_twenty, "mine", **THREE) is None
    with pytest.raises(AssertionError, match="with many candidates"):
        assert_conforms(
            first_twenty, "mine", max_candidates=30, run=["*.crowd"], budget=1000, **THREE
        )


@pytest.mark.parametrize("subject", ["mine", "best-first"])
def test_a_small_max_candidates_is_kept_to(subject, capsys):
    def of_three(candidates, counts, delta, seed):
        assert len(candidates) <= 3
        return changed("best-first")(candidates, counts, delta, seed)

    assert_conforms(of_three, subject, factor=3, max_candidates=3)
    assert "not tested, as max_candidates is 3" in capsys.readouterr().out
    with pytest.raises(AssertionError, match="maximum likelihood"):
        assert_conforms(likelihood, "mine", max_candidates=2, **THREE)


def test_a_selector_is_judged_by_its_own_factor():
    chain = {"epsilon": epsilon, "run": ["mine.guarantee.chain", "mine.guarantee.outlier"]}
    assert assert_conforms(knockout, "mine", factor=9, **chain) is None


def test_a_guarantee_that_nothing_can_break_is_not_passed():
    with pytest.raises(AssertionError, match="Nothing was tested"):
        assert_conforms(correct, "mine", factor=3, epsilon=lambda *_: 1)


@pytest.mark.parametrize(("name", "rows"), [("swapped", 2), ("knockout claiming 3", 4)])
def test_a_failure_is_shrunk(name, rows):
    function, subject, options, _ = WRONG[name]
    with pytest.raises(AssertionError) as caught:
        assert_conforms(function, subject, run=["*.chain", "semi*"], budget=1000, **options)
    assert re.search(r'"candidates": \[(\[.*?\])\]', str(caught.value))[1].count("[") <= rows
