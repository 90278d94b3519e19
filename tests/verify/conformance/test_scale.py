"""Faults that show only at scale, and the stored worst cases."""

import json
import re

import numpy as np
import pytest

from tests.verify.conformance.scale_faults import FAULTS, HUGE, Program, correct, semi
from verify.conformance.guarantee_tests import rules, worst_cases
from verify.conformance.guarantee_tests.plan import PLAN
from verify.conformance.reports import report_on
from verify.conformance.results import Options

CASES = json.loads(worst_cases.FILE.read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def no_shrinking(monkeypatch):
    monkeypatch.setattr("verify.conformance.guarantee_tests.trials.SHRINKS", 0)


def run(select, test, declared, seed=0):
    options = Options([f"*.{test}"], seed=seed, budget=1000)
    return report_on(Program(select, declared), options, None)


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_at_scale_fails(name):
    assert run(*FAULTS[name]).counts["failed"] == 1


@pytest.mark.parametrize("name", ["the winner meets the next", "no last block", "64 nearest in L2"])
def test_a_common_fault_fails_on_other_seeds_too(name):
    assert all(run(*FAULTS[name], seed).counts["failed"] for seed in range(1, 6))


@pytest.mark.parametrize("test", ["worst-cases", "hunt-atoms", "many-128", "wide-4096"])
def test_their_correct_twin_passes(test):
    assert run(correct, test, HUGE).counts["passed"] == 1


def test_the_search_among_atoms_finds_a_factor_that_no_stored_case_shows():
    def least_squares(table, counts, rng):
        return (semi(table, counts / counts.sum()) ** 2).sum(axis=0).argmin()

    assert run(least_squares, "worst-cases", {}).succeeded
    assert run(least_squares, "hunt-atoms", {}).counts["failed"]


def test_a_long_instance_is_summed_up():
    text = run(*FAULTS["no last block"]).as_text()
    assert re.search(r"on: \d+ candidates on \d+ outcomes, [\d,]+ samples", text)
    assert re.search(r"distances from P: \S+ for candidate \d+, and from", text)
    assert max(map(len, text.splitlines())) < 300


def test_released_ids_remain():
    released = {"crowd", "many-32", "many-32768", "wide-1024", "wide-4096", "wide-16384"}
    assert {f"guarantee.{name}" for name in released} <= {test.name for test in PLAN}


def test_each_rule_has_its_stored_cases():
    listed = [(name, n) for name, (_, sizes) in rules.RULES.items() for n in sizes]
    assert [(case["rule"], len(case["candidates"])) for case in CASES] == listed


@pytest.mark.parametrize("place", range(len(CASES)))
def test_a_stored_case_forces_nearly_the_exact_factor_on_fresh_samples(place):
    case = CASES[place]
    forced = rules.forced(rules.RULES[case["rule"]][0], worst_cases.stored()[place], seed=1)
    assert forced >= case["forced"] >= 0.85 * (case["exact"] or 100)


def test_a_stored_case_is_found_again():
    found = rules.case_of(CASES[0]["rule"], 3)
    assert (found["exact"], found["forced"]) == (9, pytest.approx(CASES[0]["forced"], abs=0.3))


def test_atoms_give_back_the_ratios_of_distances():
    shape = worst_cases.stored()[1]
    again = worst_cases.from_atoms(worst_cases.atoms_of(shape))
    assert np.allclose(again.errors / again.opt, shape.errors / shape.opt, rtol=0.02)
