"""Change the reference in one place at a time, and see whether the verifier notices.

    python -m benchmarks.mutation                            # all that is in scope
    python -m benchmarks.mutation hyposel_ref/solve.py       # some files or folders
    python -m benchmarks.mutation hyposel_ref/methods --judges 'way.*' '*.row'
    python -m benchmarks.mutation hyposel_ref/bounds.py --list
    python -m benchmarks.mutation --match sampling_error --verbose

A mutant is loaded in a fork, so this needs Linux, and nothing in the working tree changes. It faces
the claims that reach it, quickest first and without their controls, until one fails.

Each survivor needs a reason in some file ``survivors/AREA.toml``, or the exit status is 1:

    [[harmless]]
    reason = "Only the size of a cache changes."
    mutants = ["the key, as it is printed", "another key"]

A claim is traced again when a file that it ran has changed. A kill or a time-out is kept until the
mutated file changes, so use ``--fresh`` after weakening a claim, and for figures to publish.
"""

import argparse
import json
import sys
import tempfile
import tomllib
import zlib
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.mutation.forks import TIMED_OUT
from benchmarks.mutation.judge import Judge
from benchmarks.mutation.mutants import Mutant, mutants_of

ROOT = Path(__file__).resolve().parents[2]
# A file belongs to the first area that has it.
AREAS = {
    "real_line": ["candidates/real_line"],
    "tables": ["candidates/tables"],
    "densities": ["candidates/densities"],
    "candidates": ["candidates"],
    "methods": ["methods"],
    "solve": ["solve.py", "problem.py", "bounds.py"],
    "constants": [
        "algorithms",
        "kernels",
        "lower_bounds",
        "oracles",
        "numeric.py",
        "samples.py",
        "identity.py",
    ],
}
VERDICTS = "killed", TIMED_OUT, "explained", "unexplained"


def files_in_scope() -> dict[str, str]:
    """Return the area of each file."""
    areas: dict[str, str] = {}
    for area, parts in AREAS.items():
        for part in (ROOT / "hyposel_ref" / part for part in parts):
            for file in sorted(part.rglob("*.py")) if part.is_dir() else [part]:
                areas.setdefault(file.relative_to(ROOT).as_posix(), area)
    return areas


def all_mutants() -> list[Mutant]:
    return [
        mutant
        for path, area in files_in_scope().items()
        for mutant in mutants_of(path, (ROOT / path).read_text("utf-8"), area == "constants")
    ]


def reasons() -> dict[str, str]:
    """Return why each recorded survivor is harmless."""
    return {
        key: group["reason"]
        for file in Path(__file__).with_name("survivors").glob("*.toml")
        for group in tomllib.loads(file.read_text("utf-8"))["harmless"]
        for key in group["mutants"]
    }


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    cache = Path(tempfile.gettempdir()) / f"hyposel-mutation-{zlib.crc32(bytes(ROOT)):x}"
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT])
    parser.add_argument("--judges", nargs="+", default=["*"], help="patterns of claim ids")
    parser.add_argument("--match", default="", help="only mutants whose key has this text")
    parser.add_argument("--list", action="store_true", help="print the keys, and run nothing")
    parser.add_argument("--fresh", action="store_true", help="forget earlier kills")
    parser.add_argument("--skip-explained", action="store_true", help="take the reasons on trust")
    parser.add_argument("--verbose", action="store_true", help="name the claim behind each kill")
    parser.add_argument("--cache", type=Path, default=cache, help="default: %(default)s")
    return parser.parse_args()


def main() -> int:
    options, areas, everything, explained = _arguments(), files_in_scope(), all_mutants(), reasons()
    chosen = [
        mutant
        for mutant in everything
        if options.match in mutant.key
        and any((ROOT / mutant.path).is_relative_to(path.resolve()) for path in options.paths)
    ]
    if not chosen:
        raise SystemExit("there are no mutants there")
    if options.list:
        print("\n".join(mutant.key for mutant in chosen))
        return 0
    by_line = {path for path, area in areas.items() if area != "constants"}
    judge = Judge(ROOT, options.cache, options.judges, by_line)
    if options.fresh:
        judge.kills.clear()
    rows = {mutant.place.row for mutant in everything}
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for mutant in chosen:
        ids, has_reason = judge.claims_for(mutant, rows), mutant.key in explained
        killer = judge.killer(mutant, None if has_reason and options.skip_explained else ids)
        if killer is None:
            verdict = "explained" if has_reason else "unexplained"
            note = f"survives {len(ids)} claims"
        else:
            verdict, note = (TIMED_OUT, TIMED_OUT) if killer == TIMED_OUT else ("killed", killer)
        counts[areas[mutant.path]][verdict] += 1
        is_needless = verdict == "killed" and has_reason
        if options.verbose or is_needless or verdict in ("unexplained", TIMED_OUT):
            note += ", so it needs no reason" * is_needless
            print(f"{json.dumps(mutant.key, ensure_ascii=False)},  # {note}", flush=True)
    for key in sorted(set(explained) - {mutant.key for mutant in everything}):
        print(f"no such mutant: {key}")
    print(f"\n| area | mutants | {' | '.join(VERDICTS)} |\n" + "| --- " * 6 + "|")
    for area, count in counts.items():
        print(f"| {area} | {count.total()} | {' | '.join(str(count[v]) for v in VERDICTS)} |")
    print(f"\nJudges: {len(judge.reach)} of {judge.claim_count} claims.", end=" ")
    print("The others may kill more." * (len(judge.reach) < judge.claim_count))
    return int(any(count["unexplained"] for count in counts.values()))


if __name__ == "__main__":
    sys.exit(main())
