"""``hyposel-verify adapter``: the reference, speaking the protocol."""

import json
import sys
from argparse import Namespace
from fractions import Fraction

import numpy as np

import hyposel_ref
from hyposel_ref.algorithms.graph import Graph
from hyposel_ref.algorithms.multiplicative import MAX_ROUNDS
from hyposel_ref.algorithms.threshold.solver import solve_threshold
from hyposel_ref.candidates.base import DEFAULT_ALPHA
from hyposel_ref.candidates.tables.table import DenseTable
from hyposel_ref.cli.report import certificate_as_json
from hyposel_ref.distances import in_scheffe_set
from hyposel_ref.lower_bounds import HardInstance
from hyposel_ref.methods.interface import Method, Setting
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array
from hyposel_ref.samples import read_sample
from hyposel_ref.solve import solve
from verify.conformance.entries import ENTRIES
from verify.conformance.served import ServedProblem
from verify.protocol.messages import OPERATIONS, PROTOCOL, Json, Server, as_text, instance_of

# The weighted methods take one step for each sample.
STEPWISE_SAMPLES = 2**14


def declaration() -> Json:
    counted = {name for name, entry in ENTRIES.items() if entry.cost}
    selectors = [
        declared_selector(method) | {"counted": name in counted} for name, method in METHODS.items()
    ]
    return {
        "protocol": PROTOCOL,
        "name": "hyposel",
        "operations": OPERATIONS,
        "selectors": selectors,
    }


def declared_selector(method: Method) -> Json:
    factor = method.factor(Setting(float("inf"), 1, 0, 0, 0, 0, alpha=DEFAULT_ALPHA))
    selector = {"method": method.name, "factor": factor, "opt_bound": method.needs_opt_bound}
    if method.name in ENTRIES and ENTRIES[method.name].takes_crowds:
        selector["max_candidates"] = method.max_candidates
    is_stepwise = method.max_samples <= MAX_ROUNDS
    return selector | ({"max_samples": STEPWISE_SAMPLES} if is_stepwise else {})


def answer(request: Json, serve: Server | None = None) -> Json:
    """Return the reference's answer to one request."""
    try:
        if serve and request["op"] == "select_counted":
            return _select_counted(request, serve)
        return dict(as_text(_HANDLERS[request["op"]](request)))
    except hyposel_ref.InputError as error:
        return {"refused": str(error)}


def _scheffe_set(request: Json) -> Json:
    i, j, table = request["i"], request["j"], np.array(request["candidates"])
    return {"members": in_scheffe_set(i, j, table[i], table[j]).tolist()}


def _semi_distances(request: Json) -> Json:
    instance = instance_of(request)
    return {"semi_distances": hyposel_ref.semi_distances(instance.table, instance.target).tolist()}


def _mixture_weights(request: Json) -> Json:
    return {"weights": hyposel_ref.mixture_weights(map(Fraction, request["max_semi_distances"]))}


def _outcomes(request: Json) -> Array:
    return np.arange(len(request["counts"]))


def _solve_threshold(request: Json) -> Json:
    rng, sample = (
        np.random.default_rng(request["seed"]),
        read_sample(_outcomes(request), request["counts"]),
    )
    oracle = hyposel_ref.prepare(request["candidates"]).observe(sample, rng).oracle
    return {"index": solve_threshold(Graph(oracle, request["threshold"]), request["delta"], rng)}


def _check_certificate(request: Json) -> Json:
    certificate = hyposel_ref.Certificate(**request["certificate"])
    flaw = hyposel_ref.check_certificate(
        request["candidates"], _outcomes(request), certificate, counts=request["counts"]
    )
    return {"valid": flaw is None}


def _hard_instance(request: Json) -> Json:
    instance = HardInstance(request["n"], request["k"], request["ell"])
    return {
        "candidate": instance.candidates()[request["index"]].tolist(),
        "truth": instance.truth(request["index"], request["extremes"]).tolist(),
        "d0": instance.d0,
        "d1": instance.d1,
        "gamma": instance.gamma(request["samples"]),
    }


def _select(request: Json) -> Json:
    options = {name: request.get(name) for name in ("method", "delta", "counts", "opt_bound")}
    found = hyposel_ref.select(
        request["candidates"],
        _outcomes(request),
        rng=request["seed"],
        **options,  # type: ignore[arg-type]
    )
    return _selection(found)


def _select_counted(request: Json, serve: Server) -> Json:
    table, rng = DenseTable(np.array(request["candidates"], float)), request["seed"]
    problem, method = ServedProblem(table, request["samples"], serve), METHODS[request["method"]]
    bound = request.get("opt_bound")
    return _selection(
        solve(table, problem, method, request["delta"], bound, np.random.default_rng(rng))
    )


def _selection(found: hyposel_ref.Selection) -> Json:
    output: Json = {"index": found.index}
    if found.weights is not None:
        output["weights"] = found.weights.tolist()
    elif METHODS[found.method].output == "masses":
        output = {"masses": found.distribution.tolist()}
    if found.certificate:
        output["certificate"] = certificate_as_json(found.certificate)
    return output | {n: getattr(found, n) for n in ("factor", "epsilon", "opt_lower_bound")}


_HANDLERS = {
    "scheffe_set": _scheffe_set,
    "semi_distances": _semi_distances,
    "mixture_weights": _mixture_weights,
    "solve_threshold": _solve_threshold,
    "check_certificate": _check_certificate,
    "hard_instance": _hard_instance,
    "select": _select,
}


def run(options: Namespace) -> int:
    def serve(query: Json) -> Json:
        print(json.dumps({"id": reply["id"], "query": query}), flush=True)
        return dict(json.loads(sys.stdin.buffer.readline()))

    print(json.dumps(declaration()), flush=True)
    for line in filter(bytes.strip, sys.stdin.buffer):
        reply: Json = {"id": None}
        try:
            request = json.loads(line)
            reply["id"] = request.get("id")
            reply |= answer(request, serve)
        except Exception as error:  # A request by hand can be malformed in any way.
            reply["error"] = f"cannot use the request: {type(error).__name__}: {error}"
        print(json.dumps(reply), flush=True)
    return 0
