"""The errata, read from ``spec/errata.md`` so that they are written down once."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from unicodedata import normalize

PAGE = "spec/errata.md"
FALSE, GAP, TYPO = "False as printed", "Gaps in proofs and listings", "Typos"
_LABEL = re.compile(r"`([a-z]+:[\w*-]+)`")

# Each command of LaTeX that the page uses. An accent follows its letter.
_ACCENTS = {"hat": "\u0302", "bar": "\u0304", "tilde": "\u0303", "mathcal": "", "mathbb": ""}
_SYMBOLS = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "varepsilon": "ε", "Omega": "Ω",
    "ell": "ℓ", "lt": "<", "gt": ">", "le": "≤", "ge": "≥", "pm": "±", "in": "∈", "to": "→",
    "cup": "∪", "cap": "∩", "lceil": "⌈", "rceil": "⌉", "lvert": "|", "rvert": "|",
    "log": " log", ",": "·", "{": "{", "}": "}",
}  # fmt: skip


@dataclass(frozen=True)
class Erratum:
    """``kind`` is a heading of the page. ``labels`` are those of the paper that ``place`` names."""

    kind: str
    place: str
    labels: tuple[str, ...]
    details: tuple[str, ...]


@cache
def all_errata() -> list[Erratum]:
    """Return each subsection of the first kind, and each line of the tables of the others."""
    installed = Path(__file__).with_name("errata.md")
    path = installed if installed.exists() else Path(__file__).parents[2] / PAGE
    _, *sections = re.split(r"^## ", path.read_text(encoding="utf-8"), flags=re.M)
    found = []
    for kind, body in (section.split("\n", 1) for section in sections):
        if kind == FALSE:
            entries = [entry.split("\n- ") for entry in body.split("\n### ")[1:]]
        else:
            names, _, *rows = (row.split("|") for row in re.findall(r"^\|(.*)\|$", body, re.M))
            entries = [
                [
                    row[0],
                    *(
                        f"{name.strip().capitalize()}: {cell}"
                        for name, cell in zip(names[1:], row[1:], strict=True)
                    ),
                ]
                for row in rows
            ]
        for place, *details in entries:
            labels = tuple(_LABEL.findall(place))
            found.append(Erratum(kind, _plain(place), labels, tuple(map(_plain, details))))
    return found


def errata_on(labels: Iterable[str]) -> list[Erratum]:
    """Return the errata at any of these labels of the paper."""
    wanted = set(labels)
    return [erratum for erratum in all_errata() if wanted & set(erratum.labels)]


def _plain(markdown: str) -> str:
    """Drop the marks of code and emphasis, and write the formulas for a terminal."""
    text = re.sub(r"\$`(.*?)`\$", lambda found: _formula(found[1]), markdown)
    return " ".join(re.sub(r"`|\*\*", "", text).split())


def _formula(latex: str) -> str:
    text = re.sub(r"([_^])\{(.*?)\}", r"\1(\2)", latex).replace("-", "−")
    text = re.sub(r"\\mathrm\{(.*?)\}", r"\1", text)
    text = re.sub(rf"\\({'|'.join(_ACCENTS)}) (\w)", lambda m: m[2] + _ACCENTS[m[1]], text)
    text = re.sub(r"\\([A-Za-z]+|.)", lambda m: _SYMBOLS.get(m[1], m[0]), text)
    # Close the gaps that only ended a command.
    text = re.sub(r"(?<=[⌈(/]) +| +(?=⌉)", "", text)
    return normalize("NFC", text.strip())
