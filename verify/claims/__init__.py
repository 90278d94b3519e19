"""The claims: a module for each page of the spec."""

from importlib import import_module
from pkgutil import walk_packages

from hyposel_ref.methods.table import METHODS
from verify.claim import REGISTRY, Claim


def all_claims(coq: bool = False) -> list[Claim]:
    """Return the claims, grouped by the topic that their ids start with.

    Those that need Coq are left out unless asked for.
    """
    for module in walk_packages(__path__, f"{__name__}."):
        import_module(module.name)
    topics = list(dict.fromkeys(["model", *METHODS, *(id.split(".")[0] for id in REGISTRY)]))
    claims = [claim for claim in REGISTRY.values() if coq or not claim.coq]
    return sorted(claims, key=lambda claim: topics.index(claim.id.split(".")[0]))
