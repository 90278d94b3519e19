"""Wrong selectors that no fixed list of instances shows, and what a verdict says it left out."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyposel_ref.methods.table import METHODS
from verify.conformance import adapter
from verify.conformance.guarantee_tests.cost import COSTS
from verify.conformance.guarantee_tests.trials import LOOKS, Tally
from verify.conformance.reports import report_on
from verify.conformance.results import Options
from verify.harness.definitions import distance
from verify.protocol.messages import NoAnswer


@dataclass
class Program:
    answer: object
    selector: dict

    def declaration(self):
        return {"protocol": 1, "selectors": [{"method": "mine", "factor": 3} | self.selector]}

    def ask(self, request, serve=None):
        return self.answer(request, serve) if serve else self.answer(request)


def run(answer, *patterns, **selector):
    return report_on(Program(answer, selector), Options(patterns, budget=1000), ["program"])


def failures(report):
    return [result for result in report.results if result.status == "failed"]


def ours(method, share=1):
    def answer(request):
        found = adapter.answer(request | {"method": method})
        return found if "refused" in found else found | {"epsilon": share * found["epsilon"]}

    return answer


def epsilon(request):
    sets, samples = 2 * len(request["candidates"]), sum(request["counts"])
    return math.sqrt(2 * math.log(sets / request["delta"]) / samples)


def nearest(score):
    def answer(request):
        table, counts = np.array(request["candidates"]), np.array(request["counts"])
        scores = score(table, counts / counts.sum())
        return {"index": int(scores.argmin()), "epsilon": epsilon(request)}

    return answer


SCORES = {
    "L2": ("spikes", lambda h, p: ((h - p) ** 2).sum(axis=1)),
    "largest gap": ("spikes", lambda h, p: abs(h - p).max(axis=1)),
    "Kolmogorov": ("interleaved", lambda h, p: abs((h - p).cumsum(axis=1)).max(axis=1)),
    "Wasserstein": ("interleaved", lambda h, p: abs((h - p).cumsum(axis=1)).sum(axis=1)),
    "Hellinger": ("tails", lambda h, p: ((h**0.5 - p**0.5) ** 2).sum(axis=1)),
    "triangular": ("tails", lambda h, p: ((h - p) ** 2 / (h + p + 1e-300)).sum(axis=1)),
    "plug-in": ("sparse", lambda h, p: abs(h - p).sum(axis=1)),
}


@pytest.mark.parametrize("name", SCORES)
def test_another_distance_fails_on_a_small_instance_with_exact_distances(name):
    family, score = SCORES[name]
    (failure,) = failures(run(nearest(score), f"*.hunt-{family}"))
    example = failure.example
    truth, table = example["truth"], example["candidates"]
    exact = [distance([*map(Fraction, row)], [*map(Fraction, truth)]) for row in table]
    assert example["distances"] == list(map(str, exact))
    assert exact[nearest(score)(example)["index"]] > 3 * min(exact) + epsilon(example)
    assert len(table) <= 3
    assert failures(run(nearest(score), failure.id)) == [failure]


PROPER = [name for name, method in METHODS.items() if method.output == "index" and method.epsilon]


@pytest.mark.parametrize("method", PROPER)
def test_a_proper_method_fails_when_it_claims_under_three(method, monkeypatch):
    monkeypatch.setattr("verify.conformance.guarantee_tests.trials.SHRINKS", 0)
    needs_bound = METHODS[method].needs_opt_bound
    report = run(ours(method), "*.hunt-ties", factor=2.9 - needs_bound, opt_bound=needs_bound)
    assert len(failures(report)) == 1


def test_the_mixture_fails_when_it_claims_under_its_factor():
    assert failures(run(ours("mixture"), "*.hunt-ties", factor=2.75))
    assert not failures(run(ours("mixture"), "*.hunt-ties", factor=3))


@pytest.mark.parametrize("method", ["best-first", "mixture", "elimination"])
@pytest.mark.parametrize(("share", "k"), [(1 / 3, 1), (1 / 2, 2), (0.8, 6)])
def test_a_slice_of_epsilon_fails(method, share, k):
    assert failures(run(ours(method, share), f"*.coins-{k}"))


def test_the_whole_epsilon_passes():
    assert run(ours("best-first"), "*.coins-*").counts["passed"] == 7


def test_an_epsilon_for_samples_that_were_not_read_fails():
    def answer(request):
        rng, counts = np.random.default_rng(request["seed"]), request["counts"]
        some = rng.multivariate_hypergeometric(counts, min(sum(counts), 2**16)).tolist()
        return ours("best-first")(request | {"counts": some}) | {"epsilon": epsilon(request)}

    assert failures(run(answer, "*.coins-long"))


def test_an_epsilon_from_the_observed_variance_fails():
    def answer(request):
        seen = request["counts"][0] / sum(request["counts"])
        return ours("best-first", 2 * math.sqrt(seen * (1 - seen)))(request)

    assert failures(run(answer, "*.coins-rare"))


def test_failing_half_again_as_often_as_delta_fails():
    def answer(request):
        unlucky = np.random.default_rng(request["seed"]).random() < 1.5 * request["delta"]
        return {"refused": "unlucky"} if unlucky else ours("best-first")(request)

    assert failures(run(answer, "*.often"))


@pytest.mark.parametrize("stated", [{}, {"epsilon": None}])
def test_a_histogram_is_not_improper(stated):
    def answer(request):
        return {"masses": (np.array(request["counts"]) / sum(request["counts"])).tolist()} | stated

    patterns = "*.histogram.*", "*.hunt-sparse", "*.wide-1024", "*.thin"
    assert len(failures(run(answer, *patterns, method="improper", factor=2))) == 8 + 3


@pytest.mark.parametrize("method", ["knockout", "weighted-medians"])
def test_best_first_does_not_pass_under_another_name(method):
    def answer(request):
        return {"index": ours("best-first")(request)["index"]}

    assert len(failures(run(answer, "*.smallest.*", method=method))) == 8


@pytest.mark.parametrize("family", ["final", "rounds"])
def test_a_knockout_on_one_sample_a_match_fails(family):
    def answer(request):
        rng, table = np.random.default_rng(request["seed"]), np.array(request["candidates"])
        left, counts = list(rng.permutation(len(table))), np.array(request["counts"])
        while len(left) > 1:
            (i, j, *rest), x = left, rng.choice(len(counts), p=counts / counts.sum())
            left = [*rest, i if table[i, x] >= table[j, x] else j]
        return {"index": int(left[0])}

    assert failures(run(answer, f"*.{family}.*", method="knockout", factor=9))


def worst_past_twenty(request):
    found = ours("best-first")(request)
    worst = nearest(lambda h, p: -abs(h - p).sum(axis=1))(request)
    return worst if len(request["candidates"]) > 20 else found


def test_a_declared_number_of_candidates_is_tried_and_a_default_one_named():
    assert failures(run(worst_past_twenty, "*.many-*", max_candidates=21))
    text = run(worst_past_twenty, "*.many-*", "*.crowd", "*.outlier").as_text()
    assert "max_candidates 16 (by default)" in text
    assert "not tested, as max_candidates is 16: many-32, crowd," in text
    assert "The pass holds only within the limits above" in text


def test_a_factor_that_hides_behind_few_samples_is_called_impossible():
    report = run(
        ours("best-first"), "*.tight", "*.lower-bound", "*.outlier", factor=2, max_samples=4096
    )
    assert "break its guarantee when max_samples is 4,096: tight" in report.as_text()
    assert "No counterexample turned up" in report.as_text()
    assert "lower-bound-proper" in report.as_json()["verdicts"][0]["contradiction"]


def with_the_domain(request):
    d, samples = len(request["counts"]), sum(request["counts"])
    return {"index": 0, "epsilon": math.sqrt(d / samples)}


@pytest.mark.parametrize(
    ("answer", "declared", "said"),
    [
        (ours("mixture"), {"factor": 2.5}, "more from n = 5"),
        (ours("known-opt"), {"factor": 1.5, "opt_bound": True}, "Its factor 2.5 contradicts"),
        (ours("known-opt"), {"factor": 2, "opt_bound": True}, None),
        (ours("improper"), {"factor": 2}, None),
        (ours("improper"), {"factor": 1.9}, "(lower-bound-improper)"),
        (ours("best-first"), {"factor": 3}, None),
        (with_the_domain, {"factor": 1}, None),
    ],
)
def test_a_contradiction_is_named_only_where_a_lower_bound_applies(answer, declared, said):
    found = run(answer, "*.lower-bound", **declared).verdicts[0].contradiction
    assert said in found if said else found is None


def test_a_size_that_no_declaration_covers_may_be_declined_and_is_named():
    def answer(request):
        if request["delta"] < 0.001:
            raise NoAnswer("it ended with status 1")
        too_wide = len(request["counts"]) > 2000
        return {"refused": "too wide"} if too_wide else ours("best-first")(request)

    report = run(answer, "*.coins-*", "*.wide-*")
    assert report.succeeded
    assert '"too wide": wide-4096, wide-16384' in report.as_text()
    assert "status 1: coins-4, coins-5, coins-6" in report.as_text()


def test_max_samples_limits_the_vectors_which_still_tell():
    def within(answer):
        return lambda r: {"error": "too many"} if sum(r["counts"]) > 100 else answer(r)

    named = {"method": "best-first", "max_samples": 100}
    assert run(within(adapter.answer), "*.swapped.*", **named).counts["passed"] == 8
    assert len(failures(run(within(lambda r: {"index": 0}), "best-first.first", **named))) == 8


def test_a_search_that_runs_out_of_time_says_so():
    options = Options(["*.hunt-ties", "*.outlier"], budget=1e-9)
    report = report_on(Program(ours("best-first"), {}), options, None)
    assert "--budget ran out: hunt-ties" in report.as_text()


def all_pairs(request, serve):
    largest = np.zeros(len(request["candidates"]))
    for j in range(1, len(largest)):
        served = serve({"i": list(range(j)), "j": [j] * j})
        largest[:j] = np.maximum(largest[:j], served["backward"])
        largest[j] = max(served["forward"])
    return {"index": int(largest.argmin())}


@pytest.mark.parametrize(
    "method", [name for name in COSTS if name not in ("mixture", "mixture-lp")]
)
def test_all_pairs_passes_only_under_the_name_of_a_quadratic_method(method):
    report = run(all_pairs, "*.cost", method=method, counted=True, max_candidates=10**4)
    quadratic = method in ("min-loss-weight", "scheffe-tournament")
    assert ("cost checked" if quadratic else "cost wrong: it made over") in report.as_text()


@pytest.mark.parametrize(
    ("answer", "declared", "said"),
    [
        (all_pairs, {"method": "known-opt"}, 'cost not checked: it does not declare "counted"'),
        (all_pairs, {"method": "known-opt", "counted": True}, "not checked: max_candidates is 16"),
        (all_pairs, {"counted": True}, "no bound for it; it made 120 queries"),
        (lambda r, serve: {"index": 0}, {"counted": True}, "never chose P"),
        (lambda r, serve: serve({"i": [16], "j": [0]}), {"counted": True}, "indices from 0 to 15"),
        (lambda r, serve: serve([0, 1]), {"counted": True}, "it sent [0, 1]"),
    ],
)
def test_a_cost_that_cannot_be_checked_says_why(answer, declared, said):
    assert said in run(answer, "*.cost", **declared).as_text()


def test_a_failure_on_cost_describes_the_instance_and_counts_repeated_pairs():
    def stuck(request, serve):
        while True:
            serve({"i": [0, 1, 2], "j": [1, 0, 2]})

    text = run(stuck, "*.cost", method="elimination", counted=True).as_text()
    assert "of its first 16, 15 repeated a pair" in text
    assert "is P = (1/2, 0, 1/2), as are the frequencies" in text


@pytest.mark.parametrize(("trials", "rate"), [(15, 0.1), (120, 0.1), (150, 0.8), (60, 0.25)])
def test_the_looks_of_a_tally_together_keep_its_level(trials, rate):
    allowed, alive = Tally(trials, rate, 0.01).allowed, np.ones(1)
    for done in range(1, trials + 1):
        alive = np.convolve(alive, [1 - rate, rate])[: allowed.get(done, done) + 1]
    assert len(allowed) == len(LOOKS)
    assert 0 < 1 - alive.sum() <= 0.01


VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers(-2, 10**400) | st.integers(0, 2)
    | st.sampled_from(["1/2", "1/0", "", "\ud800", "\x1b[2J"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.just("winner"), inner),
    max_leaves=4,
)  # fmt: skip
FIELDS = "weights masses epsilon factor opt_lower_bound certificate refused error".split()  # noqa: SIM905


@given(
    st.sampled_from(["mine", *METHODS]),
    st.sampled_from([0, 0, 1, None]) | VALUES,
    st.dictionaries(st.sampled_from(FIELDS), VALUES, max_size=3),
)
def test_the_runner_survives_any_answer(method, index, fields):
    def answer(request, serve=None):
        return {"index": index, "epsilon": 0} | fields

    tests = ["*.fresh.1", "*.close", "*.coins-1", "*.coins-rare", "*.hunt-ties", "*.lower-bound"]
    program = Program(answer, {"method": method, "counted": True})
    report = report_on(program, Options([*tests, "*.cost"], budget=0.02), None)
    assert not report.succeeded or method == "knockout" or fields.keys() & {"epsilon"}
    assert report.as_text().replace("\n", "").isprintable()
    assert report.as_junit()
