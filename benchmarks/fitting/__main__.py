"""Print the targets of ``fit`` with what is measured. Rows for each column go to standard error.

pip install ".[benchmark]" && python -m benchmarks.fitting
"""

import sys
from functools import partial

import numpy as np

from benchmarks.fitting import real
from benchmarks.fitting.synthetic import (
    CLEAN,
    MEMBERS,
    SAMPLES,
    contaminated,
    distance,
    parameter_count,
)
from benchmarks.fitting.tools import by_fitter, by_hyposel
from benchmarks.timing import heading, ratio, row
from hyposel_ref import fit

SEEDS = range(10)


def real_rows(listing: str) -> None:
    found = [real.scored(*column) for column in real.columns(listing)]
    for name, distances, family, _ in found:
        print(name, *(f"{each:.3f}" for each in distances), family, file=sys.stderr)
    table = np.array([column.distances for column in found])
    ours, fitter, mixture = table.mean(axis=0)
    lead = table[:, 1 if fitter < mixture else 2] - table[:, 0]
    row(
        f"mean held-out TV, the {listing} {len(found)} columns",
        "0.9 times the better peer's; more wins than losses",
        f"{ours / min(fitter, mixture):.2f} times: {ours:.3f}, against {mixture:.3f} for "
        f"`GaussianMixture` and {fitter:.3f} for `fitter`; {sum(lead > 0)} wins, {sum(lead < 0)} losses",
    )
    stable = sum(column.is_stable for column in found)
    row(
        f"the same family over three seeds, the {listing} columns",
        "27 of 30",
        f"{stable} of {len(found)}",
    )


def clean_rows() -> None:
    hits, errors = {}, {}
    for law in MEMBERS:
        name, runs = law.dist.name, [law.rvs(SAMPLES, random_state=seed) for seed in SEEDS]
        found = [fit(values, rng=0) for values in runs]
        families = [each.ranking[0].family for each in found]
        hits[name] = sum(f == name or parameter_count(f) < parameter_count(name) for f in families)
        if hasattr(law, "pdf"):
            laws = [
                (each.distribution, by_fitter(x, 0)) for each, x in zip(found, runs, strict=True)
            ]
            errors[name] = np.mean(
                [[distance(law, each) for each in pair] for pair in laws], axis=0
            )
        print(name, hits[name], np.round(errors.get(name, []), 4), file=sys.stderr)
    short = ", ".join(
        f"`{name}` {count}" for name, count in hits.items() if count < 0.9 * len(SEEDS)
    )
    row(
        f"clean samples of {len(hits)} families: that one, or one with fewer parameters",
        "9 runs of 10",
        f"{sum(hits.values())} of {len(hits) * len(SEEDS)}"
        + f"; below 9 of 10: {short}" * bool(short),
    )
    worst = max(errors, key=lambda name: errors[name][0] / errors[name][1])
    ours, theirs = np.mean(list(errors.values()), axis=0)
    row(
        f"their mean TV, for the {len(errors)} continuous ones",
        "1.2 times `fitter`'s",
        f"{ours:.4f} against {theirs:.4f}; "
        f"at worst {errors[worst][0] / errors[worst][1]:.2f} times, for `{worst}`",
    )


def outlier_row() -> None:
    means = []
    for law in CLEAN.values():
        runs = [contaminated(law, 0.05, np.random.default_rng(seed)) for seed in SEEDS]
        means.append(
            [np.mean([distance(law, tool(x, 0)) for x in runs]) for tool in (by_hyposel, by_fitter)]
        )
    ours, theirs = (", ".join(f"{mean:.3f}" for mean in each) for each in zip(*means, strict=True))
    row(f"mean TV with 5% gross outliers: {', '.join(CLEAN)}", "0.02", f"{ours}; `fitter` {theirs}")


def time_rows() -> None:
    against_fitter, against_few = [], []
    for law in CLEAN.values():
        few, many = (law.rvs(size, random_state=0) for size in (SAMPLES, 10**6))
        against_fitter.append(ratio(partial(by_hyposel, few, 0), partial(by_fitter, few, 0)))
        against_few.append(ratio(partial(by_hyposel, many, 0), partial(by_hyposel, few, 0)))
    row(
        "time for 5,000 values, on the same three",
        "4 times `fitter`",
        ", ".join(f"{r:.1f}" for r in against_fitter),
    )
    row("time for 10⁶ values", "5 times that for 5,000", ", ".join(f"{r:.1f}" for r in against_few))


if __name__ == "__main__":
    heading("measure", "target", "measured")
    real_rows("first")
    real_rows("further")
    clean_rows()
    outlier_row()
    time_rows()
