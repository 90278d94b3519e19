"""Seeded files of the kinds that each release read. They still give the values written into them."""

import datetime
import io
import json
import random
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import openpyxl
import pandas as pd
import pytest

from hyposel_ref.cli.inputs import read_data, read_inputs
from hyposel_ref.cli.main import build_parser

ROWS, SEEDS = 40, range(25)
NAMES = ["mass", "NO2", "pH 7.4", "24h urine", "n=40", "index", "Temp °C", "% fat", "<CLOSE>"]
BESIDE = {
    "who": ["Ann Lee", "Bo"],
    "day": ["01/03/2021", "02/03/2021"],
    "remark": ["", "", "late"],
    "spare": [""],
    "lap": ["1:02.5", "0:59.1"],
    "pack": ["10 kg", "500 g"],
    "fee": ["€5", "€7"],
    "band": ["<5", "5-10"],
    "firmware": ["v1.2", "v1.3"],
    "frequency": ["daily", "weekly"],
}


@dataclass
class File:
    content: str | bytes
    values: list[float]
    options: list[str] = field(default_factory=list)


def measurements(rng):
    return [round(rng.gauss(50, 10), 1) for _ in range(ROWS)]


def text(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(list(row))
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def named(rng, values):
    return [["who", rng.choice(NAMES)], *([f"p{k}", x] for k, x in enumerate(values))]


def beside_other_columns(rng):
    values, name, delimiter = measurements(rng), rng.choice(NAMES), rng.choice(",;\t|")
    mark = rng.choice(".,") if delimiter == ";" else "."
    columns = [[name, *(str(x).replace(".", mark) for x in values)]]
    for other in rng.sample(sorted(BESIDE), rng.randint(0, 3)):
        columns.insert(rng.randint(0, len(columns)), [other, *rng.choices(BESIDE[other], k=ROWS)])
    title = rng.choice(["", "Results of May\n\n", "# from a logger\n"])
    options = rng.choice([[], ["--column", name.upper()]])
    return File(title + text(zip(*columns, strict=True), delimiter), values, options)


def between_spaces(rng):
    values = measurements(rng)
    rows = [["site", "x", "sex"], *([f"S{k}", x, rng.choice("MF")] for k, x in enumerate(values))]
    return File(text(rows, rng.choice([" ", "   "])), values)


def with_units(rng):
    values = measurements(rng)
    header, *rows = named(rng, values)
    units = [rng.choice(["", "-"]), rng.choice(["kg", "(cm)", "1/s", "mg/100ml", "years"])]
    return File(text([header, units, *rows]), values)


def with_a_total(rng):
    values = measurements(rng)
    total = rng.choice([round(sum(values), 1), round(np.mean(values), 1), ROWS, "", "40 items"])
    return File(
        text([*named(rng, values), [rng.choice(["Total", "Sum", "TOTAL:"]), total]]), values
    )


def starting_like_a_year(rng):
    values = [rng.randint(1900, 2099), *(rng.randint(1000, 6000) for _ in range(ROWS))]
    return File(text(zip(values)), values)


def with_three_decimals(rng):
    values = [round(rng.uniform(1, 9), 3) for _ in range(ROWS)]
    return File(text([f"{x:.3f}"] for x in values) + "120\n", [*values, 120])


def of_ranks(rng):
    values = list(range(1, rng.randint(4, ROWS)))
    return File(text([["who", "rank"], *named(rng, values)[1:]]), values)


def of_frequencies(rng):
    counts = [rng.randint(1, 300) for _ in range(6)]
    header = rng.choice([["goals", "games"], [" Goals ", " GAMES"]])
    values = [goals for goals, count in enumerate(counts) for _ in range(count)]
    options = [*rng.choice([["--column", "goals"], []]), "--counts", "games"]
    return File(text([header, *enumerate(counts)], rng.choice(",;")), values, options)


def in_a_workbook(rng):
    values = measurements(rng)
    beside = rng.choice([datetime.time(8, 10), datetime.date(2021, 3, 1), "=C2*2", None])
    rows = [["who", "other", "x"], *([f"p{k}", beside, x] for k, x in enumerate(values))]
    return File(workbook(rows + rng.choice([[], [["Total", None, "=SUM(C2:C41)"]]])), values)


def in_an_array(rng):
    values = measurements(rng)
    np.save(buffer := io.BytesIO(), np.reshape(values, rng.choice([-1, (-1, 1), (1, -1)])))
    return File(buffer.getvalue(), values)


def of_prices(rng):
    values = measurements(rng)
    rows = [[1000 + 7 * k, f"${x:.2f}"] for k, x in enumerate(values)]
    return File(text([[rng.choice(["id", "order_id", "index"]), "price"], *rows]), values)


def with_subtotals(rng):
    values, rows = measurements(rng), [["region", "x"]]
    for region, part in (("East", values[:15]), ("West", values[15:])):
        rows += [*([region, x] for x in part), [f"{region} Total", round(sum(part), 1)]]
    return File(text(rows), values)


def in_records(rng):
    values = measurements(rng)
    start = rng.choice([0, 2001])
    index = pd.RangeIndex(start, start + ROWS, name=rng.choice([None, "year"]))
    frame = pd.DataFrame({"who": "Ann", "x": values}, index)
    lines = frame.to_json(orient="records", lines=True)
    return File(rng.choice([frame.to_parquet(), lines, json.dumps(values)]), values)


def of_truths(rng):
    values, words = [0, 1, *rng.choices([0, 1], k=ROWS)], rng.choice([["no", "yes"], [False, True]])
    return File(text([["id", "ok"], *enumerate(words[x] for x in values)]), values)


KINDS = {
    "82d851a": [
        beside_other_columns,
        between_spaces,
        with_units,
        with_a_total,
        starting_like_a_year,
        with_three_decimals,
        of_ranks,
        of_frequencies,
        in_a_workbook,
        in_an_array,
    ],
    "d410429": [of_prices, with_subtotals, in_records, of_truths],
}


def saved(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return str(path)


@pytest.mark.parametrize("kind", [kind for kinds in KINDS.values() for kind in kinds])
def test_a_file_of_samples_gives_its_values(tmp_path, kind):
    for seed in SEEDS:
        file = kind(random.Random(seed))
        arguments = ["fit", "--samples", saved(tmp_path / "data", file.content), *file.options]
        sample, _ = read_data(build_parser().parse_args(arguments))
        assert np.repeat(sample.values, sample.counts).tolist() == sorted(file.values), seed


def table_and_words(rng):
    """Return a table of two candidates, a file of its outcomes, and the position of each."""
    outcomes = rng.choice([["red", "tan", "blue"], ["5mg", "10mg", "20mg"], ["0", "1", "2+"]])
    spell = rng.choice([str, "{:.0%}".format, "{:.3f}".format])
    masses = [[spell(a), spell(b)] for a, b in ((0.5, 0.1), (0.3, 0.2), (0.2, 0.7))]
    rows = [["o", *rng.sample(NAMES, 2)], *([o, *m] for o, m in zip(outcomes, masses, strict=True))]
    rows += rng.choice([[], [["Total", spell(1.0), spell(1.0)]]])
    drawn = rng.choices(range(3), k=ROWS)
    samples = named(rng, [outcomes[k] for k in drawn]) + rng.choice([[], [["Total", ROWS]]])
    return text(rows, rng.choice(",;\t")), text(samples), drawn


def test_a_table_and_a_file_of_its_outcomes_give_their_values(tmp_path):
    for seed in SEEDS:
        table, samples, drawn = table_and_words(random.Random(seed))
        arguments = ["select", "--candidates", saved(tmp_path / "table", table)]
        arguments += ["--samples", saved(tmp_path / "data", samples)]
        inputs = read_inputs(build_parser().parse_args(arguments))
        assert np.allclose(inputs.candidates.masses, [[0.5, 0.3, 0.2], [0.1, 0.2, 0.7]]), seed
        assert dict(zip(inputs.sample.values, inputs.sample.counts, strict=True)) == Counter(drawn)
