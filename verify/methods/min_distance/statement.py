"""What is claimed of ``min-distance``."""

from verify.engine.theorem import Statement
from verify.methods.min_distance.proof import least_on_all_sets
from verify.templates.last_step import ALL, LastStep
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, QUERIES, SAMPLES_IN_COQ, SEMI_DISTANCES

theorem(
    "min-distance",
    Statement(
        title="Factor 3, by all Scheffé sets",
        labels=("tbl:results",),
        lemmas=SEMI_DISTANCES,
        paper=(
            "Its comparison table lists the minimum distance estimate of Yatracos (1985): factor "
            "3 with probability 1 − 1/poly(n), from O(log n/ε²) samples and in time O(n³·log "
            "n/ε²)."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 3·OPT + ε, where "
            "ε = 2e + σ. For ε ≤ 1, 6·ln(2n/δ)/ε² samples suffice. It makes n²(n − 1)/2 queries. "
            "On an exact table, the sampling error of s samples is e = √(ln(n(n − 1)/δ)/(2s)) and "
            "the slack σ is 0; floats and other kinds of candidates add to both. Here a query is "
            "the error of one candidate on one Scheffé set."
        ),
        differences=(
            "We have not read the source, so the listing and the proof are ours.",
            "We state it for any δ, with explicit constants.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": QUERIES,
        },
        spec="spec/earlier.md#minimum-distance",
        code=("hyposel_ref/algorithms/min_distance.py",),
    ),
    LastStep(least_on_all_sets, ("min-distance.guarantee",), 6, ALL),
)
