"""What is claimed of ``approx-min-distance``."""

from verify.engine.theorem import Statement
from verify.methods.approx_min_distance.proof import NAME, not_lifted_by_the_best
from verify.templates.last_step import LastStep
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, SAMPLES_IN_COQ, SEMI_DISTANCES, symbols

theorem(
    "approx-min-distance",
    Statement(
        title="Factor 3, by buckets and prompters",
        labels=("tbl:results",),
        lemmas=SEMI_DISTANCES,
        paper=(
            "Its comparison table lists the approximate minimum distance method of Aliakbarpour, "
            "Bun and Smith (2024): factor 3 with probability 1 − δ, from O(log(n/δ)/ε²) samples "
            "and in time Õ(n/(ε³δ³)). It is the result on which thm:fast improves."
        ),
        ours=(
            "With probability 1 − δ, the answer is a candidate H with TV(P, H) ≤ 3·OPT + ε, where "
            "ε = 3e + σ. For ε ≤ 1, 9·ln(2n/δ)/ε² samples suffice. With probability 1 − δ it "
            f"makes Õ(n/(e·δ²)) queries, and never more than O(n²). {symbols('6(n − 1)/δ')}"
        ),
        differences=(
            "We have not read the source. This is our reconstruction from a later summary, with "
            "our own constants and proof.",
            "Our bound has one factor 1/δ less than the table's. We do not claim that of the "
            "authors' algorithm.",
            "We add a step that finishes on all pairs once 2n² queries are spent.",
            "The bound Õ(n/(e·δ²)) is above all pairs at every n that the reference accepts, "
            "which is up to 50,000.",
        ),
        unproved={
            "guarantee": IN_COQ,
            "samples": SAMPLES_IN_COQ,
            "cost": (
                "Runs keep to the bound, but at these sizes that does not test its growth. No "
                "running time is proved."
            ),
        },
        spec="spec/reconstructions.md#approx-min-distance",
        code=("hyposel_ref/algorithms/approx_min_distance.py",),
    ),
    LastStep(not_lifted_by_the_best, (f"{NAME}.guarantee",), 9, needs_risk=True),
    correspondence=(f"{NAME}.rounds",),
)
