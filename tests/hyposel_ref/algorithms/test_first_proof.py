import dask.array
import numpy as np
import pytest
from scipy import sparse

from hyposel_ref import ProofCertificate, check_certificate, select
from hyposel_ref.algorithms import first_proof as module
from hyposel_ref.algorithms.best_first import Search
from hyposel_ref.algorithms.first_proof import ProofSearch, first_proof
from verify.harness.definitions import distance
from verify.harness.fake_oracles import matrix_oracle
from verify.harness.workloads import half_uniform


@pytest.fixture
def early_proof_search(monkeypatch):
    """Leave the exact search one scan, and the proof search a round for each candidate."""
    monkeypatch.setattr(module, "EXACT_BUDGET", 0)
    monkeypatch.setattr(module, "CANDIDATES_A_ROUND", 1)


@pytest.fixture
def nothing_fits(rng):
    return half_uniform(600, 64, rng)[0], rng.multinomial(20_000, np.full(64, 1 / 64))


def random_matrix(rng, n, levels):
    return rng.integers(levels, size=(n, n)) * (1 - np.eye(n)) / levels


def is_proof(w, certificate):
    j, shown = certificate.winner, w[certificate.witnesses, np.arange(len(w))]
    return (w[j] + w[:, j] <= 2 * shown).all()


@pytest.mark.parametrize("levels", [1, 3, 20, 2**20])
@pytest.mark.parametrize("kept", [1, 8])
def test_a_proof_search_ends_with_a_proof_and_a_true_bound(
    levels, kept, rng, early_proof_search, monkeypatch
):
    monkeypatch.setattr(module, "CONTENDERS", kept)
    for n in (1, 2, 3, 5, 8, 13, 34, 89) * 4:
        w = random_matrix(rng, n, levels)
        certificate, least = first_proof(matrix_oracle(w))
        assert is_proof(w, certificate)
        assert least <= w.max(axis=0).min()


def test_the_exact_search_takes_over_from_a_proof_search_that_fails(
    rng, early_proof_search, monkeypatch
):
    monkeypatch.setattr(module, "CANDIDATES_A_ROUND", 100)
    w = random_matrix(rng, 40, 2**20)
    certificate, least = first_proof(matrix_oracle(w))
    assert (certificate.winner, least) == (w.max(axis=0).argmin(), w.max(axis=0).min())
    assert is_proof(w, certificate)


def test_a_round_takes_at_most_2n_queries_and_scans_someone_new(rng, monkeypatch):
    monkeypatch.setattr(module, "is_covered", lambda distances, bounds: distances < bounds / 2)
    oracle = matrix_oracle(random_matrix(rng, 200, 2**20))
    search = Search(oracle)
    search.run(0)
    for rounds in (1, 2, 5):
        before, proof_search = oracle.queries, ProofSearch(oracle, search)
        assert proof_search.run(rounds) is None
        assert 199 * rounds <= oracle.queries - before <= 400 * rounds
        assert proof_search.is_scanned.sum() == rounds


def test_exact_semi_distances_stay_exact(instances, exact_oracle, early_proof_search):
    for instance in instances:
        certificate, _ = first_proof(exact_oracle(instance))
        own = instance.table[certificate.winner]
        for i, k in enumerate(certificate.witnesses):
            assert distance(own, instance.table[i]) <= 2 * instance.semi_distances[k][i]


@pytest.mark.parametrize(
    "store",
    [np.asarray, np.float32, sparse.csr_array, lambda t: dask.array.from_array(t, (128, -1))],
)
def test_every_kind_of_table_stops_early_where_nothing_fits(store, nothing_fits):
    table, counts = nothing_fits
    found = select(store(table), range(64), counts=counts, method="first-proof")
    assert module.EXACT_BUDGET * 600 < found.queries < 40 * 600
    assert check_certificate(store(table), range(64), found.certificate, counts=counts) is None


def test_a_certificate_fails_for_a_candidate_without_a_witness(nothing_fits):
    table, counts = nothing_fits
    proof = select(table, range(64), counts=counts, method="first-proof").certificate
    other = (proof.winner + 1) % 600
    witnesses = np.where(np.arange(600) == other, other, proof.witnesses)
    flaw = check_certificate(
        table, range(64), ProofCertificate(proof.winner, witnesses), counts=counts
    )
    assert flaw.startswith(f"witness {other} shows only 0.0 against candidate {other}")
