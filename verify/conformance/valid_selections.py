"""Every output that a method of the spec may give on a fixed sample."""

import math
from dataclasses import replace
from fractions import Fraction

from hyposel_ref.candidates.base import DEFAULT_ALPHA
from hyposel_ref.methods.interface import Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.problem import Approximation
from hyposel_ref.solve import plan
from verify.conformance.entries import ENTRIES
from verify.protocol.messages import Json, instance_of
from verify.templates.kit.answers import rounded


def valid_selections(request: Json) -> Json:
    """Return the valid outputs, and the strongest guarantee that may be claimed for them."""
    instance, method = instance_of(request), METHODS[request["method"]]
    setting = setting_of(request)
    if instance.n == 1:
        only = {"index_in": [0]} if method.output == "index" else None
        values = [Fraction(1)] if method.output == "weights" else instance.table[0]
        return only or {"equals": {method.output: values}}
    valid = ENTRIES[method.name].valid(instance, setting)
    setting = replace(setting, ratio=valid.pop("ratio", None))
    if setting.risk and "refused" not in valid:
        valid.setdefault("risk", request["delta"])
    if method.epsilon is None or "refused" in valid:
        return valid
    guarantee = {"factor": method.factor(setting), "epsilon": method.epsilon(setting)}
    return valid | {name: rounded(value, math.floor) for name, value in guarantee.items()}


def setting_of(request: Json) -> Setting:
    """Return the numbers that the spec derives for this request."""
    n, samples = len(request["candidates"]), sum(request["counts"])
    setting = plan(METHODS[request["method"]], n, samples, request["delta"], Approximation())
    return replace(setting, opt_bound=request.get("opt_bound", 0), alpha=DEFAULT_ALPHA)
