"""Tables of candidates, and samples of their outcomes."""

import numpy as np
import pandas as pd
import pytest

from hyposel_ref import InputError

COLOURS = "colour,a\nred,0.5\nblue,0.5\n"


@pytest.mark.parametrize(
    "content",
    [
        "x;a\n0;25%\n1;25%\n2;50%\n",
        "x,a\n0.0,25\n1.0,25\n2.0,50\n",
        "x;a\n0;0,250\n1;0,250\n2;0,500\n",
        ",x,a\n0,0,.25\n1,1,.25\n2,2,.5\n",
        '"x" "a"\n"1" 0 .25\n"2" 1 .25\n"3" 2 .5\n',
        "0,.25\n1,.25\n2,.5\n",
        "x,0.01\n0,.25\n1,.25\n2,.5\n",
        "x,50/50\n0,.25\n1,.25\n2,.5\n",
        "My models\n\nx,a\n0,.25\n1,.25\n2,.5\nTotal,1\n",
        ",x,a\n0,0,.25\n1,1,.25\n2,2,.5\nTotal,3,1\n",
        "x,a,remark\n0,.25,rare\n1,.25,\n2,.5,see page 2\n",
        "x,label,a\n0,none,.25\n1,one,.25\n2,two,.5\n",
        "model,0,1,2\na,.25,.25,.5\n",
    ],
)
def test_forms_of_a_table_give_the_same_masses(files, content):
    table = files.candidates(content)
    assert table.masses.tolist() == [[0.25, 0.25, 0.5]]
    assert table.outcomes.numbers.tolist() == [0, 1, 2]


def test_total_is_an_outcome_where_the_sums_need_it(files):
    table = "loss,a\nNone,0.8\nPartial,0.19\nTotal,0.01\n"
    assert files.outcomes("k,loss\n1,None\n2,Partial\n3,Total\n", table) == [1, 1, 1, 0]


def test_a_first_row_is_data_where_the_sums_need_it(files):
    assert files.candidates("<1,0.01\n1,0.49\n2,0.5\n").outcomes.labels == ["<1", "1", "2"]


def test_rounded_masses_are_normalised_aloud(files):
    assert files.candidates("x,a\nr,0.33\ng,0.33\nb,0.33").masses == pytest.approx(1 / 3)
    assert "normalised 1 candidate" in files.notes[0]


@pytest.mark.parametrize(
    ("masses", "message"),
    [
        ((0.5, 1.2, -0.7), "line 4.*negative"),
        ((0.5, 0.2, 0.1), "sums to 0.8"),
        ((0.5, "", 0.5), "line 3, column a: the mass is missing"),
        (["#DIV/0!"] * 3, "'#DIV/0!' is not a number; mend the formula"),
        ((0.5, "0.2*", 0.3), "line 3, column a: '0.2\\*' is not a number"),
    ],
)
def test_masses_that_are_no_distribution_are_refused(files, masses, message):
    with pytest.raises(InputError, match=message):
        files.candidates("x,a\n0,{}\n1,{}\n2,{}\n".format(*masses))


def test_a_very_wide_table_is_read_exactly(files, rng):
    masses = rng.dirichlet(np.ones(20), 8000)
    table = files.candidates(pd.DataFrame(masses.T).add_prefix("h").to_csv(index_label="x"))
    assert np.array_equal(table.masses, masses)
    assert table.names[-1] == "h7999"


@pytest.mark.parametrize(
    ("content", "options", "found"),
    [
        ("name,colour\nAnn,teal\nBob,pink\nCy,red\n", "", [1, 0, 2]),
        ("name,paint\nAnn,teal\nBob,pink\nCy,RED\n", "", [1, 0, 2]),
        ("Paint survey\ncolour\nteal\nred\n", "", [1, 0, 1]),
        ("teal\nred\nteal\n", "", [1, 0, 2]),
        ("teal\nred\n", "--no-header", [1, 0, 1]),
        (",0\n0,red\n1,blue\n2,red\n", "", [2, 1, 0]),
        ("name,paint\nAnn,red\nBo,blue\nTotal,2\n", "", [1, 1, 0]),
        ("teal,3\nred,2\n", "--counts 2", [2, 0, 3]),
        ("paint,n\nblue,3\nred,2\nTotal,5\n", "--counts n", [2, 3, 0]),
    ],
)
def test_an_unknown_word_is_an_observation_too(files, content, options, found):
    assert files.outcomes(content, COLOURS, options) == found
    assert files.reading.unknown == found[-1]


def test_a_first_word_that_could_be_data_is_pointed_out(files):
    assert files.outcomes("teal\nred\n", COLOURS) == [1, 0, 0]
    assert "took 'teal' for the header; if it is an observation, add --no-header" in files.notes[0]


@pytest.mark.parametrize(
    "title", ["Survey of paints\n", "Paints in 2020\n", "2020 paint survey\n", "Run 7 2020\n\n"]
)
def test_a_title_as_wide_as_a_table_of_words_is_passed_over(files, title):
    table = "who sex paint\nAnn F red\nBo M blue\nCy M red\nDi F teal\n"
    assert files.outcomes(title + table, COLOURS) == [2, 1, 1]
    assert files.skipped["title"] == 1


def test_a_title_that_nothing_tells_from_a_header_is_asked_about(files):
    content = "Paint survey\npaint who\nred Anna\nblue Boyd\nred Cyril\nblue Dina\n"
    with pytest.raises(InputError, match=r"line 1: .* --skip 1"):
        files.outcomes(content, COLOURS)
    assert files.outcomes(content, COLOURS, "--skip 1") == [2, 2, 0]


def test_a_frequency_table_of_words_is_not_read_without_its_counts(files):
    with pytest.raises(InputError, match="frequency table; add --counts count"):
        files.outcomes("colour,count\nred,20\nblue,70\n", COLOURS)


def test_an_outcome_may_hold_a_comma(files):
    assert files.outcomes("Yes, often\nNo, never\n", 'o,a\n"Yes, often",.5\n"No, never",.5') == [
        1,
        1,
        0,
    ]


def test_outcomes_that_differ_in_case_stay_apart(files):
    assert files.outcomes("g\nAA\naa\naA\n", "g,a\nAA,.25\nAa,.5\naa,.25") == [1, 0, 1, 1]
