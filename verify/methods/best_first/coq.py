"""The Coq theorem of ``best-first``, and its agreement with the reference."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from hyposel_ref.certificate import Certificate, find_flaw
from verify.coq_driver.cases import Table, vector_tables
from verify.coq_driver.coins import listed, rational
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
from verify.templates.coq.guarantee import FACTOR_TWO, ON_SETS, WITH_OWN_SETS, Guarantee
from verify.templates.coq.theorem import Formal, guarantee_in_coq, samples_in_coq, theorem_in_coq

guarantee_in_coq(
    "best-first",
    Guarantee(
        "BestFirst", "on_own_sets", FACTOR_TWO, WITH_OWN_SETS, (*ON_SETS, "formal.certificate")
    ),
)
samples_in_coq("best-first")
theorem_in_coq(
    "formal.certificate",
    Formal(
        "certificate_statement",
        "BestFirst",
        "With probability 1 − δ, every certificate that passes the check names a candidate within "
        "3·OPT + 2e + σ, and states the smallest Ŵ, which is at most OPT + e.",
        "on_own_sets",
        FACTOR_TWO,
        ("formal.hoeffding", "formal.certified"),
    ),
)
theorem_in_coq(
    "formal.certified",
    Formal(
        "certified_statement",
        "BestFirst",
        "The answer of best-first always has a certificate that passes the check.",
        "best_first n (w_hat gaps)",
        "O",
    ),
)


def _certifies(certificate: Certificate) -> str:
    stated, witnesses = rational(certificate.max_semi_distance), listed(certificate.witnesses)
    return f"flag (certifies n w {certificate.winner} {stated} {witnesses}%nat)"


@agreement(
    "best-first",
    "exactly: on all semi-distances, on the winner's Ŵ, and on which certificates are valid",
    control("the reference's checker forgives 1/64", tolerance=Fraction(1, 64)),
)
def _agreement(record: Record, tolerance: Fraction = Fraction(0)) -> None:
    rng = record.rng()

    def run(table: Table) -> Run:
        found, oracle = selected(table, "best-first"), problem_of(table).oracle
        assert isinstance(found.certificate, Certificate)
        true = found.certificate
        certificates = [true, *forged_certificates(true, rng)]
        for shift in (Fraction(1, 64), Fraction(-1, 64)):
            certificates += [replace(true, max_semi_distance=true.max_semi_distance + shift)]
        if given := table.request.get("certificate"):
            stated, witnesses = Fraction(given["max_semi_distance"]), np.array(given["witnesses"])
            certificates += [Certificate(given["winner"], witnesses, stated)] * bool(
                min(given["winner"], *witnesses) >= 0
            )
        matrix = np.array([oracle.pairs(i, np.arange(oracle.n))[0] for i in range(oracle.n)])
        valid = [int(find_flaw(oracle, each, tolerance) is None) for each in certificates]
        # Among equal Ŵ, the search may return any.
        term = "max_semi_distance n w (best_first n w) :: concat (rows_of n w)"
        return Run(
            table.name,
            table.around(f"{term} ++ {listed(map(_certifies, certificates))}"),
            [matrix[:, found.index].max(), *matrix.ravel(), *valid],
        )

    others = [*vector_tables("check_certificate"), *vector_tables("semi_distances")]
    agree(record, ON_TABLES, list(map(run, [*tables_for(record, "best-first"), *others])))
