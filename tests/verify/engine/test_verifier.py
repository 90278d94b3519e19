"""The verifier is itself checked: it must be able to fail, and say only what it showed."""

import json
import os
import sys
from dataclasses import replace
from functools import partial

import pytest
import sympy
from hypothesis import strategies as st

import hyposel_ref
from hyposel_ref import bounds
from verify.cli import main
from verify.engine.claim import REGISTRY, Claim, control, run_claim
from verify.engine.discovery import all_claims
from verify.evidence import smt
from verify.evidence.algebra import identity
from verify.evidence.binomial import most_failures, visible_rate
from verify.evidence.exact import for_each, holds
from verify.evidence.properties import for_all
from verify.evidence.second_solver import ask_cvc5

LABELS = """thm:ev_ub thm:fast thm:knownOPT cor:preprocessing prop:semidist-underest
prop:semidist-approx lem:sample-scheffe claim:two_dist_ev thm:exp-lower-bound cor:proper-lb
cor:exp-lower-bound lem:multi-coupling rem:lb-bug lem:explicit_p thm:general_n_ev lem:step2 lem:step3
lem:deg_estimation thm:bin-search lem:r* lem:large_degree lem:delta_prompting lemma:markov-degree
thm:semidist-thresh claim:all-small claim:no-halt cor:dim_reduction thm:indyk thm:eppstein
cor:diameter thm:fastselect thm:lb_learning_discrete thm:C-lower-bound"""
all_claims()
X, Y = smt.reals("x y")
shipped = partial(bounds.opt_lower_bound, error=0)
forked = pytest.mark.skipif(sys.platform != "linux", reason="patches reach forked workers only")


def test_all_33_labelled_statements_have_a_claim():
    assert (
        len(set(LABELS.split()) & {label for claim in all_claims() for label in claim.labels}) == 33
    )


def test_a_refuted_claim_links_to_one_that_holds():
    links = [claim.corrected for claim in all_claims() if claim.status == "refuted"]
    assert [REGISTRY[link].status != "refuted" for link in links] == [True] * 7


@pytest.mark.parametrize(
    ("status", "evidence", "failure"),
    [
        (
            "proved",
            lambda r: smt.entails(r, "t", [X > 0, X < 0], Y > 0),
            "not shown to be satisfiable",
        ),
        ("proved", lambda r: smt.entails(r, "t", [X > 0], X > 1), "false at x ="),
        ("proved", lambda r: smt.entails(r, "t", [X > 0], shipped(X) > -1), "did not reject its"),
        (
            "proved",
            lambda r: smt.entails(r, "t", [X > 0], X > -1),
            "calls none of the shipped code",
        ),
        ("proved", lambda r: smt.entails(r, "t", [Y > 0, shipped(X) > 1], X > 1), "only restates"),
        ("proved", lambda r: smt.entails(r, "t", [smt.z3.Not(X > Y)], Y - X >= 0), "only restates"),
        (
            "proved",
            lambda r: smt.entails(r, "t", [X > 0, smt.z3.Implies(X > 0, Y > X)], X < Y),
            "only restates",
        ),
        ("proved", lambda r: identity(r, "t", sympy.exp(sympy.log(2)), 2), "one expression"),
        (
            "proved",
            lambda r: smt.entails(
                r, "u" * r.is_control, [X > 0], shipped(X) > 2 * r.is_control - 1
            ),
            "changes nothing that an obligation depends on",
        ),
        ("proved", lambda r: identity(r, "t", sympy.Symbol("x") + 1, 1), "the sides differ"),
        ("proved", lambda r: identity(r, "t", sympy.Symbol("x") * 0.5, 1), "not exact"),
        ("proved", lambda r: holds(r, "t", True), "do not make a claim proved"),
        ("tested", lambda r: None, "do not make a claim"),
        ("tested", lambda r: for_each(r, "t", [], bool), "no cases"),
        ("tested", lambda r: for_all(r, "t", st.integers(), lambda _: False), "could have failed"),
        ("tested", lambda r: 1 / 0, "crashed with ZeroDivisionError"),
    ],
)
def test_hollow_evidence_fails(status, evidence, failure):
    assert (
        failure in run_claim(Claim("a.b", status, "", evidence, control(""), (), (), None)).failure
    )


def test_a_control_that_crashes_does_not_count():
    broken = replace(REGISTRY["model.scheffe"], control=control("", no_such_argument=1))
    assert "in the control: crashed" in run_claim(broken).failure


def test_a_second_control_must_be_rejected_too():
    sound = REGISTRY["model.scheffe"]
    broken = replace(sound, control=sound.control.also(control("no change")))
    assert run_claim(broken).failure == "the check did not reject its control: no change"


def test_an_unknown_from_the_solver_is_a_failure(monkeypatch):
    answers = iter([smt.z3.sat, smt.z3.unknown])
    monkeypatch.setattr(smt.z3.Solver, "check", lambda self: next(answers))
    assert "unknown" in run_claim(REGISTRY["model.scheffe"]).failure


def test_the_second_solver_can_disagree():
    assert (
        ask_cvc5("(set-logic QF_NRA)(declare-fun x () Real)(assert (> (* x x) 2))(check-sat)")
        == "sat"
    )


def test_the_binomial_test_has_its_level_and_power():
    # Of ten fair tosses, 10 heads has probability 1/1024 and 9 or more has 11/1024.
    assert (most_failures(10, 0.5, 0.001), most_failures(10, 0.5, 0.011)) == (9, 8)
    assert visible_rate(10, 0.5, 0.001) == pytest.approx(0.95**0.1)


@forked
@pytest.mark.parametrize(
    ("name", "broken", "id"),
    [
        ("mixture_weights", lambda w: [1 / len(w)] * len(w), "mixture.weights"),
        (
            "semi_distances",
            lambda *a: hyposel_ref.api.semi_distances(*a) * 2,
            "model.semi-distances",
        ),
        ("mixture_weights", lambda w: os._exit(3), "mixture.weights"),
    ],
)
def test_a_broken_function_fails_its_claim_and_the_rest_still_run(
    name, broken, id, monkeypatch, capsys
):
    monkeypatch.setattr(hyposel_ref, name, broken)
    assert main(["--only", id, "--only", "mixture.sum"]) == 1
    out = capsys.readouterr().out
    assert f"FAILED {id}" in out
    assert "1 passed, 1 failed" in out


def test_json_report_and_export(tmp_path, capsys):
    page, folder = tmp_path / "report.html", tmp_path / "smt"
    assert (
        main(["--only", "lem:step3", "--json", "--report", str(page), "--export-smt", str(folder)])
        == 0
    )
    (claim,) = json.loads(capsys.readouterr().out)["claims"]
    assert (claim["id"], claim["status"], claim["passed"]) == ("mixture.step-3", "proved", True)
    assert "<math" in page.read_text(encoding="utf-8")
    assert "<script" not in page.read_text(encoding="utf-8")
    assert [ask_cvc5(file.read_text(encoding="utf-8")) for file in folder.iterdir()] == [
        "unsat"
    ] * 2


def test_explain_shows_premises_and_conclusion(capsys):
    assert main(["--explain", "model.opt-lower-bound"]) == 0
    assert "then  W_min − e ≤ OPT" in capsys.readouterr().out


def test_an_unknown_claim_is_bad_usage(capsys):
    assert main(["--only", "nothing"]) == 2
    assert "no claim matches 'nothing'" in capsys.readouterr().err
