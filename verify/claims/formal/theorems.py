"""Each statement of ``spec/coq``, with the file of ``verify/coq`` that proves it."""

import re
from typing import NamedTuple

from verify.claim import claim, control
from verify.claims.formal.guarantees import FACTOR_TWO, GUARANTEES, VALID, Guarantee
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


def _of_a_method(name: str, entry: Guarantee) -> Formal:
    says = (
        f"For all n ≥ 2, finite domains, s and δ, the answer of {name} keeps to its factor and "
        "epsilon, and its lower bound on OPT holds, together with probability 1 − δ."
    )
    statement, uses = (
        f"{name.replace('-', '_')}_statement",
        f"{entry.uses} formal.example formal.single",
    )
    return Formal(
        statement, entry.proved_in, says, entry.promise, entry.stronger, uses, given=entry.given
    )


def _inequality(name: str, file: str, says: str, true: str, stronger: str) -> Formal:
    uses = "formal.concentration-example"
    return Formal(f"{name}_statement", file, says, true, stronger, uses, "Spec.Probability")


THEOREMS = {
    **{f"{name}.formal": _of_a_method(name, entry) for name, entry in GUARANTEES.items()},
    "first-proof.formal-certificate": Formal(
        "proof_certificate_statement",
        "FirstProof",
        "With probability 1 − δ, every certificate of first-proof that passes the check, whoever "
        "made it, names a candidate within 3·OPT + 2e.",
        "on_own_sets",
        FACTOR_TWO,
        "formal.hoeffding first-proof.formal-certified",
        given=VALID,
    ),
    "first-proof.formal-certified": Formal(
        "proof_certified_statement",
        "FirstProof",
        "On any samples, and whichever scans it makes first, Coq's search ends with a certificate "
        "that passes the check.",
        "distance j witnesses",
        "distance O witnesses",
    ),
    "weighted-quantiles.formal-sampler": Formal(
        "sampler_statement",
        "Sampler",
        "For any rounds, and any M with (1 − τ)·M ≥ 1 in each, one try of the sampler gives x with "
        "probability exactly (ū(x) + κ·m₀(x))/(M + κ).",
        "(M + kappa)",
        "M",
    ),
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
        "Optimum",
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
        "on_own_sets",
        FACTOR_TWO,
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
        "Optimum",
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
