"""What is claimed of ``factor-two``."""

from verify.engine.theorem import Statement
from verify.methods.factor_two.proof import LAST_STEP
from verify.templates.method import theorem
from verify.templates.wording import IN_COQ, SAMPLES_IN_COQ, SLACK

theorem(
    "factor-two",
    Statement(
        title="Factor 2 on any domain",
        labels=("q:improper",),
        paper=(
            "It asks, and leaves open, whether an improper algorithm can reach a factor below 3 "
            "from O(log(n/δ)/ε²) samples, in a time that does not grow with the domain. The "
            "method is not in the paper. Bousquet, Kane and Moran (2019), and Bousquet, "
            "Braverman, Efremenko, Kol and Moran (2021), reach factor 2 in a time that grows with "
            "the domain. Chan, Diakonikolas, Servedio and Sun (2014) exclude any smaller factor. "
            "The derivation is a language model's, and has had no outside review."
        ),
        ours=(
            "With probability 1 − δ, the answer is a distribution Q with TV(P, Q) ≤ 2·OPT + ε. "
            "For s samples, of which at most 10⁷ are used, let S = s − √(2s·ln(3/δ)), q = "
            "√(ln(6n/δ)/(2S)), r = 2q(2 + q)/(1 − q) and γ = min(r, 1/2). Then ε = (2r + γ)/(2 − "
            "γ) + σ, or 1 if that is larger or 2S ≤ ln(6n/δ). For ε ≤ 1, 110·ln(2n/δ)/ε² samples "
            "suffice, if that is at most 10⁷. There are at most T = ⌈S(1 + γ)/γ⌉ rounds, and each "
            f"takes n densities and O(n) work on any domain. {SLACK}"
        ),
        differences=(
            "The paper states a question, and we state a theorem.",
            "Off a table, Q is given as an exact sampler. Its density at a point takes O(ns) "
            "work on average, and its normalising constant is only estimated.",
        ),
        unproved={
            "guarantee": (
                f"{IN_COQ} Coq leaves out the shuffle and the merged and compiled rounds, and ε "
                "does not count the rounding within rounds. The reference's sampler is tested "
                "against Q, and not against Coq's sampler."
            ),
            "samples": f"{SAMPLES_IN_COQ} The reference uses at most 10⁷ samples.",
            "cost": (
                "Coq counts the samples, draws and densities of its model, and not the arithmetic "
                "on them. It is only tested that the plain rounds use as many. On "
                "sample-and-density candidates the reference draws ahead; its bound of 3nT "
                "densities, and the number of stretches, are only tested."
            ),
        },
        spec="spec/factor-two.md",
        code=("hyposel_ref/algorithms/factor_two.py",),
    ),
    LAST_STEP,
    correspondence=("factor-two.kernel", "factor-two.law", "factor-two.sampler"),
)
