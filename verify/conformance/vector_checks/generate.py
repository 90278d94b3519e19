"""``hyposel-verify vectors``: write the vectors.

Each vector's input is drawn with its id as the seed, so a new family changes no other vector.
"""

import json
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from hyposel_ref.atomic import write_atomically
from hyposel_ref.errors import InputError
from hyposel_ref.methods.table import METHODS
from verify.conformance.adapter import answer
from verify.conformance.entries import ENTRIES, missing_entry
from verify.conformance.judge import flaw
from verify.conformance.vector_checks.expected import expected
from verify.conformance.vector_checks.mistakes import MISTAKES
from verify.conformance.vector_checks.requests import random_request
from verify.conformance.vector_checks.run import attempts
from verify.protocol.messages import OPERATIONS, Json, instance_of
from verify.protocol.randomness import Randomness
from verify.templates.kit.entry import Discriminating

VERSION = 1
PER_FAMILY = 8
MAX_DRAWS = 5000
CLAIMS = {
    "scheffe_set": "model.scheffe",
    "semi_distances": "model.semi-distances",
    "mixture_weights": "mixture.weights",
    "solve_threshold": "threshold.problem",
    "check_certificate": "best-first.checker",
    "hard_instance": "lower-bounds.instance",
    "best-first": "best-first.exact",
    "knockout": "knockout.rounds",
}
ANY_INPUT = {
    "solve_threshold": "an answer that the best candidate has an edge to, or an unfounded ⊥",
    "check_certificate": "a wrong winner, value or witness is accepted",
    "hard_instance": "a block, sink or spike is misplaced, or a distance is in ℓ₁",
}
EDGES_OF_THE_WEIGHTS = {
    "known-two": ([1, 2], "the weight grows with W instead of falling"),
    "known-three": ([1, 2, 3], "the term k − 2 of the closed form is wrong"),
    "known-four": ([1, 1, 1, 4], "the fourth value is kept although its weight is negative"),
    "known-five": ([1, 2, 3, 4, 20], "D and C are summed over dropped values too"),
    "boundary": ([1, 1, 1, 3], "a weight of exactly 0 is mishandled"),
    "equal": ([5, 5, 5, 5, 5], "equal values get unequal weights"),
    "one-zero": ([3, 0, 1], "a W of 0 is divided by"),
    "two-zeros": ([1, 0, 2, 0], "the weight is shared among the zeros, or given to the last"),
    "all-zero": ([0, 0], "a total of 0 is divided by"),
    "wide": ([2**-30, 1, 1, 1], "a tiny W is taken for 0, or spoils the sums"),
}
INVALID: dict[str, tuple[Json, str]] = {
    "no-candidates": ({"candidates": []}, "there are no candidates"),
    "ragged": ({"candidates": [[0.5, 0.5], [0.5, 0.25, 0.25]]}, "the rows differ in length"),
    "negative-mass": ({"candidates": [[0.5, 0.5], [1.25, -0.25]]}, "a mass is negative"),
    "short-sum": ({"candidates": [[0.5, 0.25], [0.5, 0.5]]}, "a row sums to less than 1"),
    "long-sum": ({"candidates": [[0.5, 0.5], [0.5, 0.5 + 2**-10]]}, "a row sums to just over 1"),
    "no-samples": ({"counts": [0, 0]}, "there are no samples"),
    "negative-count": ({"counts": [5, -1]}, "a count is negative"),
    "fractional-count": ({"counts": [2.5, 1.5]}, "a count is not whole"),
    "extra-count": ({"counts": [2, 1, 1]}, "a sample lies outside the table"),
    "delta-zero": ({"delta": 0}, "δ is 0"),
    "delta-one": ({"delta": 1}, "δ is 1"),
}


def _vector(id: str, subject: str, catches: str, request: Json, valid: Json | None = None) -> Json:
    claim = CLAIMS.get(subject, f"{subject}.end-to-end") if subject else "model.refusals"
    return {
        "id": id,
        "claim": claim,
        "catches": f"{catches[0].upper()}{catches[1:]}.",
        "request": request,
        "expected": valid or expected(request),
    }


def _drawn(id: str, draw: Callable[[Randomness], Json], keep: Callable[[Json], bool]) -> Json:
    randomness = Randomness(id)
    for _ in range(MAX_DRAWS):
        if keep(request := draw(randomness)):
            return request
    raise InputError(f"no random request suits the vector {id}")


def _exposes(wrong: Callable[[Json], Json | None]) -> Callable[[Json], bool]:
    def keep(request: Json) -> bool:
        given = wrong(request)
        return given is not None and bool(flaw(request, expected(request), given))

    return keep


def vectors_of(subject: str) -> Iterator[Json]:
    """Yield the vectors of one operation or method."""
    usual = partial(random_request, subject)
    families = {
        n: Discriminating(m.text, usual, m.answer) for n, m in MISTAKES.get(subject, {}).items()
    }
    families |= ENTRIES[subject].discriminating if subject in ENTRIES else {}
    for name, (catches, draw, wrong) in families.items():
        for id in _ids(f"{subject}.{name}", PER_FAMILY):
            yield _vector(id, subject, catches, _drawn(id, draw, _exposes(wrong)))
    if subject in ANY_INPUT:
        for id in _ids(f"{subject}.any", 3 * PER_FAMILY):
            yield _vector(id, subject, ANY_INPUT[subject], random_request(subject, Randomness(id)))
    if subject not in ("scheffe_set", "hard_instance"):
        id = f"{subject}.single"
        yield _vector(
            id, subject, "n = 1 is mishandled", random_request(subject, Randomness(id), 1)
        )
    if subject == "mixture_weights":
        yield from _edges_of_the_weights()
    if subject in METHODS:
        yield from _edges_of_a_method(subject)


def _ids(family: str, count: int) -> list[str]:
    return [f"{family}.{number}" for number in range(1, count + 1)]


def _edges_of_the_weights() -> Iterator[Json]:
    subject = "mixture_weights"
    for name, (values, catches) in EDGES_OF_THE_WEIGHTS.items():
        request = {"op": subject, "max_semi_distances": values}
        yield _vector(f"{subject}.{name}", subject, catches, request)
    for name, values in {"empty": [], "negative": [1, -1]}.items():
        request = {"op": subject, "max_semi_distances": values}
        catches = f"{name} max semi-distances are accepted"
        yield _vector(f"{subject}.refuse.{name}", "", catches, request, {"refused": True})


def _edges_of_a_method(method: str) -> Iterator[Json]:
    id = f"{method}.equal"
    request = random_request(method, Randomness(id), 3)
    request["candidates"] = [request["candidates"][0]] * 3
    if "opt_bound" in request:
        request["opt_bound"] = 1
    yield _vector(id, method, "equal candidates cause a hang or a division by 0", request)
    plain = request | {"candidates": [[0.5, 0.5], [0.25, 0.75]], "counts": [3, 1]}
    for name, (change, fault) in INVALID.items():
        catches = f"an answer is given although {fault}"
        yield _vector(f"{method}.refuse.{name}", "", catches, plain | change, {"refused": True})
    for id in _ids(f"{method}.small-bound", PER_FAMILY * METHODS[method].needs_opt_bound):
        request = _drawn(
            id,
            partial(random_request, method),
            lambda r: min(instance_of(r).max_semi_distances) > 1 / 16,
        )
        catches = "a guess is returned although the data show opt_bound to be too small"
        yield _vector(id, method, catches, request | {"opt_bound": 0})


def files() -> dict[str, str]:
    """Return the content of each file of vectors, after the reference has passed them all."""
    contents = {}
    for subject in [*OPERATIONS, *(name for name in METHODS if name in ENTRIES)]:
        vectors = list(vectors_of(subject))
        for vector in vectors:
            valid = vector["expected"]
            asked = attempts(vector["request"], valid, 1e-6)
            if all(flaw(request, valid, answer(request)) for request in asked):
                raise InputError(f"the reference and brute force disagree on {vector['id']}")
        lines = ",\n".join(json.dumps(vector, ensure_ascii=False) for vector in vectors)
        head = f'"format": "hyposel-vectors", "version": {VERSION}'
        contents[f"{subject}.json"] = f'{{{head}, "vectors": [\n{lines}\n]}}\n'
    return contents


def run(options: Namespace) -> int:
    folder = Path(options.folder)
    if not folder.is_dir():
        raise InputError(f"cannot write to {folder}: there is no such folder")
    for name, content in files().items():
        write_atomically(folder / name, content)
    if missing := next(filter(None, map(missing_entry, METHODS)), None):
        raise InputError(f"{missing}. The other vectors are written")
    return 0
