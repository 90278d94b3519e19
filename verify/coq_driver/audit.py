"""Hold a Coq proof to its trusted statement, and to the axioms of the standard library.

``coqc`` accepts ``Admitted``, new axioms and a proof of something else, so compiling is not enough.
"""

import re

from verify.coq_driver.development import CoqError, Development, version_note
from verify.evidence.record import Inconclusive, Record, Rejected, Step

# The reals rest on the first three.
ALLOWED_AXIOMS = {"sig_forall_dec", "sig_not_dec", "functional_extensionality_dep", "classic"}
# Loaded last, so that only the library's own axioms are printed under their short names.
_AXIOM_MODULES = (
    "Coq.Reals.ClassicalDedekindReals Coq.Logic.FunctionalExtensionality Coq.Logic.Classical_Prop"
)


def stating(development: Development, name: str) -> str:
    """Return the one module of the specification that defines this name."""
    found = [
        module
        for module, source in development.sources.items()
        if module.startswith("Spec.") and f"\nDefinition {name} :=" in source
    ]
    if len(found) != 1:
        raise Inconclusive(f"{len(found)} files of spec/coq define {name}")
    return found[0]


def definition(development: Development, module: str, name: str) -> str:
    """Return the text that a module defines under this name."""
    pattern = rf"^Definition {name} :=\s*?(.*?)\.$"
    found = re.search(pattern, development.sources[module], re.MULTILINE | re.DOTALL)
    if not found:
        raise Inconclusive(f"{module} does not define {name}")
    return found[1].strip()


def proves(
    record: Record,
    development: Development,
    text: str,
    statement: str,
    *,
    stated_in: str,
    proved_in: str,
    proof: str,
    shown: str = "",
) -> None:
    """Establish a statement by a proof script.

    The statement is read before ``proved_in`` is loaded, so that no proof can change its meaning.
    """
    head = f"Require Import {stated_in}.\nDefinition trusted : Prop := {statement}.\n"
    script = (
        f"{head}Require {proved_in}.\n"
        f"Theorem checked : Script.trusted.\nProof. {proof} Qed.\n"
        f"Require Import {_AXIOM_MODULES}.\nPrint Assumptions checked.\n"
    )
    for module in development.closure([proved_in]):
        if re.search(r"\bAdmitted\s*\.", _without_comments(development.sources.get(module, ""))):
            raise Rejected(f"{text}: {module} has a proof that is Admitted", text)
    try:
        printed = development.run(script, [stated_in, proved_in])
    except CoqError as error:
        if error.file != "Script.v" or error.line <= head.count("\n"):
            raise Inconclusive(f"Coq refuses {error}") from error
        raise Rejected(f"{text}: Coq does not accept the proof. {error.reason}", text) from error
    if others := [name for name in _assumptions(printed) if name not in ALLOWED_AXIOMS]:
        raise Rejected(f"{text}: the proof assumes {', '.join(others)}{version_note()}", text)
    record.steps.append(Step("coq", text, shown or statement))


def _without_comments(source: str) -> str:
    return re.sub(r"\(\*.*?\*\)", "", source, flags=re.DOTALL)


def _assumptions(printed: str) -> list[str]:
    """Return the first word of each entry. Checks that were switched off are entries too."""
    heading, *lines = printed.strip().splitlines() or [""]
    if heading not in ("Axioms:", "Closed under the global context"):
        raise Inconclusive(
            f"Coq did not list the assumptions, but printed: {printed[:200]}{version_note()}"
        )
    return [line.split()[0] for line in lines if line[:1].strip()]
