"""What is claimed of the lower bounds."""

from verify.engine.theorem import Part, Statement, Theorem
from verify.engine.theorems import add_theorem


def _lower_bound(id: str, statement: Statement, root: str, *correspondence: str) -> None:
    parts = (Part("guarantee", (root,), correspondence),)
    add_theorem(Theorem(id, statement, parts, "verify/lower_bounds/"))


_lower_bound(
    "lower-bound-proper",
    Statement(
        title="No candidate is found below factor 3",
        labels=("cor:proper-lb", "thm:exp-lower-bound"),
        paper="",
        ours="",
        unproved={"guarantee": ""},
        spec="spec/lower-bounds.md",
        code=("hyposel_ref/lower_bounds/hard_instance.py",),
    ),
    "lower-bounds.proper",
    "lower-bounds.instance",
    "lower-bounds.bayes",
)
_lower_bound(
    "lower-bound-mixture",
    Statement(
        title="No mixture beats 3 − 2/n",
        labels=("cor:exp-lower-bound",),
        paper="",
        ours="",
        unproved={"guarantee": ""},
        spec="spec/lower-bounds.md",
        code=("hyposel_ref/lower_bounds/hard_instance.py",),
    ),
    "lower-bounds.expected",
    "lower-bounds.instance",
)
_lower_bound(
    "lower-bound-samples",
    Statement(
        title="Any factor needs Ω(log n/ε²) samples",
        labels=("thm:C-lower-bound",),
        paper="",
        ours="",
        unproved={"guarantee": ""},
        spec="spec/lower-bounds.md",
        code=("hyposel_ref/lower_bounds/paired.py",),
    ),
    "lower-bounds.paired",
    "lower-bounds.paired-small",
)
