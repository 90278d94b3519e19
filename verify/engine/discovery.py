"""Find the claims. Importing a module registers those in it, so no list names them."""

from importlib import import_module
from pkgutil import walk_packages

from hyposel_ref.methods.table import METHODS
from verify.engine.claim import REGISTRY, Claim

PACKAGES = "verify.model", "verify.methods", "verify.lower_bounds", "verify.pipeline"
# Within a folder, these come first, so that a report lists the claims in the order of the argument.
FIRST = "proof", "statement"


def folder_of(method: str) -> str:
    """Return the path in the repository where a method's evidence belongs."""
    return f"verify/methods/{method.replace('-', '_')}/"


def all_claims(coq: bool = False) -> list[Claim]:
    """Return the claims, grouped by the topic that their ids start with.

    Those that need Coq are left out unless asked for.
    """
    for package in PACKAGES:
        modules = [
            each.name for each in walk_packages(import_module(package).__path__, f"{package}.")
        ]
        for module in sorted(modules, key=lambda name: not name.endswith(FIRST)):
            import_module(module)
    topics = list(dict.fromkeys(["model", *METHODS, *(id.split(".")[0] for id in REGISTRY)]))
    claims = [claim for claim in REGISTRY.values() if coq or not claim.coq]
    return sorted(claims, key=lambda claim: topics.index(claim.id.split(".")[0]))
