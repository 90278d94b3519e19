"""The Coq theorems of the lower bounds."""

from fractions import Fraction

from hyposel_ref.lower_bounds.paired import TILT_PER_EPSILON, PairedFamily
from verify.coq_driver.audit import proves
from verify.coq_driver.development import shipped_development
from verify.coq_driver.printing import in_coq
from verify.engine.claim import claim, control
from verify.evidence.record import Record
from verify.evidence.smt import reals
from verify.evidence.symbolic import Path, paths
from verify.lower_bounds.marked_oracles import HIGH, LOW, entry
from verify.templates.coq.theorem import Formal, theorem_in_coq

theorem_in_coq(
    "lower-bound-proper.formal",
    Formal(
        "lower_bound_proper_statement",
        "LowerBounds",
        "For every n ≥ 2 and C < 3 there is an ε > 0 such that, whatever the number of samples, on "
        "some domain no method finds a candidate within C·OPT + ε with a given chance above 1/n.",
        "C < 3",
        "C < 4",
        ("formal.lower-bounds-example",),
    ),
)
theorem_in_coq(
    "lower-bound-mixture.formal",
    Formal(
        "lower_bound_mixture_statement",
        "LowerBounds",
        "For every n ≥ 2 and C < 3 − 2/n there is an ε > 0 such that, whatever the number of "
        "samples, on some domain no method's mixture is within C·OPT + ε in expectation.",
        "3 - 2 / INR m",
        "3",
        ("formal.lower-bounds-example",),
    ),
)
theorem_in_coq(
    "lower-bound-improper.formal",
    Formal(
        "lower_bound_improper_statement",
        "ImproperLowerBound",
        "For every n ≥ 2 and C < 2 there is an ε > 0 such that, whatever the number of samples, on "
        "some domain no method's output, of any kind, is within C·OPT + ε in expectation, or with a "
        "given chance above 1/n.",
        "C < 2",
        "C < 3",
        ("lower-bound-improper.formal-sizes", "formal.lower-bounds-example"),
    ),
)
theorem_in_coq(
    "lower-bound-improper.formal-sizes",
    Formal(
        "lower_bound_improper_sizes_statement",
        "ImproperLowerBound",
        "There are n candidates on 2nkℓ points such that every method, for some P with OPT = "
        "1/(2n(ℓ − 1)), is nearer than Δ = 1/(nℓ) with probability at most 1/n + s²/(2nk), and for "
        "some such P has an expected distance of at least Δ·(1 − s²/(nk)).",
        "far * (1 - seen)",
        "far * (1 + seen)",
    ),
)
theorem_in_coq(
    "lower-bound-samples.formal",
    Formal(
        "lower_bound_samples_statement",
        "SampleLowerBound",
        "For every even k ≥ 2, ε ≤ 1/40 and C, a method that is within C·OPT + ε of each member of "
        "the paired family with probability 9/10 takes at least k/(5000·ε²) samples.",
        "5000 * eps ^ 2",
        "5 * eps ^ 2",
        ("formal.lower-bounds-example",),
    ),
)


@claim(
    "lower-bound-samples.agreement",
    "exhaustive",
    "For k = 2 and 4 and ε = 1/50, the family of the Coq theorem has the masses of the reference.",
    control("the reference has the printed tilt", multiple=1),
    coq=("SampleLowerBound",),
)
def _same_family(record: Record, multiple: int = TILT_PER_EPSILON) -> None:
    epsilon, equations = Fraction(1, 50), []
    for k in 2, 4:
        family = PairedFamily(k, multiple * epsilon)
        for j in range(2 ** (k // 2)):
            member = family.member([(-1) ** (j >> pair) for pair in range(k // 2)])
            equations += [
                f"paired {k} (tilt_for ({epsilon})) {j} {x} = {mass}"
                for x, mass in enumerate(member)
            ]
    proves(
        record,
        shipped_development(),
        "Every mass of every member",
        " /\\ ".join(equations),
        stated_in="Spec.TableStatements",
        proved_in="Proofs.SampleLowerBound",
        proof="repeat split; unfold paired, tilt_for; simpl; Lra.lra.",
    )


theorem_in_coq(
    "formal.lower-bounds-example",
    Formal(
        "lower_bounds_example",
        "LowerBoundsExample",
        "Some numbers and methods meet the hypotheses of the lower bounds. The members of the paired "
        "family are distributions, and for k = 2 and ε = 1/40 a method learns them from 7 samples.",
        "1 / 7",
        "1 / 9",
    ),
)
theorem_in_coq(
    "lower-bound-queries.formal",
    Formal(
        "lower_bound_queries_statement",
        "QueryLowerBound",
        "For n ≥ 2 and δ ≤ 1/4, a program that on every oracle is within 2·Ŵ of each fixed "
        "candidate with probability 1 − δ asks, on some oracle, at least min(n², n/δ)/24 questions "
        "on average. The oracles need not come from distributions.",
        "/ 24",
        "* 24",
        ("formal.lower-bound-queries-example",),
    ),
)
theorem_in_coq(
    "formal.lower-bound-queries-example",
    Formal(
        "lower_bound_queries_example",
        "QueryLowerBound",
        "There are oracles, and sliding-quantile meets the hypothesis of the lower bound on queries.",
        "(delta / 2)",
        "(1 / 2)",
    ),
)


@claim(
    "lower-bound-queries.agreement",
    "proved",
    "For any number of rows and any marks, the Python oracle of lower-bounds.marked-oracles has "
    "the entries of the oracle in Coq's proof, on the range from 1/4 to 1/2.",
    control("a mark is no higher than the way back", mark=(LOW + HIGH) / 2),
    coq=("MarkedOracles",),
)
def _same_oracle(record: Record, mark: Fraction = HIGH) -> None:
    names = {"rows": "rows", "i": "i", "j": "j", "place": "(marks j)"}

    def on_path(path: Path) -> str:
        rows, i, j, place = map(path.symbolic, reals(" ".join(names)))
        found = entry(rows, i, j, place, mark)
        low, high, value = (in_coq(number, path, names) for number in (LOW, HIGH, found))
        branches = "".join(f"{in_coq(branch, path, names)}%nat -> " for branch in path.branches)
        return f"(forall rows marks i j, {branches}hard rows {low} {high} marks i j = {value})"

    proves(
        record,
        shipped_development(),
        "An entry, on each path through the code",
        " /\\\n".join(statement for _, statement in paths([], on_path)),
        stated_in="Proofs.MarkedOracles",
        proved_in="Proofs.MarkedOracles",
        proof="repeat apply conj; intros; unfold hard; compare_indices; lra.",
    )
