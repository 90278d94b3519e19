"""Run the conformance kit with many seeds: on correct programs, and on ones that overstate a little.

python -m benchmarks.false_alarms [SEEDS]
"""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks.timing import heading, row
from verify.conformance import adapter
from verify.conformance.results import Options
from verify.conformance.runner import Runner
from verify.protocol.messages import PROTOCOL, Json, Program, Server


@dataclass
class Reference:
    """One of the reference's selectors."""

    method: str

    def declaration(self) -> Json:
        own = [s for s in adapter.declaration()["selectors"] if s["method"] == self.method]
        return {"protocol": PROTOCOL, "selectors": own}

    def ask(self, request: Json, serve: Server | None = None) -> Json:
        return adapter.answer(request, serve)


@dataclass
class Altered:
    """A selector of another name, with factor 3."""

    answer: Callable[[Json], Json]

    def declaration(self) -> Json:
        return {"protocol": PROTOCOL, "selectors": [{"method": "altered", "factor": 3}]}

    def ask(self, request: Json, serve: Server | None = None) -> Json:
        return self.answer(request | {"method": "best-first"})


def failing(times: float) -> Altered:
    """Break the guarantee with so many times δ. At 1, that is the most that a correct program may."""

    def answer(request: Json) -> Json:
        if np.random.default_rng(request["seed"]).random() < times * request["delta"]:
            return {"refused": "on purpose"}
        return adapter.answer(request | {"delta": 1e-30})

    return Altered(answer)


def claiming(share: float) -> Altered:
    """State this share of best-first's epsilon."""

    def answer(request: Json) -> Json:
        found = adapter.answer(request)
        return found | {"epsilon": share * found["epsilon"]}

    return Altered(answer)


def alarms(program: Program, seeds: Sequence[int], run: Sequence[str], level: float = 0.001) -> int:
    runs = (Runner(program, Options(run, seed=seed, level=level)).results() for seed in seeds)
    return sum(any(r.status in ("failed", "errored") for r in results) for results in runs)


def main() -> None:
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 40)
    heading("wrong program", "runs", "runs that fail it")
    for share in (0.88, 0.87):
        row(f"{share} of ε", len(seeds), alarms(claiming(share), seeds, ["*.coins-*"]))
    for times in (1.2, 1.3):
        row(f"fails at {times}·δ", len(seeds), alarms(failing(times), seeds, ["*.often"]))
    heading("correct program", "level", "runs", "runs with an alarm")
    for level in (0.001, 0.2):
        row("fails at exactly δ", level, len(seeds), alarms(failing(1), seeds, [], level))
    # The methods take turns, since a run of all takes minutes.
    methods = [selector["method"] for selector in adapter.declaration()["selectors"]]
    turns = (alarms(Reference(methods[seed % len(methods)]), [seed], []) for seed in seeds)
    row("the reference", 0.001, len(seeds), sum(turns))


if __name__ == "__main__":
    main()
