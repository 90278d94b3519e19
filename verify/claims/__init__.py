"""The claims: a module for each page of the spec."""

from importlib import import_module
from pkgutil import walk_packages

from hyposel_ref.methods.table import METHODS
from verify.claim import REGISTRY, Claim


def all_claims() -> list[Claim]:
    """Return every claim of every module here, grouped by the topic that its id starts with."""
    for module in walk_packages(__path__, f"{__name__}."):
        import_module(module.name)
    topics = list(dict.fromkeys(["model", *METHODS, *(id.split(".")[0] for id in REGISTRY)]))
    return sorted(REGISTRY.values(), key=lambda claim: topics.index(claim.id.split(".")[0]))
