"""What the conformance kit knows of ``mixture-lp``."""

from fractions import Fraction

from sympy.solvers.simplex import linprog

from hyposel_ref.methods.interface import Setting
from verify.harness.definitions import Instance, distance, weights_by_definition
from verify.protocol.messages import Json
from verify.templates.kit.entry import ALL_PAIRS, Entry, Mistake, add_to_kit
from verify.templates.kit.mistakes import on_weights


def _valid_answers(instance: Instance, setting: Setting) -> Json:
    n, largest = instance.n, instance.max_semi_distances
    rows = [[distance(a, b) for a in instance.table] for b in instance.table]
    if 0 in largest:
        ratios = [
            row[largest.index(Fraction(0))] / w for row, w in zip(rows, largest, strict=True) if w
        ]
        return {
            "equals": {"weights": weights_by_definition(largest)},
            "ratio": max([Fraction(0), *ratios]),
        }
    ratio = Fraction(0)
    if any(rows[0]):
        # With x = q/c, maximise Σx = 1/c. SymPy's simplex is reliable where 0 is feasible.
        ratio = -1 / Fraction(str(linprog([[-1] * n], rows, largest)[0]))
    limits = [ratio * w for w in largest]
    return {"weights_within": {"rows": rows, "limits": limits}, "ratio": ratio}


_ROUNDED = Mistake(
    "the paper's rounding stands in for the linear program", on_weights(weights_by_definition)
)
add_to_kit("mixture-lp", Entry(_valid_answers, {"rounded": _ROUNDED}, ALL_PAIRS))
