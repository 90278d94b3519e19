"""The Coq theorem of ``first-proof``, and its agreement with the reference."""

from dataclasses import replace
from fractions import Fraction
from unittest.mock import patch

from hyposel_ref.algorithms import first_proof
from hyposel_ref.certificate import ProofCertificate, find_flaw
from verify.coq_driver.cases import Table
from verify.coq_driver.coins import listed
from verify.coq_driver.replay import Run, agree
from verify.engine.claim import control
from verify.evidence.record import Record
from verify.templates.coq.agreement import (
    ON_TABLES,
    agreement,
    forged_certificates,
    problem_of,
    selected,
    tables_for,
)
from verify.templates.coq.guarantee import (
    FACTOR_TWO,
    MASSES,
    ON_SETS,
    VALID,
    WITH_OWN_SETS,
    Guarantee,
)
from verify.templates.coq.theorem import Formal, guarantee_in_coq, samples_in_coq, theorem_in_coq

guarantee_in_coq(
    "first-proof",
    Guarantee(
        "FirstProof",
        "on_own_sets",
        FACTOR_TWO,
        WITH_OWN_SETS,
        (*ON_SETS, "first-proof.formal-certificate"),
    ),
)
samples_in_coq("first-proof")


theorem_in_coq(
    "first-proof.formal-certificate",
    Formal(
        "proof_certificate_statement",
        "FirstProof",
        "With probability 1 − δ, every certificate of first-proof that passes the check, whoever "
        "made it, names a candidate within 3·OPT + 2e + σ.",
        "on_own_sets",
        FACTOR_TWO,
        ("formal.hoeffding", "first-proof.formal-certified"),
        given=f"{MASSES} {VALID}",
    ),
)
theorem_in_coq(
    "first-proof.formal-certified",
    Formal(
        "proof_certified_statement",
        "FirstProof",
        "With probability 1, and whichever scans it makes first, Coq's search ends with a certificate "
        "that passes the check.",
        "gaps) j witnesses",
        "gaps) O witnesses",
    ),
)


def _proves_near(certificate: ProofCertificate) -> str:
    witnesses = listed(certificate.witnesses)
    return f"flag (proves_near n w distance {certificate.winner} {witnesses}%nat)"


@agreement(
    "first-proof",
    "on which certificates are valid, and accepts those that the reference's search finds",
    control("the reference's checker forgives 1/64", tolerance=Fraction(1, 64)),
)
def _agreement(record: Record, tolerance: Fraction = Fraction(0)) -> None:
    rng = record.rng()

    def certificate(table: Table, budget: int) -> ProofCertificate:
        with patch.object(first_proof, "EXACT_BUDGET", budget):
            found = selected(table, "first-proof").certificate
        assert isinstance(found, ProofCertificate)
        return found

    def run(table: Table) -> Run:
        # On tables of this size, only a budget of 0 keeps the exact search from finishing first.
        found = [certificate(table, budget) for budget in (first_proof.EXACT_BUDGET, 0)]
        oracle = problem_of(table).oracle
        forged = [
            *forged_certificates(found[-1], rng),
            *(replace(found[0], winner=j) for j in range(oracle.n)),
        ]
        valid = [int(find_flaw(oracle, each, tolerance) is None) for each in forged]
        term = listed(map(_proves_near, [*found, *forged]))
        return Run(table.name, table.around(term), [1] * len(found) + valid)

    agree(record, ON_TABLES, list(map(run, tables_for(record, "first-proof", 40))))
