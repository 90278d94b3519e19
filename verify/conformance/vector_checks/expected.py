"""All valid answers to a request, by brute force from the definitions.

No algorithm of the reference is called here, so the two check each other.
"""

from fractions import Fraction
from math import perm

from verify.conformance.valid_selections import valid_selections
from verify.harness.definitions import Instance, distance, scheffe_set, weights_by_definition
from verify.protocol.messages import Json, as_text, instance_of
from verify.templates.kit.answers import spared_by_the_best


def expected(request: Json) -> Json:
    """Return the ``expected`` part of a vector for this valid request."""
    operation = request["op"]
    if operation == "select":
        found = valid_selections(request)
    elif operation == "solve_threshold":
        found = _threshold(request)
    else:
        found = {"equals": _SINGLE_ANSWERS[operation](request)}
    return dict(as_text(found))


def _threshold(request: Json) -> Json:
    instance, threshold = instance_of(request), Fraction(request["threshold"])
    bottom = [None] if min(instance.max_semi_distances) > threshold else []
    return {"index_in": spared_by_the_best(instance, threshold) + bottom, "risk": request["delta"]}


def certificate_holds(instance: Instance, certificate: Json) -> bool:
    winner, witnesses = certificate["winner"], certificate["witnesses"]
    if len(witnesses) != instance.n or not all(0 <= k < instance.n for k in [winner, *witnesses]):
        return False
    best = instance.max_semi_distances[winner]
    shown = (instance.semi_distances[k][i] for i, k in enumerate(witnesses) if i != winner)
    return best == Fraction(certificate["max_semi_distance"]) and all(w >= best for w in shown)


def _hard_instance(request: Json) -> Json:
    n, k, ell, index = (request[name] for name in ("n", "k", "ell", "index"))
    size, beta = 2 * n * k * ell, Fraction(1, ell - 1)

    def candidate(i: int) -> list[Fraction]:
        tilts = {2 * i: beta, 2 * i + 1: -beta}
        return [Fraction(1 + tilts.get(x // (k * ell), 0)) / size for x in range(size)]

    truth = candidate(index)
    for interval, place in enumerate(request["extremes"]):
        truth[(2 * k * index + interval) * ell + place] = Fraction(2 * (interval >= k), size)
    apart = Fraction(perm(2 * n * k, request["samples"]), (2 * n * k) ** request["samples"])
    return {
        "candidate": candidate(index),
        "truth": truth,
        "d0": distance(truth, candidate(index)),
        "d1": distance(truth, candidate((index + 1) % n)),
        "gamma": 1 - apart,
    }


def _scheffe_set(request: Json) -> Json:
    table = instance_of(request).table
    points = scheffe_set(table, request["i"], request["j"])
    return {"members": [x in points for x in range(len(table[0]))]}


def _semi_distances(request: Json) -> Json:
    return {"semi_distances": instance_of(request).semi_distances}


def _mixture_weights(request: Json) -> Json:
    return {"weights": weights_by_definition(list(map(Fraction, request["max_semi_distances"])))}


def _check_certificate(request: Json) -> Json:
    return {"valid": certificate_holds(instance_of(request), request["certificate"])}


_SINGLE_ANSWERS = {
    "scheffe_set": _scheffe_set,
    "semi_distances": _semi_distances,
    "mixture_weights": _mixture_weights,
    "check_certificate": _check_certificate,
    "hard_instance": _hard_instance,
}
