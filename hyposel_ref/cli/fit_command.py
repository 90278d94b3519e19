"""``hyposel fit``."""

import json
from argparse import Namespace
from dataclasses import replace

from hyposel_ref.api import as_generator, checked_delta
from hyposel_ref.cli import outputs, report
from hyposel_ref.cli.inputs import Inputs, read_samples
from hyposel_ref.cli.run import Run
from hyposel_ref.cli.terminal import notice, progress
from hyposel_ref.fitting.fit import Fit, fit_sample
from hyposel_ref.samples import as_written
from hyposel_ref.words import counted


def run(options: Namespace) -> int:
    delta, rng = checked_delta(options.delta), as_generator(options.seed)
    families = None if options.families is None else options.families.split(",")
    outputs.check_destinations(options)
    with progress():
        sample, reading = read_samples(options)
        result, problem, proposing, leaders = fit_sample(sample, families, delta, rng)
    for note in result.notes:
        notice(note)
    inputs = Inputs(problem.line, as_written(sample), {"samples": reading})
    text = json.dumps(_as_json(result, inputs)) if options.json else _as_text(result, inputs)
    outputs.write(options, Run(inputs, problem, result, leaders, proposing), text)
    return 0


def _as_json(result: Fit, inputs: Inputs) -> dict[str, object]:
    ranking = [leader._asdict() | {"distribution": leader.name} for leader in result.ranking]
    read = report.readings_as_json(inputs.readings)
    extras = {"selection_samples": result.selection_samples, "notes": result.notes}
    return report.as_json(result, result.name) | extras | {"ranking": ranking, "read": read}


def _as_text(result: Fit, inputs: Inputs) -> str:
    n = inputs.candidates.n
    rested = replace(result, samples=result.selection_samples)
    lines = [f"Choice: {result.name}", *report.guarantee_lines(rested, n, share=0.5)]
    if result.ranking[0].family != "point" and "point(" in result.ranking[0].name:
        lines.append(
            "The choice has a spike: point(x) adds mass at x, beyond what the family gives it."
        )
    tied = [leader for leader in result.ranking if leader.tied]
    if len(tied) > 1:
        simplest = min(tied, key=lambda leader: leader.name.count("="))
        lines.append(
            f"The first {len(tied)} families, marked =, cannot be told apart: they differ by less "
            f"than the sampling error. Of those with fewest parameters, {simplest.family} leads."
        )
    rows = [
        (f"{'=' if leader.tied and len(tied) > 1 else ' '} {leader.name}", leader.max_semi_distance)
        for leader in result.ranking
    ]
    proposing = result.samples - result.selection_samples
    method = (
        f"Method: {counted(n, 'candidate')} proposed from {counted(proposing, 'sample')}; "
        f"best-first on the other {result.selection_samples:,}."
    )
    lines += ["", *report.ranking_lines(rows, "  best of each family"), ""]
    return "\n".join([*lines, *report.reading_lines(inputs.readings), method])
