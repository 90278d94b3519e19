"""Claims that a file of ``verify/coq`` proves a statement of ``spec/coq``."""

import re
from typing import NamedTuple

from hyposel_ref.methods.table import METHODS
from verify.coq_driver.audit import definition, proves, stating
from verify.coq_driver.development import shipped_development
from verify.engine.claim import claim, control
from verify.evidence.record import Inconclusive, Record
from verify.templates.coq.guarantee import MASSES, VALID, Guarantee
from verify.templates.coq.reported import reported_in_coq
from verify.templates.last_step import LAST_STEPS


class Formal(NamedTuple):
    """A Coq statement, and where it is proved.

    Attributes:
        name: The statement's name.
        proved_in: The file of ``verify/coq`` that proves it.
        says: The statement in words.
        true: A piece of its Coq text.
        stronger: What the control puts in place of that piece, so that the proof must fail.
        uses: The claims that it rests on.
        stated_in: The module that states it, if that is no file of ``spec/coq``.
        given: All that a guarantee may ask for after its task, as Coq binders.
    """

    name: str
    proved_in: str
    says: str
    true: str
    stronger: str
    uses: tuple[str, ...] = ()
    stated_in: str = ""
    given: str = ""


def _of_a_method(name: str, entry: Guarantee) -> Formal:
    statement = f"{name.replace('-', '_')}_statement"
    sees_sets = bool(METHODS[name].sets(2))
    says = (
        f"For all n ≥ 2, s and δ, on {entry.domain}"
        f"{', with exact masses or with drawn ones' if sees_sets else ''}, the answer of {name} "
        "keeps to its factor and epsilon, and its lower bound on OPT holds, together with "
        "probability 1 − δ."
    )
    uses = (*entry.uses, "formal.example", "formal.single")
    given = entry.given or (f"{MASSES} {VALID}" if sees_sets else VALID)
    return Formal(
        statement, entry.proved_in, says, entry.promise, entry.stronger, uses, given=given
    )


# By the id of the claim.
IN_COQ: dict[str, Formal] = {}


def _for_every_task(theorem: str, given: str) -> str:
    """Return a step that Coq accepts only if the theorem asks for no more than is given."""
    arguments = " ".join(re.findall(r"\((\w+) :", given))
    return f"pose proof (fun task {given} => {theorem} task {arguments} : _ >= 1 - delta)."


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
        coq=(formal.proved_in,),
    )
    def _evidence(record: Record, overstated: bool = False) -> None:
        development = shipped_development()
        stated_in = formal.stated_in or stating(development, formal.name)
        body = definition(development, stated_in, formal.name)
        if formal.true not in body:
            raise Inconclusive(f"{formal.name} no longer says {formal.true}")
        proves(
            record,
            development,
            f"{formal.proved_in}.v proves {formal.name}, from the standard axioms alone",
            body.replace(formal.true, formal.stronger) if overstated else formal.name,
            stated_in=stated_in,
            proved_in=f"Proofs.{formal.proved_in}",
            proof=f"{unconditional} exact {theorem}.",
            shown=body,
        )


def guarantee_in_coq(name: str, entry: Guarantee) -> None:
    """Give a method the claims ``NAME.formal`` and ``NAME.reported``."""
    theorem_in_coq(f"{name}.formal", _of_a_method(name, entry))
    reported_in_coq(name, entry)


def samples_in_coq(name: str, promise: str = "", limit: str = "", where: str = "") -> None:
    """Give a method ``NAME.formal-samples``, for the ``Promise`` of its guarantee or this one.

    ``limit`` is a sentence on the most samples that the reference can use. ``where`` binds the
    parameters of the promise, and gives their range.
    """
    promise = promise or IN_COQ[f"{name}.formal"].true
    enough = f"{where} enough_samples ({promise})".strip()

    @claim(
        f"{name}.formal-samples",
        "proved",
        f"The samples that {name}.samples asks for bring the ε of the Coq theorem down to any "
        f"target of at most 1, if the candidates' masses are exact. {limit}".rstrip(),
        control("a quarter of those samples", divisor=" / 4"),
        uses=(f"{name}.formal", "formal.samples"),
        coq=("Samples",),
    )
    def _evidence(record: Record, divisor: str = "") -> None:
        proves(
            record,
            shipped_development(),
            "samples_statement holds this count",
            f"let masses := Exact in {enough} ({LAST_STEPS[name].samples}{divisor})",
            stated_in="Spec.Promises",
            proved_in="Proofs.Samples",
            proof="pose proof Proofs.Samples.samples_holds as All. red in All. red. cbv zeta in *. tauto.",
        )


def cost_in_coq(
    name: str, kind: str, says: str, true: str, stronger: str, uses: tuple[str, ...] = ()
) -> None:
    """Give a method ``NAME.formal-KIND``, for the statement ``NAME_KIND_statement``.

    The kind ``cost`` is an explicit bound, and ``rate`` says how fast that bound grows.
    """
    statement = f"{name.replace('-', '_')}_{kind}_statement"
    proved_in = IN_COQ[f"{name}.formal"].proved_in
    theorem_in_coq(
        f"{name}.formal-{kind}", Formal(statement, proved_in, says, true, stronger, uses)
    )
