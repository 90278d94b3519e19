"""The cache and the audit, on small files."""

import pytest

from verify.coq_driver.audit import proves
from verify.coq_driver.development import Development
from verify.evidence.record import Inconclusive, Record, Rejected

SOURCES = {
    "Spec.Said": "Definition said := forall A : Prop, A \\/ ~ A.\n",
    "Proofs.Shown": "From Spec Require Import Said.\nRequire Import Classical_Prop.\n"
    "(* Never Admitted. *)\nDefinition shown : said := classic.\n",
    "Proofs.Other": "Definition other := 0.\n",
}


@pytest.fixture(autouse=True)
def cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


def audited(sources, statement="said"):
    record, places = Record("small"), {"stated_in": "Spec.Said", "proved_in": "Proofs.Shown"}
    proves(record, Development(sources), "It", statement, **places, proof="exact Shown.shown.")
    return record.steps


def test_only_what_is_needed_and_has_changed_is_built():
    development = Development(SOURCES)
    assert list(development.build(development.unbuilt(["Proofs.Shown"]), 2)) == [None, None]
    assert development.unbuilt(SOURCES) == ["Proofs.Other"]
    edited = Development(SOURCES | {"Spec.Said": SOURCES["Spec.Said"] + "\n"})
    assert edited.unbuilt(["Proofs.Shown"]) == ["Spec.Said", "Proofs.Shown"]


def test_a_standard_axiom_is_allowed():
    assert [step.kind for step in audited(SOURCES)] == ["coq"]


@pytest.mark.parametrize(
    "proof",
    [
        "Axiom classic : said. Definition shown := classic.",
        "Module Classical_Prop. Axiom classic : said. End Classical_Prop.\n"
        "Definition shown := Classical_Prop.classic.",
        "Unset Guard Checking. Fixpoint loop (k : nat) : said := loop k. Definition shown := loop 0.",
        "Definition shown (luck : False) : said := match luck with end.",
        "Module Script. Definition trusted := True. End Script. Definition shown := I.",
    ],
    ids=["allowed name", "allowed module", "endless loop", "extra premise", "borrowed name"],
)
def test_a_disguised_assumption_is_rejected(proof):
    with pytest.raises(Rejected):
        audited(SOURCES | {"Proofs.Shown": f"From Spec Require Import Said.\n{proof}\n"})


@pytest.mark.parametrize("name", ["Said", "Classical_Prop"])
def test_a_proof_file_cannot_stand_in_for_a_trusted_one_of_its_name(name):
    planted = {
        f"Proofs.{name}": "Definition said := True.\nAxiom classic : forall A : Prop, A \\/ ~ A.\n",
        "Proofs.Shown": f"From Proofs Require Import {name}.\n"
        f"Definition shown := {'I' if name == 'Said' else 'classic'}.\n",
    }
    with pytest.raises(Rejected):
        audited(SOURCES | planted)


def test_a_statement_that_means_nothing_does_not_count_as_rejected():
    with pytest.raises(Inconclusive, match="misspelt"):
        audited(SOURCES, "misspelt")
