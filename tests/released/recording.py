"""Record what a release offers, answers and writes. The tests beside this file replay the record.

To record a release, run this from the root of the project, with that release on the path:

    PYTHONPATH=RELEASE:. python -P -m tests.released.recording tests/stored/NAME

A program or a command that the release does not offer is left out of its record.
"""

import contextlib
import io
import json
import lzma
import pickle
import sys
import warnings
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import hyposel_ref as h
from tests.released.interface import MAINS, flags, names
from tests.released.programs import OBJECTS, POSITIONS, PROGRAMS, SETS, described, plain


def pickled_set(make):
    candidates, samples = make()
    prepared = h.prepare(candidates)
    # Prepared candidates keep what these calls build.
    index = h.select(prepared, samples, rng=0).index
    if isinstance(candidates, dict) and "a" in candidates:
        h.select(prepared, samples, method="preprocessed", rng=0)
    return pickle.dumps((prepared, samples, index))


def pickled_object(make):
    thing = make()
    answers = plain(described(thing))
    return pickle.dumps((thing, answers))


SAXONY = "--samples examples/saxony.csv --counts families"
TABLE = f"--candidates examples/saxony-candidates.csv {SAXONY}"
GRID = f"--candidates examples/saxony-grid.txt {SAXONY}"
NEWCOMB = "--samples examples/newcomb.csv"
# The command, the inputs that ``hyposel check`` needs too, and other options.
CERTIFICATES = {
    "table": ("select", TABLE, ""),
    "table-proof": ("select", TABLE, "--method first-proof"),
    "grid": ("select", GRID, ""),
    "grid-proof": ("select", GRID, "--method first-proof"),
    "fit": ("fit", NEWCOMB, "--families norm,t"),
}
REPORTS = {
    "selection": f"hyposel select {TABLE} --json",
    "mixture": f"hyposel select {TABLE} --method mixture --json",
    "fit": f"hyposel fit {NEWCOMB} --families norm,t --json",
    "claims": "hyposel-verify --only mixture.sum --json",
    "hard-instance": "hyposel-verify hard-instance --n 2 --k 2 --ell 2 --samples 1 --json",
    "conformance": "hyposel-verify conform --json --run mixture_weights.known* -- ADAPTER",
    "comparison": "hyposel-verify compare --seeds 1 --json",
}


def run(line, *more):
    """Run a command, and return its status and what it printed."""
    command, *words = line.split()
    if words[-1] == "ADAPTER":
        words[-1:] = [sys.executable, "-P", "-m", "verify", "adapter"]
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8")) as out:
        status = import_module(MAINS[command]).main([*words, *map(str, more)])
    out.seek(0)
    return status, out.read()


def report(line):
    return json.loads(run(line)[1])


def offered(recipes, cook):
    """Return the result of each recipe that this release can follow."""
    results = {}
    for name, recipe in recipes.items():
        try:
            results[name] = cook(recipe)
        except (Exception, SystemExit) as error:
            print(f"left out {name}: {error!r:.100}", file=sys.stderr)
    return results


def record(folder):
    def write(name, entries):
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        (folder / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")

    folder.mkdir(exist_ok=True)
    finder = "verify.engine.discovery" if find_spec("verify.engine") else "verify.claims"
    claims = import_module(finder).all_claims()
    write("interface.json", {"names": names(), "flags": flags(), "claims": [c.id for c in claims]})
    # A release that matches masses by label is no witness for ``POSITIONS``.
    is_positional = not offered({"labels": PROGRAMS["dicts"]}, lambda program: program())
    programs = PROGRAMS | (POSITIONS if is_positional else {})
    write("answers.json", offered(programs, lambda program: plain(program())))
    write("reports.json", offered(REPORTS, report))
    for name, (command, inputs, options) in CERTIFICATES.items():
        run(
            f"hyposel {command} {inputs} {options} --certificate",
            folder / f"certificate-{name}.json",
        )
    pickles = {"sets": offered(SETS, pickled_set), "objects": offered(OBJECTS, pickled_object)}
    (folder / "pickles.xz").write_bytes(lzma.compress(pickle.dumps(pickles)))
    vectors = Path(h.__file__).parent.parent.glob("spec/vectors/*.json")
    documents = [
        json.loads(path.read_bytes()) for path in sorted(vectors) if ".schema" not in path.name
    ]
    (folder / "vectors.json.xz").write_bytes(lzma.compress(json.dumps(documents).encode()))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    record(Path(sys.argv[1]))
