"""The Coq theorem of ``weighted-quantiles``, and its agreement with the reference."""

from fractions import Fraction
from typing import Any

from hyposel_ref.algorithms import weighted_quantiles
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.quantiles import quantile_masses
from verify.coq_driver.cases import Table
from verify.coq_driver.coins import Coins, listed, rational
from verify.coq_driver.replay import Run, agree
from verify.engine.claim import control
from verify.evidence.record import Record
from verify.templates.coq.agreement import (
    ON_TABLES,
    TOLERANCE,
    agreement,
    drawn_samples,
    tables_for,
)
from verify.templates.coq.guarantee import LEAST, VALID, Guarantee
from verify.templates.coq.theorem import Formal, guarantee_in_coq, theorem_in_coq


def _constants(s: Setting) -> Any:
    return weighted_quantiles.constants(s.n, s.samples, s.risk, s.factor, s.lib)


_DRIFT = "r_of C n used delta"
guarantee_in_coq(
    "weighted-quantiles",
    Guarantee(
        "WeightedQuantiles",
        "of_quantiles C",
        "of_improper",
        {
            "delta": lambda s: s.risk,
            "c_of C": lambda s: _constants(s).share,
            "step_size (G_of C) (2 * n) used": lambda s: _constants(s).step,
            f"kappa_of C ({_DRIFT})": lambda s: _constants(s).floor,
            f"c_of C * least - {_DRIFT}": lambda s: weighted_quantiles.opt_lower_bound(
                s.lib.symbolic(LEAST), _constants(s)
            ),
        },
        ("formal.azuma", "weighted-quantiles.formal-sampler"),
        f"(C : R) {VALID} (F : 2 < C <= 3)",
        domain="a table",
    ),
)
theorem_in_coq(
    "weighted-quantiles.formal-sampler",
    Formal(
        "sampler_statement",
        "Sampler",
        "For any rounds, and any M with (1 − τ)·M ≥ 1 in each, one try of the sampler gives x with "
        "probability exactly (ū(x) + κ·m₀(x))/(M + κ).",
        "(M + kappa)",
        "M",
    ),
)

QUANTILE_ROUNDS = 3


@agreement(
    "weighted-quantiles",
    f"to {TOLERANCE:g}, on the same samples and coins, for {QUANTILE_ROUNDS} rounds",
    control("the reference's step is a tenth smaller", stretch=10 / 9),
)
def _agrees(record: Record, stretch: float = 1) -> None:
    rng = record.rng()

    def run(table: Table) -> Run:
        masses, coins = table.rows.astype(float), Coins(int(rng.integers(2**32)))
        outcomes = drawn_samples(table, QUANTILE_ROUNDS, rng)
        # A level that is exactly some candidates' weight would leave the quantile to rounding.
        c = Fraction(int(rng.integers(12, 22)), 23)
        true = weighted_quantiles.constants(len(masses), len(outcomes), 0.05, float(1 + 1 / c))
        eta, kappa = Fraction(true.step).limit_denominator(30), true.floor
        near = true._replace(step=float(eta) / stretch)
        answer = quantile_masses(masses, outcomes, near, coins, compiled=False)  # type: ignore[arg-type]
        played = f"weighted_quantiles n d H {rational(c)} {rational(eta)} {listed(outcomes)}%nat"
        output = f"normalised d (raised_mean n H {rational(kappa)} rounds)"
        term = f"on_coins {listed(coins.tape)} ({played}) (fun rounds => map ({output}) (below d))"
        return Run(table.name, table.around(term), list(answer))

    # Most vectors share their candidates, and each case takes Coq a while.
    distinct = {str(t.rows): t for t in tables_for(record, "weighted-quantiles", 12)}
    tables = [table for table in distinct.values() if len(table.rows) > 1]
    text = f"{ON_TABLES}, for {QUANTILE_ROUNDS} samples"
    agree(record, text, list(map(run, tables)), TOLERANCE)
