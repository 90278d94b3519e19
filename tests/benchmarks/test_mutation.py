"""The mutation harness changes what it says, and tells kills from survivors."""

import subprocess
import sys

import pytest

if sys.platform != "linux":
    pytest.skip("the harness forks", allow_module_level=True)

from benchmarks.mutation.__main__ import all_mutants, reasons
from benchmarks.mutation.mutants import mutants_of

SOURCE = """
LIMIT = 10**2

def bound(e: tuple[1], slack=0):
    if e is None:
        raise ValueError(f"{e + 1}")
    return min(3 * e + slack, LIMIT)
"""


def test_each_mutant_makes_the_change_that_its_key_names():
    def value(place):
        mutant, names = mutants_of("package/a.py", SOURCE)[place], {}
        exec(mutant.compiled("a.py"), names)
        return mutant.key.split(" | ")[2].split(" in ")[0], names["bound"](20, 7)

    assert [value(place) for place in range(len(mutants_of("package/a.py", SOURCE)))] == [
        ("10 ** 2 → 50", 50),
        ("10 ** 2 → 200", 67),
        ("0 → 1", 67),
        ("min → max", 100),
        ("operator", 53),
        ("right term dropped", 60),
        ("left term dropped", 7),
        ("operator", 7.15),
        ("3 → 2", 47),
    ]


def test_keys_do_not_depend_on_line_numbers():
    before, after = (mutants_of("package/a.py", text) for text in (SOURCE, "\n\n" + SOURCE))
    assert [mutant.key for mutant in before] == [mutant.key for mutant in after]


def test_every_recorded_survivor_is_a_mutant():
    assert set(reasons()) <= {mutant.key for mutant in all_mutants()}


@pytest.mark.parametrize(
    ("judge", "status", "row"),
    [
        ("model.opt-lower-bound", 0, "| 2 | 2 | 0 | 0 | 0 |"),
        ("model.scheffe", 1, "| 2 | 0 | 0 | 0 | 2 |"),
    ],
)
def test_only_a_claim_that_reaches_a_mutant_kills_it(root, tmp_path, judge, status, row):
    options = ["--match", "bounds.py | opt_lower_bound", "--judges", judge, "--cache", tmp_path]
    command = [sys.executable, "-m", "benchmarks.mutation", *options]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True)
    assert (done.returncode, row in done.stdout) == (status, True), done.stderr
