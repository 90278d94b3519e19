"""What is claimed of the lower bounds."""

from verify.engine.theorem import Part, Statement, Theorem
from verify.engine.theorems import add_theorem


def _lower_bound(id: str, statement: Statement, root: str, *correspondence: str) -> None:
    parts = (Part("guarantee", (root,), correspondence),)
    add_theorem(Theorem(id, statement, parts, "verify/lower_bounds/"))


_lower_bound(
    "lower-bound-proper",
    Statement(
        title="No candidate is found below factor 3",
        labels=("cor:proper-lb", "thm:exp-lower-bound"),
        lemmas=(
            "sec:technical_overview",
            "sec:expected-lb",
            "eq:exp-lb-hypotheses",
            "eq:exp-lb-true-distbn",
            "eq:exp-lb-uniform-blocks",
            "eq:exp-lb-marginal",
            "lem:multi-coupling",
            "rem:lb-bug",
        ),
        paper=(
            "For α > 0 and a domain X with |X| ≫ n/α, there is an instance in which one candidate "
            "is best and every other has a factor of at least 3 − α. From o(√(|X|·α/n)) samples, "
            "no proper algorithm finds the best with probability above (1 + o(1))/n."
        ),
        ours=(
            "The instance has intervals of ℓ points, and each other candidate has factor exactly "
            "3 − 2/ℓ. With 2/α < ℓ ≤ 3/α and s samples, where s² ≤ c·|X|·α/n, the best is found "
            "with probability at most (1 + 3c)/n. Coq states it as follows. For n ≥ 2, 1 ≤ C < 3 "
            "and p > 1/n there is an ε > 0 such that, for each s, some domain and candidates "
            "defeat every proper method: for some P, it is within C·OPT + ε with probability "
            "below p."
        ),
        differences=(
            "Explicit constants replace the paper's asymptotic terms, and we require ℓ ≥ 2.",
            "Coq's proof uses the paper's instance, but a direct calculation in place of its "
            "coupling.",
            "The false argument in rem:lb-bug concerns an earlier construction, and is no step of "
            "this proof.",
        ),
        unproved={
            "guarantee": (
                "Coq proves that some domain is large enough, but its statement has no rate. The "
                "rate in |X| rests on the proof in steps, whose coupling is built only for four "
                "small sizes."
            ),
        },
        spec="spec/lower-bounds.md#the-hard-instance",
        code=("hyposel_ref/lower_bounds/hard_instance.py",),
    ),
    "lower-bounds.proper",
    "lower-bounds.instance",
    "lower-bounds.bayes",
)
_lower_bound(
    "lower-bound-mixture",
    Statement(
        title="No mixture beats 3 − 2/n",
        labels=("cor:exp-lower-bound",),
        lemmas=(
            "sec:technical_overview",
            "sec:expected-lb",
            "eq:exp-lb-hypotheses",
            "eq:exp-lb-true-distbn",
            "eq:exp-lb-uniform-blocks",
            "eq:exp-lb-marginal",
            "lem:multi-coupling",
            "thm:exp-lower-bound",
            "cor:proper-lb",
        ),
        paper=(
            "On the hard instance with a domain X of size |X| ≫ n^2.2, and from o(√|X|/n^1.1) "
            "samples, no algorithm that returns a mixture of the candidates has an expected "
            "factor below 3 − 2/n − o(1/n)."
        ),
        ours=(
            "The instance has intervals of ℓ points. If the best candidate's expected weight is "
            "at most (1 + c)/n, as lower-bound-proper shows for few samples, the expected factor "
            "is at least 3 − 2/n − 2c/n − 2/ℓ. Coq states it as follows. For n ≥ 2 and 1 ≤ C < 3 "
            "− 2/n there is an ε > 0 such that, for each number of samples, some domain and "
            "candidates defeat every method that returns a mixture Q: for some P, E[TV(P, Q)] > "
            "C·OPT + ε."
        ),
        differences=(
            "We state it for each fixed n, with explicit terms. Taking ℓ = 2·n^1.2 and c → 0 "
            "gives the paper's form.",
            "Coq's proof uses the paper's instance, but a direct calculation in place of its "
            "coupling.",
        ),
        unproved={
            "guarantee": (
                "Coq proves that some domain is large enough, but its statement has no rate. The "
                "rate in |X| rests on the proof in steps, whose coupling is built only for four "
                "small sizes."
            ),
        },
        spec="spec/lower-bounds.md#the-hard-instance",
        code=("hyposel_ref/lower_bounds/hard_instance.py",),
    ),
    "lower-bounds.expected",
    "lower-bounds.instance",
)
_lower_bound(
    "lower-bound-improper",
    Statement(
        title="No output beats 2",
        lemmas=(
            "sec:expected-lb",
            "eq:exp-lb-hypotheses",
            "eq:exp-lb-true-distbn",
            "eq:exp-lb-uniform-blocks",
            "eq:exp-lb-marginal",
            "lem:multi-coupling",
            "thm:exp-lower-bound",
        ),
        paper=(
            "The paper proves no lower bound on the factor of an arbitrary output. Chan, "
            "Diakonikolas, Servedio and Sun (2014) show that none has a factor below 2, when it "
            "competes with histograms. We prove this for n candidates, on the paper's hard instance."
        ),
        ours=(
            "Take n ≥ 2, k ≥ 1 and ℓ ≥ 2. The hard instance has 2nkℓ points, and OPT = "
            "1/(2n(ℓ − 1)). Let Δ = 1/(nℓ) = (2 − 2/ℓ)·OPT. Take any method with s samples, which "
            "may toss coins and return any distribution Q. For some P, TV(P, Q) < Δ has probability "
            "at most 1/n + s²/(2nk). For some P, E[TV(P, Q)] ≥ Δ·(1 − s²/(nk)). So for 1 ≤ C < 2 "
            "and p > 1/n there is an ε > 0 such that, for each s, some domain and candidates defeat "
            "every method: for some P it is within C·OPT + ε with probability below p, and for some "
            "P its expected distance is above C·OPT + ε."
        ),
        unproved={
            "guarantee": (
                "Coq's statement says that candidates with these sizes exist, for the probability "
                "and for the expectation apart; only its proof names the hard instance. The sharper "
                "bound that hard-instance prints, with the exact distance between the laws of the "
                "samples, is proved in steps."
            ),
        },
        spec="spec/lower-bounds.md#any-output",
        code=("hyposel_ref/lower_bounds/hard_instance.py",),
    ),
    "lower-bounds.improper",
    "lower-bounds.instance",
    "lower-bounds.improper-small",
)
_lower_bound(
    "lower-bound-samples",
    Statement(
        title="Any factor needs Ω(log n/ε²) samples",
        labels=("thm:C-lower-bound",),
        lemmas=("sec:anyapprox-lb", "thm:lb_learning_discrete"),
        paper=(
            "Take the n = 2^(k/2) candidates on k points in which each pair of points has the "
            "masses (1 ± ε)/k, and let P be one of them. For any factor C and a small ε, an "
            "answer within C·OPT + ε with probability 9/10 takes Ω(k/ε²) = Ω(log n/ε²) samples, "
            "even if it is improper."
        ),
        ours=(
            "With the masses (1 ± 20ε)/k and ε ≤ 1/40, an answer within C·OPT + ε with "
            "probability 9/10 for every member takes at least k/(5000·ε²) samples, for any C. The "
            "method may toss coins and return any distribution."
        ),
        differences=(
            "As printed the family is too easy, since the uniform distribution is within ε/2 of "
            "every member. We tilt the masses by 20ε.",
            "The paper cites the bound as folklore. We derive it, with an explicit constant.",
            "Coq's proof bounds the Hellinger affinity of the samples, where the proof in steps "
            "uses their divergence.",
        ),
        unproved={
            "guarantee": (
                "The number of samples is fixed in advance. Without Coq, Assouad's lemma, Pinsker's "
                "inequality and the additivity of divergence are assumed."
            ),
        },
        spec="spec/lower-bounds.md#the-paired-family",
        code=("hyposel_ref/lower_bounds/paired.py",),
    ),
    "lower-bounds.paired",
    "lower-bounds.paired-small",
)
_lower_bound(
    "lower-bound-queries",
    Statement(
        title="Oracles need Ω(min(n², n/δ)) queries",
        paper=(
            "The paper has no lower bound on queries. Its time for thm:fast has a factor 1/δ, and "
            "this theorem shows that a method which is correct on every oracle cannot avoid it."
        ),
        ours=(
            "Let n ≥ 2 and 0 < δ ≤ 1/4. An oracle is any table ŵ whose entries off the diagonal "
            "lie in a given range, and its distances are D(i, j) = ŵ(i→j) + ŵ(j→i). A program may "
            "toss coins, and pays 1 for each query or distance. Suppose that for every oracle and "
            "each fixed candidate i, its answer j has D(i, j) ≤ 2·Ŵ(i) with probability 1 − δ. "
            "Then on some oracle it pays at least min(n², n/δ)/24 on average. The program of "
            "sliding-quantile meets the hypothesis, so it is optimal here up to a factor O(log² n)."
        ),
        unproved={
            "guarantee": (
                "The oracles need not come from distributions, so this is no bound for a method "
                "that has factor 3 only on those that do. Nor does it cover a method that reads "
                "the candidates or the samples, or has the distances for free."
            ),
        },
        spec="spec/lower-bounds.md#the-marked-oracles",
        code=("verify/lower_bounds/marked_oracles.py",),
    ),
    "lower-bounds.marked-oracles",
)
