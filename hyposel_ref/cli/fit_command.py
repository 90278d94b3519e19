"""``hyposel fit``."""

import json
from argparse import Namespace
from dataclasses import replace
from typing import Any

from hyposel_ref.api import as_generator, checked_delta
from hyposel_ref.candidates.real_line.named import Named
from hyposel_ref.cli import outputs, report
from hyposel_ref.cli.inputs import Inputs, read_data
from hyposel_ref.cli.run import Run
from hyposel_ref.cli.terminal import notice, progress
from hyposel_ref.fitting.fit import Fitting, fit_data
from hyposel_ref.readers.reading import Reading
from hyposel_ref.words import counted

NAMED_TIES = 5


def run(options: Namespace) -> int:
    delta, rng = checked_delta(options.delta), as_generator(options.seed)
    families = None if options.families is None else options.families.split(",")
    outputs.check_destinations(options)
    with progress():
        data, reading = read_data(options)
        fitting = fit_data(data, families, delta, rng)
    result, parts, readings = fitting.result, fitting.parts, {"samples": reading}
    for note in result.notes:
        if options.json or (note not in fitting.cautions and not _is_constant(fitting)):
            notice(note)
    text = json.dumps(_as_json(fitting, readings)) if options.json else _as_text(fitting, readings)
    inputs = Inputs(parts.candidates, parts.observed, readings)
    outputs.write(options, Run(inputs, parts.problem, result, [], fitting), text)
    return 0


def python_line(law: Any) -> str:
    """Return a line of Python that makes the law, as ``law``."""
    if type(law) is Named:
        return f"from scipy import stats; law = stats.{law!r}"
    return f'from hyposel_ref import parse_law; law = parse_law("{law!r}")'


def _is_constant(fitting: Fitting) -> bool:
    return fitting.final.choice == "point" and len(fitting.parts.observed.values) == 1


def _as_json(fitting: Fitting, readings: dict[str, Reading]) -> dict[str, object]:
    result = fitting.result
    extras = {
        name: getattr(result, name)
        for name in ("selection_samples", "notes", "selected", "refit_distance")
    }
    extras["python"] = python_line(fitting.final.law)
    extras["ranking"] = [each._asdict() | {"distribution": each.name} for each in result.ranking]
    return (
        report.as_json(result, result.name) | extras | {"read": report.readings_as_json(readings)}
    )


def _as_text(fitting: Fitting, readings: dict[str, Reading]) -> str:
    result, final, n = fitting.result, fitting.final, fitting.parts.problem.n
    lines, python = [f"Choice: {result.name}"], f"Python: {python_line(final.law)}"
    if _is_constant(fitting):
        return "\n".join([*lines, *result.notes, python, *report.reading_lines(readings)])
    lines += [*report.closeness_lines(result), *(f"Caution: {text}" for text in fitting.cautions)]
    if final.choice != "point" and "point(" in repr(final.law):
        lines.append(
            "The choice has a spike: point(x) adds mass at x, beyond what the family gives it."
        )
    if others := final.tied[1:]:
        more = f" and {len(others) - NAMED_TIES} more" * (len(others) > NAMED_TIES)
        named = ", ".join(others[:NAMED_TIES]) + more
        lines.append(f"Families that fit nearly as well: {named}.")
    rested = replace(result, samples=result.selection_samples)
    method = (
        f"Method: the simplest good fit of {counted(len(final.laws), 'family', 'families')}, on all samples. "
        f"It is within {report.upward(result.refit_distance, 2)} of best-first's choice, on "
        f"{result.selection_samples:,} of them, among {counted(n, 'candidate')} proposed from the others."
    )
    lines += [python, "", *report.guarantee_lines(rested, n, share=0.5), ""]
    return "\n".join([*lines, *report.reading_lines(readings), method])
