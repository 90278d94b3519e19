"""A selection in words, and as JSON."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

import numpy as np

from hyposel_ref.api import samples_needed
from hyposel_ref.certificate import AnyCertificate, ProofCertificate
from hyposel_ref.cli.terminal import printable
from hyposel_ref.errors import InputError
from hyposel_ref.methods.table import METHODS
from hyposel_ref.numeric import Array
from hyposel_ref.readers.reading import Reading
from hyposel_ref.selection import Selection
from hyposel_ref.words import counted

# From this epsilon on, the report says how many samples would bring it down to USEFUL_EPSILON.
WEAK_EPSILON = 0.25
USEFUL_EPSILON = 0.1
# From this lower bound on OPT, or on the choice's distance, the report calls the fit poor.
POOR_FIT = 0.05
SHOWN_WEIGHTS = 10


def upward(value: float, digits: int = 4) -> str:
    """Print an upper bound in so many digits, never below its value."""
    return _in_digits(value, digits, ROUND_CEILING)


def downward(value: float, digits: int = 4) -> str:
    """Print a lower bound in so many digits, never above its value."""
    return _in_digits(value, digits, ROUND_FLOOR)


def _in_digits(value: float, digits: int, rounding: str) -> str:
    rounded = Context(digits, rounding).create_decimal(repr(float(value)))
    return f"{float(rounded):.{digits}g}"


def name_of(index: int, names: list[str] | None) -> str:
    return printable(names[index]) if names else f"row {index}"


def percentiles(draws: Array) -> list[float]:
    """Return those from 1 to 99."""
    return list(np.percentile(draws.astype(float), range(1, 100), method="inverted_cdf").tolist())


def choice_lines(
    selection: Selection, names: list[str] | None, draws: Array | None = None
) -> list[str]:
    """Say what was chosen. ``draws`` describe a law that has no name."""
    if selection.index is not None:
        return [f"Choice: {name_of(selection.index, names)}"]
    if draws is not None:
        quartiles = ", ".join(f"{value:.4g}" for value in percentiles(draws)[24::25])
        return [
            f"Choice: a distribution that is none of the candidates, with quartiles near {quartiles} "
            "(--json prints its percentiles, and --plot draws it)"
        ]
    if selection.weights is None:
        return ["Choice: a distribution that is none of the candidates (--json prints its masses)"]
    weights = selection.weights.astype(float)
    kept = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
    lines = [f"  {_weight(weights[i])}  {name_of(int(i), names)}" for i in kept[:SHOWN_WEIGHTS]]
    if len(kept) > SHOWN_WEIGHTS:
        lines.append(f"  and {len(kept) - SHOWN_WEIGHTS:,} more (--json prints all)")
    return [f"Choice: a mixture of {len(kept):,} candidates", *lines]


def _weight(weight: float) -> str:
    """Print a weight above 0. Only one that is all of the mixture reads as 1."""
    if weight < 0.00005:
        return f"{weight:6.0e}"
    return f"{weight if weight >= 1 else min(weight, 0.9999):.4f}"


def closeness_lines(selection: Selection) -> list[str]:
    """Say how far the choice is from the truth, as far as the samples show."""
    lower, upper = selection.distance_lower_bound, selection.distance_upper_bound
    if lower is None:
        return [
            "Closeness: not measured, since the choice gives no exact CDF or masses at the samples."
        ]
    # The distance bounds the error on every set, so it serves where outcomes have no order.
    error, what = selection.interval_error, "range"
    if error is None:
        error, what = 1 if upper is None else upper, "set of outcomes"
    lines = [
        f"Closeness: with probability {_confidence(selection)}, the probability of any {what} is "
        f"off by at most {upward(error, 2)}{', which says nothing' if error >= 1 else ''}."
    ]
    least = downward(lower, 2)
    if upper is None:
        span = f"at least {least}" if lower else "not shown to be above 0"
        span += "; for a density, samples give no upper bound"
    else:
        span = f"between {least} and {upward(upper, 2)}" if lower else f"at most {upward(upper, 2)}"
    if lower or upper is None or upper < 1:
        lines.append(f"  Its total variation distance from the truth is {span}.")
    if lower >= POOR_FIT:
        lines.append(
            f"  The fit is provably poor: at least {least} of the probability is misplaced."
        )
    return lines


def _confidence(selection: Selection) -> str:
    chance = Context(12, ROUND_FLOOR).subtract(1, Decimal(repr(float(selection.delta))))
    return f"{100 * float(chance):.12g}%"


def guarantee_lines(
    selection: Selection, n: int, opt_bound: float | None = None, share: float = 1
) -> list[str]:
    """Say what is guaranteed, what OPT is at least, and whether that means anything.

    ``share`` is the part of the user's samples that the selection sees.
    """
    confidence = _confidence(selection)
    if selection.epsilon is None:
        lines = [f"Guarantee: none; no bound is proved for {selection.method}."]
    else:
        given = "" if opt_bound is None else f"if OPT is at most {downward(opt_bound, 6)}, then "
        lines = [
            f"Guarantee: {given}with probability {confidence}, the choice is within "
            f"{upward(selection.factor)} x OPT + {upward(selection.epsilon)} of the true "
            "distribution in total variation, where OPT is the distance of the best candidate.",
            f"Theorem: {selection.theorem} (hyposel-verify show {selection.theorem})",
        ]
    bound = f"Lower bound: OPT is at least {downward(selection.opt_lower_bound)}."
    if selection.opt_lower_bound >= POOR_FIT:
        bound += " No candidate fits: each misplaces at least that share of the probability."
    excess = (selection.epsilon or 0) - (opt_bound or 0)
    return [*lines, bound, *([_too_few(selection, n, share)] if excess >= WEAK_EPSILON else [])]


def _too_few(selection: Selection, n: int, share: float) -> str:
    verdict = "to mean anything" if (selection.epsilon or 0) >= 1 else "to say much"
    text = f"Too few samples for the guarantee {verdict}: it rests on {selection.samples:,}."
    method, delta = selection.method, selection.delta
    factor = selection.factor if METHODS[method].takes_factor else None
    try:
        needed = samples_needed(n, USEFUL_EPSILON, delta, method=method, factor=factor)
    except InputError:
        return text
    if needed <= selection.samples:
        if getattr(selection, "refit_distance", 0) >= USEFUL_EPSILON:
            return "The guarantee is weak because half of the data may give quite another law."
        return "The guarantee is weak because these candidates could only be compared coarsely."
    total = math.ceil(needed / share)
    return f"{text} An added error of {USEFUL_EPSILON} takes {total:,} or more in all."


def ranking_lines(rows: list[tuple[str, float]], heading: str) -> list[str]:
    """Tabulate candidates by max semi-distance."""
    return [f"  max semi-distance  {heading}"] + [f"  {w:17.6f}  {name}" for name, w in rows]


def reading_lines(readings: dict[str, Reading]) -> list[str]:
    """Say what was read from each file, and what was not."""
    lines = []
    for file, reading in readings.items():
        parts = [counted(reading.values, "value" if file == "samples" else "candidate")]
        if reading.column:
            parts.append(f"from column {_short(reading.column)}")
        elif file == "samples":
            parts.append("from all cells")
        if reading.sheet:
            parts.append(f"of sheet {_short(reading.sheet)}")
        if reading.counts:
            parts.append(f"with the counts in {_short(reading.counts)}")
        if reading.unknown:
            parts.append(f"({reading.unknown:,} unknown to all candidates)")
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in (+reading.skipped).items())
        skipped = f"{counted(reading.skipped.total(), 'row')} skipped ({reasons})"
        lines.append(f"{' '.join(parts)}; {skipped if reasons else 'no row skipped'}.")
    return [f"Read: {line}" for line in lines]


def _short(name: str) -> str:
    return printable(name[:60])


def readings_as_json(readings: dict[str, Reading]) -> dict[str, Any]:
    return {file: vars(r) | {"skipped": dict(+r.skipped)} for file, r in readings.items()}


def method_line(selection: Selection, n: int) -> str:
    sizes = [(n, "candidate"), (selection.samples, "sample"), (selection.queries, "pair")]
    return f"Method: {selection.method}; {', '.join(counted(*size) for size in sizes)} evaluated."


def as_json(selection: Selection, distribution: Any) -> dict[str, Any]:
    """Return the fields of a selection as plain data."""
    weights = selection.weights
    return {
        "format": "hyposel-selection",
        "version": 1,
        "method": selection.method,
        "theorem": selection.theorem,
        "index": selection.index,
        "name": selection.name,
        "factor": selection.factor,
        "epsilon": selection.epsilon,
        "delta": selection.delta,
        "opt_lower_bound": selection.opt_lower_bound,
        "distance_lower_bound": selection.distance_lower_bound,
        "distance_upper_bound": selection.distance_upper_bound,
        "interval_error": selection.interval_error,
        "queries": selection.queries,
        "samples": selection.samples,
        "distribution": distribution,
        "weights": None if weights is None else weights.astype(float).tolist(),
        "certificate": certificate_as_json(selection.certificate),
    }


def certificate_as_json(certificate: AnyCertificate | None) -> dict[str, Any] | None:
    if certificate is None:
        return None
    fields: dict[str, Any] = {"winner": int(certificate.winner)}
    if isinstance(certificate, ProofCertificate):
        fields["kind"] = "first-proof"
    else:
        fields["max_semi_distance"] = float(certificate.max_semi_distance)
    return fields | {"witnesses": certificate.witnesses.tolist()}
