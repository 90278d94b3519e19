"""What is claimed of ``weighted-quantiles``."""

from verify.engine.theorem import Statement
from verify.methods.weighted_quantiles.proof import LAST_STEP
from verify.templates.method import theorem
from verify.templates.wording import ON_A_TABLE_IN_COQ, SAMPLES, SLACK

theorem(
    "weighted-quantiles",
    Statement(
        title="A factor below 3 on any domain",
        labels=("q:improper",),
        paper=(
            "It asks, and leaves open, whether an improper algorithm can reach a factor below 3 "
            "from O(log(n/δ)/ε²) samples, in a time that does not grow with the domain. The "
            "method is not in the paper. It joins the tests of Bousquet, Kane and Moran (2019) to "
            "the loop of Zou's weighted medians. We claim no novelty, and it has had no outside "
            "review."
        ),
        ours=(
            "Choose C in (2, 3], by default 2.5, and let G = (C − 1)/(C − 2). With probability 1 "
            "− δ, the answer is a distribution Q with TV(P, Q) ≤ C·OPT + ε. For s samples and T = "
            "min(s, 10⁷) ≥ 4·ln(2n) rounds, ε = (C − 1)·(2G·√(ln(2n)/T) + (G + "
            "1)·√(ln(2/δ)/(2T))) + σ. For ε ≤ 1, 10·(C − 1)⁴/(C − 2)²·ln(2n/δ)/ε² samples "
            "suffice, if that is at most 10⁷. A round takes O(n) work on any domain, and the "
            f"rounds evaluate at most 5nT densities. {SLACK}"
        ),
        differences=(
            "The paper states a question, and we state a theorem for each fixed C above 2.",
            "Off a table, Q is given as an exact sampler. Its density at a point takes O(nT) "
            "work, and its normalising constant is only estimated.",
        ),
        unproved={
            "guarantee": (
                f"{ON_A_TABLE_IN_COQ} So infinite domains, which the question is about, rest on the proof in "
                "steps. Coq also leaves out the compiled rounds and the reference's sampler, and "
                "ε does not count the rounding within rounds."
            ),
            "samples": SAMPLES,
            "cost": (
                "Evaluations of densities are counted on 4 outcomes and on 40,000, and the "
                "arithmetic on them is not. No running time is proved."
            ),
        },
        spec="spec/weighted-quantiles.md",
        code=("hyposel_ref/algorithms/weighted_quantiles.py",),
    ),
    LAST_STEP,
    correspondence=(
        "weighted-quantiles.kernel",
        "weighted-quantiles.law",
        "weighted-quantiles.sampler",
    ),
)
