"""The Coq theorems of the lower bounds."""

from fractions import Fraction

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
    "formal.lower-bounds-example",
    Formal(
        "lower_bounds_example",
        "LowerBounds",
        "Some numbers and a method meet the hypotheses of the lower bounds.",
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
        stated_in="Spec.QueryLowerBound",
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
        stated_in="Spec.QueryLowerBound",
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
