"""How fast files are read, and how often one in a random dialect is refused or misread."""

import tempfile
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import dialects
from benchmarks.timing import heading, peak_bytes, ratio, row, seconds
from hyposel_ref.readers.candidates import read_candidates
from hyposel_ref.readers.observations import read_observations
from hyposel_ref.readers.source import Source

RNG = np.random.default_rng(0)
# The tests use the seeds below 1,000.
SEEDS = range(10**6, 10**6 + 10_000)


def wide_tables(path: Path) -> None:
    heading("candidates", "outcomes", "times `pandas.read_csv`")
    for n, d in ((1000, 50), (8000, 50), (64_000, 50), (50, 8000)):
        frame = pd.DataFrame(RNG.dirichlet(np.ones(d), n).T).add_prefix("h")
        frame.to_csv(path, index_label="x")
        times = ratio(lambda: read_candidates(Source(str(path))), partial(pd.read_csv, path))
        row(f"{n:,}", f"{d:,}", f"{times:.1f}")


def long_columns(path: Path) -> None:
    heading("values", "seconds", "times `numpy.loadtxt`", "peak memory, over the file's size")

    def read() -> None:
        read_observations(Source(str(path)), None, None)

    for count in (10**6, 10**7):
        path.write_text("x\n" + "\n".join(map(str, RNG.normal(size=count).round(6).tolist())))
        time, unit = seconds(read), seconds(partial(np.loadtxt, path, skiprows=1))
        memory = peak_bytes(read) / path.stat().st_size
        row(f"{count:,}", f"{time:.1f}", f"{time / unit:.1f}", f"{memory:.1f}")


def random_dialects() -> None:
    found = Counter(dialects.verdict(dialects.write(np.random.default_rng(s))) for s in SEEDS)
    heading("files", "refused", "a last row left out, with a note", "misread")
    shares = (f"{found[verdict] / len(SEEDS):.1%}" for verdict in ("refused", "noted"))
    row(f"{len(SEEDS):,}", *shares, found["misread"])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        wide_tables(Path(folder) / "table.csv")
        long_columns(Path(folder) / "column.csv")
    random_dialects()
