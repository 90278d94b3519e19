import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyposel_ref import InputError
from hyposel_ref.readers.named_list import is_named_list, parse_candidates


def lines(text):
    return enumerate(text.split("\n"), 1)


def names(text):
    return parse_candidates(lines(text), "file").names


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("poisson(3.2)", ["poisson(mu=3.2)"]),
        ('"scipy.stats.Norm(scale=2, loc=−1)",  # a comment', ["norm(loc=-1, scale=2)"]),
        ("fair: binom(12, 1/2)", ["fair"]),
        ("geom([0.1, 0.5])", ["geom(p=0.1)", "geom(p=0.5)"]),
        ("t(geomspace(1, 100, 3))", ["t(df=1)", "t(df=10)", "t(df=100)"]),
        ("x: expon(range(0.1, 0.4, 0.1))", [f"x: expon(loc=0.{k})" for k in (1, 2, 3)]),
        ("0.25*point(0) + 3/4*expon()", ["0.25*point(0) + 0.75*expon()"]),
        ("rounded(norm(), 0.5)", ["rounded(norm(), 0.5)"]),
    ],
)
def test_a_line_names_its_candidates(text, expected):
    assert names(text) == expected


def test_grids_multiply():
    assert len(set(names("norm(linspace(0, 1, 11), [1, 2, 3])\n\nexpon()"))) == 34


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("poison(3)", "line 2: .*did you mean poisson"),
        ("poisson(3", "line 2: .*no distribution"),
        ("poisson()", "line 2: poisson takes the parameters mu"),
        ("poisson(1, mu=2)", "line 2: poisson takes"),
        ("poisson(-1)", r"line 2: the parameters of poisson\(mu=-1\) are not valid"),
        ("norm(0, [1, 0, 2])", r"line 2: the parameters of norm\(loc=0, scale=0\) are not valid"),
        ("poisson_binom([0.1, 0.5])", "line 2: .*vector parameters are not supported"),
        ("norm(1e999)", "line 2: .*finite number"),
        ("norm(2**9999)", "line 2: .*finite number"),
        ("0.5*norm() + 0.6*norm()", "line 2: .*sum to 1"),
        ("norm() + norm()", "line 2: write a mixture"),
        ("rounded(poisson(1), 1)", "line 2: rounded takes a continuous"),
        ("norm(linspace(0, 1, 1e6), linspace(1, 2, 1e6))", "1,000,000,000,001 .*coarser grid"),
    ],
)
def test_a_bad_line_is_refused(line, message):
    with pytest.raises(InputError, match=message):
        names(f"norm()\n{line}")


def test_a_line_is_never_evaluated(tmp_path):
    call = f"open({str(tmp_path / 'made')!r}, 'w')"
    for line in (call, f"norm({call})", f"{call}.norm()", f"norm(loc=[{call}])"):
        with pytest.raises(InputError):
            names(line)
    assert list(tmp_path.iterdir()) == []


def test_a_table_with_such_names_is_no_list(root):
    assert not is_named_list(lines((root / "examples/saxony-candidates.csv").read_text()))
    assert not is_named_list(lines("Table (1)\nx,a(1)\nYes (a),0.5\nNo (b),0.5"))
    assert is_named_list(lines("# mine\nnorm(0, 1)\n"))


NUMBERS = st.sampled_from(["0", "1", "-1", "0.5", "1e308", "1e-320", "1/0", "9" * 400, "'a'", "x"])
CALLS = st.sampled_from(
    ["norm", "binom", "zipf", "point", "rounded", "linspace", "geomspace", "range"]
)
FORMULAS = st.recursive(
    NUMBERS,
    lambda inner: st.one_of(
        st.builds("{}({})".format, CALLS, st.lists(inner, max_size=3).map(", ".join)),
        st.builds("{}{}{}".format, inner, st.sampled_from("+*,:[]()= "), inner),
        st.builds("[{}]".format, inner),
    ),
    max_leaves=6,
)


@settings(max_examples=400)
@given(st.one_of(FORMULAS, st.text(max_size=30)))
def test_any_text_is_read_back_the_same_or_refused(text):
    with contextlib.suppress(InputError):
        members = parse_candidates(lines(text), "file").members
        printed = list(map(repr, members))
        assert list(map(repr, parse_candidates(enumerate(printed), "file").members)) == printed
