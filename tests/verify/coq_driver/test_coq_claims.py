"""Every claim that needs Coq holds, and fails once its proof or its code is wrong."""

import json
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction

import pytest

from hyposel_ref import bounds
from hyposel_ref.algorithms import weighted_quantiles
from hyposel_ref.algorithms.threshold import prompting
from hyposel_ref.candidates.densities import density
from hyposel_ref.methods.table import METHODS
from verify.cli import main
from verify.coq_driver.development import CoqError, Development, shipped_development
from verify.engine.claim import REGISTRY, run_claim
from verify.engine.discovery import all_claims
from verify.engine.findings import Findings
from verify.report import page, text
from verify.templates.coq import theorem
from verify.templates.coq.guarantee import VALID
from verify.templates.coq.theorem import _for_every_task
from verify.templates.kit.entry import REGISTERED, Cost

IN_COQ = [claim for claim in all_claims(coq=True) if claim.coq]
HEAD = "Theorem min_loss_weight_holds : min_loss_weight_statement.\n"


@pytest.mark.parametrize("claim", IN_COQ, ids=lambda claim: claim.id)
def test_claim_holds_and_its_control_is_rejected(claim):
    result = run_claim(claim)
    assert result.failure is None, result.failure
    assert claim.id in text.explanation(claim, result)
    assert claim.id in page.render(Findings([(claim, result)]))


def test_the_command_calls_a_checked_guarantee_complete(capsys):
    assert main(["--coq", "--json", "--only", "lower-bound-mixture"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert [part["verdict"] for part in report["theorems"][0]["parts"]] == ["complete"]
    assert report["skipped"] == []


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        (f"{HEAD}Admitted.", "Admitted"),
        (f"Axiom luck : False.\n{HEAD}Proof. destruct luck. Qed.", "assumes MinLossWeight.luck"),
        (
            f"Definition min_loss_weight_statement := True.\n{HEAD}Proof. exact I. Qed.",
            "not accept",
        ),
        (f"{HEAD}Proof. easy. Qed.", "Proofs/MinLossWeight.v, line 3"),
    ],
    ids=["admitted", "axiom", "other statement", "no proof"],
)
def test_a_planted_proof_fails_its_claim(monkeypatch, proof, cause):
    planted = {"Proofs.MinLossWeight": f"From Spec Require Export Statements.\n{proof}\n"}
    development = Development(shipped_development().sources | planted)
    monkeypatch.setattr(theorem, "shipped_development", lambda: development)
    assert cause in run_claim(REGISTRY["min-loss-weight.formal"]).failure


@pytest.mark.parametrize(
    ("hypotheses", "proof", "holds"),
    [("valid", "intros task V.", True), ("valid -> (n <= s)%nat", "intros task V _.", False)],
)
def test_a_guarantee_may_ask_only_for_a_valid_task(hypotheses, proof, holds):
    # A new module restates the theorem, so that nothing else is built again.
    conclusion = "mostly_answers (min_loss_weight n) (fun gaps j => is_within on_own_sets j /\\"
    stated = f"forall task : Task, {hypotheses} -> {conclusion} bounds_opt gaps (e 1))"
    planted = {
        "Proofs.Restated": "From Proofs Require Export MinLossWeight.\nExisting Instance Exact.\n"
        f"Theorem weaker : {stated}.\nProof. {proof} exact (min_loss_weight_holds task _ V). Qed.\n"
    }
    development = Development(shipped_development().sources | planted)
    step = _for_every_task("weaker", VALID)
    script = f"Require Import Proofs.Restated.\nGoal True. {step} exact I. Qed.\n"
    with nullcontext() if holds else pytest.raises(CoqError):
        development.run(script, ["Proofs.Restated"])


@pytest.mark.parametrize(
    "change",
    [
        {"factor": lambda s: Fraction(299, 100)},
        {"epsilon": lambda s: (3 if s.n < 10**6 else Fraction(299, 100)) * s.error},
        {"risk_share": 0.25},
        {"sets": lambda n: 1},
    ],
    ids=["factor", "epsilon at large n", "share of delta", "sets"],
)
def test_coq_refuses_a_method_that_is_not_the_theorems(monkeypatch, change):
    monkeypatch.setitem(METHODS, "threshold", replace(METHODS["threshold"], **change))
    assert "Coq does not accept" in run_claim(REGISTRY["threshold.reported"]).failure


@pytest.mark.parametrize(
    ("module", "name", "wrong"),
    [
        (density, "MASSES_PER_SET", 2),
        (bounds, "monte_carlo_terms", lambda drawn, _: (drawn, drawn)),
    ],
    ids=["masses in the union bound", "slack"],
)
def test_coq_refuses_too_small_an_allowance_for_drawn_masses(monkeypatch, module, name, wrong):
    monkeypatch.setattr(module, name, wrong)
    assert "Coq does not accept" in run_claim(REGISTRY["elimination.reported"]).failure


def test_coq_refuses_a_cost_that_is_too_small_only_at_large_n(monkeypatch):
    cheaper = Cost(lambda n, s: n - 1 if n < 10**6 else n - 2)
    monkeypatch.setitem(REGISTERED, "elimination", replace(REGISTERED["elimination"], cost=cheaper))
    assert "Coq does not accept" in run_claim(REGISTRY["elimination.reported-cost"]).failure


def test_a_cost_is_compared_only_with_a_bound_that_its_theorem_states(monkeypatch):
    monkeypatch.setitem(
        theorem.IN_COQ, "quantile.formal-cost", theorem.IN_COQ["mixture.formal-cost"]
    )
    assert "no longer says" in run_claim(REGISTRY["quantile.reported-cost"]).failure


def test_a_changed_constant_breaks_the_agreement(monkeypatch):
    monkeypatch.setattr(prompting, "prompting_level", lambda beta, draws: beta / (3 * draws))
    assert "other coins" in run_claim(REGISTRY["threshold.agreement"]).failure


def test_coq_refuses_a_floor_that_is_not_the_theorems(monkeypatch):
    monkeypatch.setattr(weighted_quantiles, "LARGEST_FLOOR", Fraction(1, 100))
    assert "Coq does not accept" in run_claim(REGISTRY["weighted-quantiles.reported"]).failure
