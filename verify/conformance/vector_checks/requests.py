"""Random small requests. Masses and frequencies are sixteenths or so, which floats hold exactly."""

from fractions import Fraction

from hyposel_ref.methods.table import METHODS
from verify.conformance.entries import ENTRIES
from verify.protocol.messages import Json, instance_of
from verify.protocol.randomness import Randomness


def random_request(subject: str, randomness: Randomness, n: int | None = None) -> Json:
    """Return a valid request for an operation or a method."""
    if subject in METHODS:
        return _selection(subject, randomness, n)
    return {"op": subject} | _OPERATIONS[subject](randomness, n)


def _table(randomness: Randomness, n: int | None) -> Json:
    n, d, unit = (
        n or randomness.between(2, 6),
        randomness.between(2, 6),
        randomness.pick([8, 16, 32]),
    )
    rows = [[part / unit for part in randomness.parts(unit, d)] for _ in range(n)]
    if not randomness.between(0, 4):
        rows[randomness.between(0, n - 1)] = randomness.pick(rows)
    return {"candidates": rows, "counts": [256 * part for part in randomness.parts(32, d)]}


def _scheffe_set(randomness: Randomness, n: int | None) -> Json:
    rows = _table(randomness, n)["candidates"]
    i = randomness.between(0, len(rows) - 1)
    return {"candidates": rows, "i": i, "j": (i + randomness.between(1, len(rows) - 1)) % len(rows)}


def _mixture_weights(randomness: Randomness, n: int | None) -> Json:
    scale = randomness.pick([1, 1, 1 / 64, 2**-20])
    values = [
        randomness.between(1, randomness.pick([3, 6, 40]))
        for _ in range(n or randomness.between(2, 8))
    ]
    return {"max_semi_distances": [value * scale for value in values]}


def _threshold(randomness: Randomness, n: int | None) -> Json:
    table = _table(randomness, n)
    least = min(instance_of(table).max_semi_distances)
    threshold = max(Fraction(0), least + Fraction(randomness.pick([0, 0, 1, 3, -1]), 32))
    return table | {"threshold": float(threshold), "delta": 2**-10, "seed": 0}


def _certificate(randomness: Randomness, n: int | None) -> Json:
    """Return a true certificate, or one with a wrong winner, value or witness."""
    table = _table(randomness, n)
    instance = instance_of(table)
    largest, last = instance.max_semi_distances, instance.n - 1
    columns = list(zip(*instance.semi_distances, strict=True))
    witnesses = [column.index(max(column)) for column in columns]
    winner, fault = (
        largest.index(min(largest)),
        randomness.pick(["", "", "winner", "value", "witness"]),
    )
    if fault == "winner":
        winner = randomness.between(0, last)
    if fault == "witness":
        witnesses[randomness.between(0, last)] = randomness.between(0, last + 1)
    value = float(largest[winner]) / (2 if fault == "value" else 1)
    return table | {
        "certificate": {"winner": winner, "max_semi_distance": value, "witnesses": witnesses}
    }


def _hard_instance(randomness: Randomness, n: int | None) -> Json:
    n, k, ell = n or randomness.between(2, 4), randomness.between(1, 2), randomness.between(2, 5)
    extremes = [randomness.between(0, ell - 1) for _ in range(2 * k)]
    place = {
        "index": randomness.between(0, n - 1),
        "extremes": extremes,
        "samples": randomness.between(1, 6),
    }
    return {"n": n, "k": k, "ell": ell} | place


def _selection(method: str, randomness: Randomness, n: int | None) -> Json:
    request: Json = {"op": "select", "method": method} | _table(randomness, n)
    if size := ENTRIES[method].sure_sample:
        sure, d = randomness.between(0, len(request["counts"]) - 1), len(request["counts"])
        request["counts"] = [size * (x == sure) for x in range(d)]
        near = [15 / 16 * (x == sure) + (x == (sure + 1) % d) / 16 for x in range(d)]
        request["candidates"][randomness.between(0, len(request["candidates"]) - 1)] = near
    if METHODS[method].needs_opt_bound:
        request["opt_bound"] = float(min(instance_of(request).max_semi_distances))
    return request | {"delta": 1 / 32, "seed": 0}


_OPERATIONS = {
    "scheffe_set": _scheffe_set,
    "semi_distances": _table,
    "mixture_weights": _mixture_weights,
    "solve_threshold": _threshold,
    "check_certificate": _certificate,
    "hard_instance": _hard_instance,
}
