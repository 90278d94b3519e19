"""The factors of the example rules, and the processor time that ``worst_case`` takes for them.

Run it as ``python -m benchmarks.worst_case``. It exits with 1 if a factor or a target is missed.
"""

import math
import os
import runpy
import sys
from fractions import Fraction
from pathlib import Path

from benchmarks.timing import heading, row
from verify.worst_case import worst_case
from verify.worst_case.result import Factor

# The factors at n = 2 to 5, where they are known.
KNOWN: dict[str, list[Factor | None]] = {
    "least_max": [3, 3, 3, 3],
    "least_sum": [3, 4, 5, 6],
    "least_second_largest": [None, math.inf, math.inf, math.inf],
    "most_wins": [3, 9, 9, 9],
    "winner_meets_next": [3, 9, 27, 81],
    "inverse_weights": [2, 3, 4, 5],
    "mixture": [2, Fraction(7, 3), Fraction(5, 2), None],
}
# In seconds.
TARGETS = {2: 60, 3: 60, 4: 60, 5: 300}


def processor_time() -> float:
    return sum(os.times()[:4])


def main() -> int:
    rules, missed = runpy.run_path(str(Path(__file__).parents[1] / "examples/rules.py")), 0
    heading("rule", *(f"n = {n}" for n in TARGETS))
    for name, factors in KNOWN.items():
        cells = []
        for (n, target), factor in zip(TARGETS.items(), factors, strict=True):
            if factor is None:
                cells.append("")
                continue
            start = processor_time()
            found = worst_case(rules[name], n, time_limit=4 * target)
            seconds = processor_time() - start
            is_met = found.upper == factor and found.lower >= factor - 1e-6 and seconds <= target
            missed += not is_met
            cells.append(f"{found.upper} in {seconds:.1f} s" + f" (missed: {found})" * (not is_met))
        row(f"`{name}`", *cells)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
