"""``hyposel check``, on true certificates and on forged ones."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from hyposel_ref.numeric import Rng
from verify.engine.claim import claim, control
from verify.evidence.exact import for_each, require
from verify.evidence.record import Record
from verify.pipeline.figures.truth import command, counted, density, files, printed, tally_text

Fields = dict[str, Any]
# The least by which a forgery is wrong. The checker allows a thousandth of it for rounding.
LIE = 1e-6
TABLE = "x,a,b,c,d\n0,.5,.5001,.501,.1\n1,.3,.2999,.299,.1\n2,.2,.2,.2,.8\n"


def _runs(rng: Rng) -> Iterator[tuple[str, str, str]]:
    """Yield the command, its candidates or families, and samples. Each winner has close rivals."""
    bell = tally_text(*density(stats.norm()).sample(2000, rng))
    counts = tally_text(*counted(stats.poisson(4)).sample(10**6, rng))
    yield "select", "norm([-0.01, 0, 0.002, 0.01, 3], 1)", bell
    yield "select", "poisson([3.99, 4, 4.001, 9])", counts
    yield "select", TABLE, tally_text(range(3), rng.multinomial(10**8, [0.5, 0.3, 0.2]))
    yield "fit", "norm,uniform", bell
    yield "fit", "gamma,uniform", tally_text(["0-1", "1-2", "2-4", ">4"], [260, 330, 320, 90])


def _forgeries(true: Fields, ranking: list[Fields], lie: float) -> Iterator[tuple[str, Fields]]:
    """Yield what is changed in a certificate, and the changed fields."""
    least = true["max_semi_distance"]
    yield "a max semi-distance that is too small", {"max_semi_distance": least - lie}
    yield "more samples", {"samples": true["samples"] + 1}
    yield "witnesses that show nothing", {"witnesses": list(range(len(true["witnesses"])))}
    for rival in ranking:
        if "index" in rival and rival["max_semi_distance"] > least + LIE:
            claimed = {"winner": rival["index"], "max_semi_distance": rival["max_semi_distance"]}
            yield f"the rival {rival['index']} as the winner", claimed
    if "reported" in true:
        yield "another reported law", {"reported": "norm(loc=1, scale=3)"}
    if "cells" in true and true["cells"]["axes"][0]["lattice"] is None:
        axes = [{"lattice": None, "cuts": [1e6]}]
        yield "cells that hide all", {"cells": {"axes": axes, "points": []}, "max_semi_distance": 0}


def _rejects(run: tuple[str, str, str], write: Callable[[str, str], str], lie: float) -> bool:
    name, given, samples = run
    inputs = ["--samples", write("s.csv", samples), "--counts", "count"]
    if name == "select":
        inputs += ["--candidates", write("c.txt", given)]
    saved, families = write("c.json", ""), ["--families", given] * (name == "fit")
    found = printed(given, name, *inputs, *families, "--certificate", saved, in_words=False)
    true = json.loads(Path(saved).read_text("utf-8"))
    require(command("check", "--certificate", saved, *inputs)[0] == 0, f"{given}: it is refused")
    forgeries = list(_forgeries(true, found.ranking, lie))
    for change, fields in forgeries:
        status, _ = command(
            "check", "--certificate", write("f.json", json.dumps(true | fields)), *inputs
        )
        require(status == 1, f"a certificate with {change} passes, for {given}")
    return name == "fit" or sum("rival" in change for change, _ in forgeries) >= 2


@claim(
    "figures.check",
    "tested",
    "hyposel check accepts the certificates of select and fit. It rejects one that names a rival as "
    "the winner, however close, or that misstates a figure by a millionth.",
    control("the figure is misstated by less than rounding", lie=1e-17),
)
def _check(record: Record, lie: float = LIE) -> None:
    rng = record.rng()
    runs = [run for _ in range(record.effort(1)) for run in _runs(rng)]
    with files() as write, np.errstate(all="ignore"):
        for_each(
            record, "True and forged certificates", runs, lambda run: _rejects(run, write, lie)
        )
