"""What holds of the formal specification whether or not Coq is installed."""

import re

import pytest

from verify.cli import main
from verify.coq_driver.development import shipped_development
from verify.engine.claim import REGISTRY
from verify.report.run_command import chosen
from verify.templates.coq.theorem import IN_COQ

SOURCES = shipped_development().sources
SPEC = "\n".join(text for module, text in SOURCES.items() if module.startswith("Spec."))


@pytest.fixture
def no_coq(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


def test_a_run_says_what_it_skipped_and_how_to_get_it(no_coq, capsys):
    assert main(["--only", "lower-bound-mixture"]) == 0
    assert re.search(r"Skipped: the Coq proof.*apt-get install coq.*--coq", capsys.readouterr().out)


def test_asking_for_coq_says_how_to_get_it(no_coq, capsys):
    assert main(["--coq"]) == 2
    assert "apt-get install coq" in capsys.readouterr().err


def test_naming_a_coq_claim_asks_for_the_option(capsys):
    assert main(["--only", "threshold.formal"]) == 2
    assert "add --coq" in capsys.readouterr().err


def test_a_theorem_needs_no_other_methods_proof():
    claims, _ = chosen(["mixture"], coq=True)
    needed = shipped_development().closure(f"Proofs.{f}" for claim in claims for f in claim.coq)
    assert "Proofs.Mixture" in needed
    assert not {"Proofs.Threshold", "Proofs.WeightedMedians", "Proofs.LowerBounds"} & set(needed)


def test_the_specification_holds_no_proof_and_no_assumption():
    assert not re.findall(r"^\s*(Proof|Lemma|Theorem|Axiom|Parameter|Hypothesis)\b", SPEC, re.M)
    assert "Proofs" not in re.findall(r"From (\w+) Require", SPEC)


def test_every_statement_has_a_claim_and_every_file_is_checked():
    stated = set(re.findall(r"^Definition (\w+_(?:statement|example)) ", SPEC, re.M))
    assert stated == {formal.name for formal in IN_COQ.values()} - {"bridge_statement"}
    roots = [f"Proofs.{file}" for claim in REGISTRY.values() for file in claim.coq]
    assert set(shipped_development().closure(roots)) == SOURCES.keys()
