"""Each statement of ``spec/coq``, with the file of ``verify/coq`` that proves it."""

import re
from typing import NamedTuple

from hyposel_ref.algorithms import improper, weighted_medians, weighted_quantiles
from verify.claim import claim, control
from verify.claims.formal.guarantees import (
    _ALL_SETS,
    _COINS,
    _COUNTING,
    _DRIFT,
    _OWN_SETS,
    FACTOR_TWO,
    LEAST,
    ON_SETS,
    VALID,
    Guarantee,
    _constants,
    _median_drift,
    _with_step,
)
from verify.claims.formal.reported import reported_in_coq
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


# By the id of the claim.
IN_COQ: dict[str, Formal] = {}


def _for_every_task(theorem: str, given: str = VALID) -> str:
    """Return a step that Coq accepts only if the theorem asks for no more than is given."""
    arguments = " ".join(re.findall(r"\((\w+) :", given))
    return f"pose proof (fun task {given} => {theorem} task {arguments} : Pr _ _ >= 1 - delta)."


def theorem_in_coq(id: str, formal: Formal) -> None:
    """Register the claim that a file of proofs proves a statement of the specification."""
    IN_COQ[id] = formal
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


def guarantee_in_coq(name: str, entry: Guarantee) -> None:
    """Give a method the claims ``NAME.formal`` and ``NAME.reported``."""
    theorem_in_coq(f"{name}.formal", _of_a_method(name, entry))
    reported_in_coq(name, entry)


guarantee_in_coq(
    "best-first",
    Guarantee("BestFirst", "on_own_sets", FACTOR_TWO, _OWN_SETS, f"{ON_SETS} formal.certificate"),
)
guarantee_in_coq(
    "first-proof",
    Guarantee(
        "FirstProof",
        "on_own_sets",
        FACTOR_TWO,
        _OWN_SETS,
        f"{ON_SETS} first-proof.formal-certificate",
    ),
)
guarantee_in_coq("mixture", Guarantee("Mixture", "of_mixture", FACTOR_TWO, _OWN_SETS))
guarantee_in_coq("elimination", Guarantee("Elimination", "on_own_sets", FACTOR_TWO, _OWN_SETS))
guarantee_in_coq(
    "min-distance", Guarantee("MinDistance", "on_all_sets 3 2", "on_all_sets 3 1", _ALL_SETS)
)
guarantee_in_coq(
    "min-loss-weight", Guarantee("MinLossWeight", "on_own_sets", FACTOR_TWO, _OWN_SETS)
)
guarantee_in_coq(
    "scheffe-tournament",
    Guarantee("ScheffeTournament", "on_all_sets 9 8", "on_all_sets 3 8", _ALL_SETS),
)
guarantee_in_coq(
    "known-opt",
    Guarantee(
        "KnownOpt",
        "given_bound bound",
        "given_bound 0",
        _OWN_SETS | {"delta": lambda s: s.delta},
        given=f"(bound : R) (scans : _) {VALID} (B : OPT <= bound)",
    ),
)
guarantee_in_coq(
    "threshold", Guarantee("Threshold", "with_coins 3", "with_coins 2", _COINS, _COUNTING)
)
guarantee_in_coq(
    "quantile", Guarantee("Quantile", "with_coins 2", "with_coins 1", _COINS, _COUNTING)
)
guarantee_in_coq(
    "weighted-medians",
    Guarantee(
        "WeightedMedians",
        "of_medians",
        "of_improper",
        _with_step("(5 / 2)", weighted_medians) | {"median_drift n used delta": _median_drift},
        "formal.azuma",
    ),
)
guarantee_in_coq(
    "improper",
    Guarantee(
        "Improper",
        "of_improper",
        "(promise 1 (epsilon of_improper))",
        _with_step("1", improper),
        "formal.azuma",
    ),
)
guarantee_in_coq(
    "weighted-quantiles",
    Guarantee(
        "WeightedQuantiles",
        "of_quantiles C",
        "of_improper",
        {
            "delta": lambda s: s.risk,
            "c_of C": lambda s: _constants(s).share,
            "step_size (G_of C) (2 * n) used": lambda s: _constants(s).step,
            f"kappa_of C ({_DRIFT})": lambda s: _constants(s).floor,
            f"c_of C * least - {_DRIFT}": lambda s: weighted_quantiles.opt_lower_bound(
                s.lib.unknown(LEAST), _constants(s)
            ),
        },
        "formal.azuma weighted-quantiles.formal-sampler",
        f"(C : R) {VALID} (F : 2 < C <= 3)",
    ),
)


theorem_in_coq(
    "first-proof.formal-certificate",
    Formal(
        "proof_certificate_statement",
        "FirstProof",
        "With probability 1 − δ, every certificate of first-proof that passes the check, whoever "
        "made it, names a candidate within 3·OPT + 2e.",
        "on_own_sets",
        FACTOR_TWO,
        "formal.hoeffding first-proof.formal-certified",
        given=VALID,
    ),
)
theorem_in_coq(
    "first-proof.formal-certified",
    Formal(
        "proof_certified_statement",
        "FirstProof",
        "On any samples, and whichever scans it makes first, Coq's search ends with a certificate "
        "that passes the check.",
        "distance j witnesses",
        "distance O witnesses",
    ),
)
theorem_in_coq(
    "weighted-quantiles.formal-sampler",
    Formal(
        "sampler_statement",
        "Sampler",
        "For any rounds, and any M with (1 − τ)·M ≥ 1 in each, one try of the sampler gives x with "
        "probability exactly (ū(x) + κ·m₀(x))/(M + κ).",
        "(M + kappa)",
        "M",
    ),
)
theorem_in_coq(
    "lower-bound-proper.formal",
    Formal(
        "lower_bound_proper_statement",
        "LowerBounds",
        "For every n ≥ 2 and C < 3 there is an ε > 0 such that, whatever the number of samples, on "
        "some domain no method finds a candidate within C·OPT + ε with a given chance above 1/n.",
        "C < 3",
        "C < 4",
        "formal.lower-bounds-example",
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
        "formal.lower-bounds-example",
    ),
)
theorem_in_coq(
    "formal.azuma",
    _inequality("azuma", "Azuma", "Azuma's inequality holds.", "deviation width", "deviation 1"),
)
theorem_in_coq(
    "formal.hoeffding",
    _inequality(
        "hoeffding", "Azuma", "Hoeffding's inequality holds.", "deviation 1", "deviation (1 / 2)"
    ),
)
theorem_in_coq(
    "formal.chernoff",
    _inequality("chernoff", "Chernoff", "Chernoff's lower tail holds.", "part / 2", "part"),
)
theorem_in_coq(
    "formal.opt-lower-bound",
    Formal(
        "opt_lower_bound_statement",
        "Optimum",
        "With probability 1 − δ, OPT is at least min Ŵ − e, also with lower bounds for the Ŵ.",
        "(e delta)",
        "0",
        "formal.hoeffding",
    ),
)
theorem_in_coq(
    "formal.certificate",
    Formal(
        "certificate_statement",
        "BestFirst",
        "With probability 1 − δ, every certificate that passes the check names a candidate within "
        "3·OPT + 2e, and states the smallest Ŵ, which is at most OPT + e.",
        "on_own_sets",
        FACTOR_TWO,
        "formal.hoeffding formal.certified",
    ),
)
theorem_in_coq(
    "formal.certified",
    Formal(
        "certified_statement",
        "BestFirst",
        "The answer of best-first always has a certificate that passes the check.",
        "best_first n (w_hat xs)",
        "O",
    ),
)
theorem_in_coq(
    "formal.single",
    Formal(
        "single_candidate_statement",
        "Optimum",
        "A single candidate has factor 1 and epsilon 0.",
        "n = 1%nat",
        "n = 2%nat",
    ),
)
theorem_in_coq(
    "formal.example",
    Formal(
        "guarantees_example",
        "Examples",
        "Some task meets the hypotheses of the guarantees, with bounds below 1 that a candidate "
        "breaks.",
        "allowed p < 1",
        "allowed p < 0",
    ),
)
theorem_in_coq(
    "formal.concentration-example",
    Formal(
        "concentration_example",
        "Examples",
        "A coin meets the hypotheses of the inequalities, with bounds below 1.",
        "(1 / 2) < 1",
        "(1 / 2) < 0",
        stated_in="Spec.Probability",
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
    "formal.bridge",
    Formal(
        "bridge_statement",
        "Bridge",
        "On rationals, with logarithms rounded up exactly, each algorithm draws and returns what "
        "it does on the same numbers as reals.",
        "carries_over (@quantile)",
        "related (@elimination Q with_true_logarithms) (@min_loss_weight R reals)",
        stated_in="Proofs.Rationals",
    ),
)
