"""A certificate as a file. It holds all that was chosen along the way, so a check repeats no choice."""

import json
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from hyposel_ref.atomic import write_atomically
from hyposel_ref.candidates.real_line.line import LineProblem
from hyposel_ref.candidates.real_line.named import Lattice
from hyposel_ref.candidates.real_line.partition import Axis, Partition
from hyposel_ref.certificate import AnyCertificate, Certificate, ProofCertificate
from hyposel_ref.classes import Classes
from hyposel_ref.cli.report import certificate_as_json
from hyposel_ref.cli.run import Run
from hyposel_ref.errors import InputError
from hyposel_ref.fitting.fit import Fitting
from hyposel_ref.fitting.grid import LOOSE, Grid
from hyposel_ref.fitting.held_out import Numbers
from hyposel_ref.numeric import Array
from hyposel_ref.readers.source import Source
from hyposel_ref.samples import Sample, read_sample

FORMAT = "hyposel-certificate"
# Version 2 adds first-proof, grids and classes. All else is still written as 1, so that all can read it.
VERSIONS = 1, 2


@dataclass(frozen=True)
class SavedFit:
    """The proposals by name, the samples that proposed them, and what else ``fit`` chose.

    ``reported`` is the name of the law that it returned, with its distance from the winner.
    """

    proposed: list[str]
    proposing: Sample
    grid: Grid | None
    edges: list[float | None] | None
    reported: tuple[str, float] | None


@dataclass(frozen=True)
class Saved:
    """``cells`` is there for distributions by name."""

    certificate: AnyCertificate
    samples: int
    cells: Partition | None
    fit: SavedFit | None


def save_certificate(path: str, run: Run) -> None:
    fields: dict[str, Any] = {"format": FORMAT, "version": 1, "name": run.selection.name}
    fields["samples"] = run.inputs.sample.total
    fields |= certificate_as_json(run.selection.certificate) or {}
    if isinstance(run.problem, LineProblem):
        cells = run.problem.cells
        axes = [
            {"lattice": a.lattice and asdict(a.lattice), "cuts": a.cuts.tolist()}
            for a in cells.axes
        ]
        fields["cells"] = {"axes": axes, "points": cells.points.tolist()}
    fields |= _of_a_fit(run.fitting) if run.fitting else {}
    if fields.keys() & {"kind", "grid", "classes"}:
        fields |= {"version": 2, "kind": fields.get("kind", "best-first")}
    write_atomically(path, json.dumps(fields) + "\n")


def _of_a_fit(fitting: Fitting) -> dict[str, Any]:
    result, parts = fitting.result, fitting.parts
    fields: dict[str, Any] = {
        "name": result.selected,
        "candidates": parts.candidates.names,
        "proposing": {name: part.tolist() for name, part in asdict(parts.set_aside).items()},
        "reported": result.name,
        "refit_distance": result.refit_distance,
    }
    if isinstance(parts, Numbers) and parts.loose_grid:
        fields["grid"] = asdict(parts.loose_grid)
    if isinstance(parts.whole, Classes):
        fields["classes"] = open_ended(parts.whole.edges)
    return fields


def open_ended(edges: Array) -> list[float | None]:
    """Return the edges of classes with None for infinity, which JSON lacks."""
    return [edge if np.isfinite(edge) else None for edge in edges.tolist()]


def load_certificate(path: str) -> Saved:
    source = Source(path)
    text = source.text
    try:
        fields = json.loads(text)
        known, version = fields["format"] == FORMAT, fields["version"]
        if known and version in VERSIONS:
            return _saved(fields)
    except (ArithmeticError, LookupError, RecursionError, TypeError, ValueError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(f"{source} is no certificate, or is damaged: {cause}") from error
    if known:
        raise InputError(f"{source} has version {version!r}, and this hyposel reads 1 and 2")
    raise InputError(f"{source} is no certificate; save one with --certificate")


def _saved(fields: dict[str, Any]) -> Saved:
    if {type(k) for k in [fields["winner"], fields["samples"], *fields["witnesses"]]} != {int}:
        raise ValueError("its winner, witnesses and samples must be whole numbers")
    witnesses = np.array(fields["witnesses"], np.intp)
    certificate: AnyCertificate = ProofCertificate(fields["winner"], witnesses)
    kind, cells = "best-first" if fields["version"] == 1 else fields["kind"], None
    if kind == "best-first":
        certificate = Certificate(fields["winner"], witnesses, float(fields["max_semi_distance"]))
    elif kind != "first-proof":
        raise ValueError(f"its kind is {kind!r}")
    if "cells" in fields:
        axes = [
            Axis(_lattice(a["lattice"]), _ascending(a["cuts"])) for a in fields["cells"]["axes"]
        ]
        cells = Partition(axes, _ascending(fields["cells"]["points"]))
    fit = _saved_fit(fields) if "proposing" in fields else None
    return Saved(certificate, fields["samples"], cells, fit)


def _saved_fit(fields: dict[str, Any]) -> SavedFit:
    proposing = read_sample(
        _ascending(fields["proposing"]["values"]), fields["proposing"]["counts"]
    )
    grid = edges = reported = None
    if "grid" in fields:
        grid = Grid(*(float(fields["grid"][name]) for name in ("step", "offset", "tolerance")))
        if not (
            1e-300 < grid.step < 1e300
            and abs(grid.offset) <= grid.step
            and 0 <= grid.tolerance <= LOOSE
        ):
            raise ValueError("its grid is none that fit would use")
    if "classes" in fields:
        edges = list(fields["classes"])
    if "reported" in fields:
        reported = str(fields["reported"]), float(fields["refit_distance"])
    return SavedFit("\n".join(fields["candidates"]).split("\n"), proposing, grid, edges, reported)


def _lattice(given: Any) -> Lattice | None:
    return None if given is None else Lattice(float(given["step"]), float(given["offset"]))


def _ascending(given: Any) -> Array:
    values = np.array(given, float)
    if values.ndim != 1 or not (np.isfinite(values).all() and (np.diff(values) > 0).all()):
        raise ValueError("a list of numbers does not ascend")
    return values
