"""Where the Coq files stand, and what a failure says. None of this needs Coq."""

import subprocess

import pytest

from hyposel_ref.errors import InputError
from verify.coq_driver import development
from verify.coq_driver.development import model_paths, proof_paths, shipped_development
from verify.engine.claim import REGISTRY, run_claim
from verify.engine.discovery import all_claims

PROOFS, MODELS = "verify/coq/Methods", "spec/coq/Methods"
PROVED = [c.id.split(".")[0] for c in all_claims(coq=True) if c.id.endswith(".reported")]


@pytest.mark.parametrize("name", ["threshold", "Threshold", "Proofs.Threshold"])
def test_a_method_has_its_file_and_its_folder(monkeypatch, tmp_path, name):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert proof_paths(name) == [f"{PROOFS}/Threshold.v", f"{PROOFS}/Threshold/"]
    assert model_paths(name) == [f"{MODELS}/Threshold.v"]


@pytest.mark.parametrize(
    ("name", "proofs", "models"),
    [
        ("min-distance", [f"{PROOFS}/MinDistance.v"], [f"{MODELS}/MinDistance.v"]),
        ("Sampler", [f"{PROOFS}/WeightedQuantiles/Sampler.v"], [f"{MODELS}/WeightedQuantiles.v"]),
        ("Azuma", ["verify/coq/Lib/Azuma.v"], []),
        ("knockout", [], []),
        ("", [], []),
    ],
)
def test_a_name_leads_to_the_files_that_it_has(name, proofs, models):
    assert (proof_paths(name), model_paths(name)) == (proofs, models)


def test_each_proved_method_has_a_model_and_a_proof_under_its_name(root):
    for folder, find in (PROOFS, proof_paths), (MODELS, model_paths):
        assert {root / find(name)[0] for name in PROVED} == set((root / folder).glob("[A-Z]*.v"))


def test_no_proof_requires_that_of_another_method():
    shipped = shipped_development()
    for name in PROVED:
        needed = shipped.closure([f"Proofs.{development.module_name(name)}"])
        paths = {shipped.paths[module] for module in needed}
        assert all(p.startswith(tuple(proof_paths(name))) for p in paths if p.startswith(PROOFS))


@pytest.fixture
def plant(monkeypatch, tmp_path):
    folders = {root: tmp_path / root for root in ("Spec", "Proofs")}
    monkeypatch.setattr(development, "_folders", lambda: folders)

    def write(*files):
        for file in files:
            (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / file).write_text(file, encoding="utf-8")

    return write


def test_a_folder_does_not_change_the_root_of_a_file(plant):
    plant("Spec/Said.v", "Proofs/Spec/Said.v", "Proofs/Coq/Logic/Classical.v", "Proofs/.#Open.v")
    assert shipped_development().sources == {
        "Spec.Said": "Spec/Said.v",
        "Proofs.Said": "Proofs/Spec/Said.v",
        "Proofs.Classical": "Proofs/Coq/Logic/Classical.v",
    }


def test_two_files_of_one_name_are_refused(plant):
    plant("Proofs/Lib/Sums.v", "Proofs/Methods/Sums.v")
    with pytest.raises(InputError, match=r"coq/Lib/Sums\.v and verify/coq/Methods/Sums\.v"):
        shipped_development()


@pytest.mark.parametrize("id", ["mixture.formal", "mixture.agreement"])
@pytest.mark.parametrize(
    ("banner", "said"),
    [
        ("The Coq Proof Assistant, version 8.16.1", None),
        ("The Coq Proof Assistant, version 8.18.0", "is version 8.18.0"),
        ("The Rocq Prover, version 9.0+rc1", "is version 9.0+rc1"),
        ("", "does not tell its version"),
    ],
)
def test_a_failure_names_a_version_that_is_not_tested(monkeypatch, tmp_path, id, banner, said):
    def coqc(*arguments, folder=None):
        error = "line 3, characters 0-5:\nError: Something is gone."
        return subprocess.CompletedProcess(arguments, 1 if folder else 0, banner, error)

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(development, "_coqc", coqc)
    monkeypatch.setattr(development, "_installation", lambda: banner)
    failure = run_claim(REGISTRY[id]).failure
    assert "spec/coq/Numbers.v, line 3: Something is gone." in failure
    if said:
        assert f"this coqc {said}, and the proofs are tested with Coq 8.16" in failure
    else:
        assert "version" not in failure
