"""Each statement of ``spec/coq``, with the file of ``verify/coq`` that proves it."""

import re
from typing import NamedTuple

from verify.claim import claim, control
from verify.evidence.record import Inconclusive, Record
from verify.formal.audit import definition, proves
from verify.formal.development import shipped_development


class Formal(NamedTuple):
    """``name`` is the statement's. Its control puts ``stronger`` in the place of ``true``.

    ``given`` is all that a guarantee may ask for after its task, as Coq binders.
    """

    name: str
    proved_in: str
    says: str
    true: str
    stronger: str
    uses: str = ""
    stated_in: str = "Spec.Statements"
    given: str = ""


VALID = "(V : @valid task)"


def _guarantee(
    name: str, file: str, true: str, stronger: str, uses: str = "", given: str = VALID
) -> Formal:
    says = (
        f"For all n ≥ 2, finite domains, s and δ, the answer of {name} keeps to its factor and "
        "epsilon, and its lower bound on OPT holds, together with probability 1 − δ."
    )
    statement, shared = f"{name.replace('-', '_')}_statement", "formal.example formal.single"
    return Formal(
        statement, file, says, true, stronger, f"{uses or _ON_SETS} {shared}", given=given
    )


def _inequality(name: str, file: str, says: str, true: str, stronger: str) -> Formal:
    uses = "formal.concentration-example"
    return Formal(f"{name}_statement", file, says, true, stronger, uses, "Spec.Probability")


_ON_SETS = "formal.hoeffding formal.opt-lower-bound"
_FACTOR_TWO = "on_own_sets", "(given_bound 0)"
_WITH_A_BOUND = f"(bound : R) (scans : _) {VALID} (B : OPT <= bound)"
GUARANTEES = {
    "best-first": ("BestFirst", *_FACTOR_TWO, f"{_ON_SETS} formal.certificate"),
    "mixture": ("Mixture", "of_mixture", "(given_bound 0)"),
    "elimination": ("Elimination", *_FACTOR_TWO),
    "min-distance": ("MinDistance", "on_all_sets 3 2", "on_all_sets 3 1"),
    "min-loss-weight": ("MinLossWeight", *_FACTOR_TWO),
    "scheffe-tournament": ("Tournament", "on_all_sets 9 8", "on_all_sets 3 8"),
    "known-opt": ("KnownOpt", "given_bound bound", "given_bound 0", _ON_SETS, _WITH_A_BOUND),
    "threshold": ("Threshold", "with_coins 3", "with_coins 2", f"{_ON_SETS} formal.chernoff"),
    "quantile": ("Quantile", "with_coins 2", "with_coins 1", f"{_ON_SETS} formal.chernoff"),
    "weighted-medians": ("Medians", "of_medians", "of_improper", "formal.azuma"),
    "improper": ("Improper", "allowed of_improper", "OPT + eps of_improper", "formal.azuma"),
}
THEOREMS = {
    **{f"{name}.formal": _guarantee(name, *rest) for name, rest in GUARANTEES.items()},
    "lower-bound-proper.formal": Formal(
        "lower_bound_proper_statement",
        "LowerBounds",
        "For every n ≥ 2 and C < 3 there is an ε > 0 such that, whatever the number of samples, on "
        "some domain no method finds a candidate within C·OPT + ε with a given chance above 1/n.",
        "C < 3",
        "C < 4",
        "formal.lower-bounds-example",
    ),
    "lower-bound-mixture.formal": Formal(
        "lower_bound_mixture_statement",
        "LowerBounds",
        "For every n ≥ 2 and C < 3 − 2/n there is an ε > 0 such that, whatever the number of "
        "samples, on some domain no method's mixture is within C·OPT + ε in expectation.",
        "3 - 2 / INR m",
        "3",
        "formal.lower-bounds-example",
    ),
    "formal.azuma": _inequality(
        "azuma", "Azuma", "Azuma's inequality holds.", "deviation width", "deviation 1"
    ),
    "formal.hoeffding": _inequality(
        "hoeffding", "Azuma", "Hoeffding's inequality holds.", "deviation 1", "deviation (1 / 2)"
    ),
    "formal.chernoff": _inequality(
        "chernoff", "Chernoff", "Chernoff's lower tail holds.", "part / 2", "part"
    ),
    "formal.opt-lower-bound": Formal(
        "opt_lower_bound_statement",
        "BestFirst",
        "With probability 1 − δ, OPT is at least min Ŵ − e, also with lower bounds for the Ŵ.",
        "(e delta)",
        "0",
        "formal.hoeffding",
    ),
    "formal.certificate": Formal(
        "certificate_statement",
        "BestFirst",
        "With probability 1 − δ, every certificate that passes the check names a candidate within "
        "3·OPT + 2e, and states the smallest Ŵ, which is at most OPT + e.",
        *_FACTOR_TWO,
        "formal.hoeffding formal.certified",
    ),
    "formal.certified": Formal(
        "certified_statement",
        "BestFirst",
        "The answer of best-first always has a certificate that passes the check.",
        "best_first n (w_hat xs)",
        "O",
    ),
    "formal.single": Formal(
        "single_candidate_statement",
        "BestFirst",
        "A single candidate has factor 1 and epsilon 0.",
        "n = 1%nat",
        "n = 2%nat",
    ),
    "formal.example": Formal(
        "guarantees_example",
        "Examples",
        "Some task meets the hypotheses of the guarantees, with bounds below 1 that a candidate "
        "breaks.",
        "allowed p < 1",
        "allowed p < 0",
    ),
    "formal.concentration-example": Formal(
        "concentration_example",
        "Examples",
        "A coin meets the hypotheses of the inequalities, with bounds below 1.",
        "(1 / 2) < 1",
        "(1 / 2) < 0",
        stated_in="Spec.Probability",
    ),
    "formal.lower-bounds-example": Formal(
        "lower_bounds_example",
        "LowerBounds",
        "Some numbers and a method meet the hypotheses of the lower bounds.",
        "1 / 7",
        "1 / 9",
    ),
    "formal.bridge": Formal(
        "bridge_statement",
        "Bridge",
        "On rationals, with logarithms rounded up exactly, each algorithm draws and returns what "
        "it does on the same numbers as reals.",
        "carries_over (@quantile)",
        "related (@elimination Q with_true_logarithms) (@min_loss_weight R reals)",
        stated_in="Proofs.Rationals",
    ),
}


def _for_every_task(theorem: str, given: str = VALID) -> str:
    """Return a step that Coq accepts only if the theorem asks for no more than is given."""
    arguments = " ".join(re.findall(r"\((\w+) :", given))
    return f"pose proof (fun task {given} => {theorem} task {arguments} : Pr _ _ >= 1 - delta)."


def _register(id: str, formal: Formal) -> None:
    theorem = f"Proofs.{formal.proved_in}.{formal.name.removesuffix('_statement')}_holds"
    unconditional = _for_every_task(theorem, formal.given) if formal.given else ""

    @claim(
        id,
        "proved",
        formal.says,
        control(f"the statement has “{formal.stronger}” for “{formal.true}”", overstated=True),
        uses=formal.uses,
        coq=formal.proved_in,
    )
    def _evidence(record: Record, overstated: bool = False) -> None:
        development = shipped_development()
        body = definition(development, formal.stated_in, formal.name)
        if formal.true not in body:
            raise Inconclusive(f"{formal.name} no longer says {formal.true}")
        proves(
            record,
            development,
            f"{formal.proved_in}.v proves {formal.name}, from the standard axioms alone",
            body.replace(formal.true, formal.stronger) if overstated else formal.name,
            stated_in=formal.stated_in,
            proved_in=f"Proofs.{formal.proved_in}",
            proof=f"{unconditional} exact {theorem}.",
            shown=body,
        )


for _id, _formal in THEOREMS.items():
    _register(_id, _formal)
