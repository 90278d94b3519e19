"""What is claimed of ``knockout``."""

from verify.engine.theorem import Statement
from verify.templates.method import theorem
from verify.templates.wording import QUERIES

theorem(
    "knockout",
    Statement(
        title="Factor 9, with no bound on ε",
        labels=("tbl:results",),
        lemmas=("def:scheffe_set", "def:semi_distances"),
        paper=(
            "Its comparison table lists the modified knockout of Aamand, Andoni, Chen, Indyk, "
            "Narayanan and Silwal (2023): for δ ≥ n^(−1/5), factor 9 with probability 1 − δ, from "
            "O(log(n/δ)/ε²) samples and in time O(n·log(1/δ)/ε²)."
        ),
        ours=(
            "We state no guarantee and no number of samples. The method reports its authors' "
            "factor 9, and no ε. It makes at most n − 1 + F(F − 1)/2 queries, where F = "
            "⌈∛n⌉·(⌈log₂ n⌉ + 1) bounds the number of finalists. A query estimates the two "
            "semi-distances of one pair."
        ),
        differences=(
            "We have not read the source, so our listing may differ from the one that its authors "
            "prove correct.",
            "Our round r uses the share r/⌈log₂ n⌉ of whatever samples are given, and their "
            "number does not follow from δ.",
        ),
        unproved={
            "guarantee": "Nothing is proved. The factor is cited, and runs on two instances keep to it.",
            "samples": "With no ε, there is no number of samples to prove.",
            "cost": QUERIES,
        },
        spec="spec/earlier.md#knockout",
        code=("hyposel_ref/algorithms/knockout.py",),
    ),
    None,
)
