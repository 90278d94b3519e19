"""A text file as people save it gives the clean file's values, or a question that an option settles."""

import contextlib
import re
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import dialects
from hyposel_ref import InputError
from hyposel_ref.readers import numbers

VALUES = [-2.25, 0.5, 1.5, 3.0]
CLEAN = "größe\n1.5\n-2.25\n3\n0.5\n"
FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "code page": CLEAN.encode("cp1252"),
    "Windows lines": CLEAN.replace("\n", "\r\n"),
    "decimal commas": CLEAN.replace(".", ","),
    "semicolons": "id;größe\n1;1,5\n2;-2,25\n3;3\n4;0,5\n",
    "declared": "sep=:\nid:größe\n1:1.5\n2:-2.25\n3:3\n4:0.5\n",
    "tabs": "name\tgröße\na\t1.5\nb\t-2.25\nc\t3\nd\t0.5\n",
    "totals": "name,größe\na,1.5\nb,-2.25\nc,3\nd,0.5\nTotal,2.75\n\n",
    "quotes": '"größe"\n"1.5"\n"-2.25"\n"3"\n"0.5"\n',
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n"),
    "title": "Results of May\n\n" + CLEAN,
    "title without a gap": "Results of May\n" + CLEAN,
    "settings above": "rate,10\nby,Ann\n\nname,when,größe\na,b,1.5\na,b,-2.25\na,b,3\na,b,0.5",
    "no header": CLEAN.split("\n", 1)[1],
    "index": ",größe\n0,1.5\n1,-2.25\n2,3.0\n3,0.5\n",
    "R's row names": '"größe"\n"1" 1.5\n"2" -2.25\n"3" 3\n"4" 0.5\n',
    "spaces": " GRÖSSE \n 1.5\n-2.25 \n3\n0.5",
    "one line": "1.5 -2.25 3 0.5",
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "Markdown": "| name | größe |\n|---|---:|\n| a | 1.5 |\n| b | -2.25 |\n| c | 3 |\n| d | 0.5 |",
    "fenced": f"```csv\n{CLEAN}```\n",
    "full-width": CLEAN.replace("1.5", "１．５"),
    "dates": "day,größe\n2020-01-01,1.5\n2020-01-02,-2.25\n3.1.2020,3\n4 Jan 2020,0.5\n",
    "codes": "patient,größe\nP01,1.5\nP02,-2.25\nP07,3\nP09,0.5\n",
    "a cell of two lines": 'größe,note\n1.5,"cold,\nwet, dark"\n-2.25,\n3,"a\n# b"\n0.5,x\n',
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("options", ["", "--column Größe"])
def test_every_form_gives_the_clean_values(files, form, options):
    if form == "R's row names" and not options:
        options = "--column 2"
    assert files.values(FORMS[form], options) == VALUES


@pytest.mark.parametrize(
    ("content", "options", "values"),
    [
        ("id,price\n1,$2.50\n2,$3.00\n3,-$1.25\n", "", [-1.25, 2.5, 3]),
        ("Preis\n2,50 €\n3,00 €\n1,25 €\n", "", [1.25, 2.5, 3]),
        ("id,price\n-1.0,$2\n4.0,$3\n", "", [2, 3]),
        ("share\n5%\n0\n12.5 %\n", "", [0, 0.05, 0.125]),
        ("x\n1 200\n950\n13\u202f000\n", "", [950, 1200, 13000]),
        ('"a"\t"b"\n"1"\t7\t1.5\n"2"\t8\t2.5\n', "--column b", [1.5, 2.5]),
        ("a b\n1 7 1.5\n2 8 2.5\n", "--column a", [7, 8]),
        ('x,t\n1,a\n# say "when\n2,b\n3,c\n', "--column x", [1, 2, 3]),
        ('k,tags,x\n1,"a;b",2.5\n2,"c;d",3.5\n', "--column x", [2.5, 3.5]),
        ("tags,x\na;b,2.5\nc|d;e,3.5\nf;g,1\n", "", [1, 2.5, 3.5]),
        ("day x\n2021-03-01 1,5\n2021-03-02 2,5\n", "", [1.5, 2.5]),
        ('name,x\na,"1,500"\nb,"2,250"\n', "--decimal ,", [1.5, 2.25]),
        ("# a b\n1 7.5\n2 8.5\n", "--column b", [7.5, 8.5]),
        ("land,2021\nA,2.5\nB,4.5\n", "--column 2021", [2.5, 4.5]),
        ("1999\n2003\n2001\n", "", [1999, 2001, 2003]),
        ("brand,x\nShell,5\nTotal,6\nBP,7\nTotal,6\n", "", [5, 6, 6, 7]),
        ("brand,x\nShell,5\nTotal,6\nBP,7\nTotal,6\nTotal,24\n", "", [5, 6, 6, 7]),
        ("a,x\nE,1\nE,2\nE Total,3\nW,4\nW,5\nW Total,9\nGrand Total,12\n", "", [1, 2, 4, 5]),
        ("land,x\nTotal,12\nA,3\nB,4\nC,5\n", "", [3, 4, 5]),
        ("x,n\n7,2\n8,1\nTotal,3\n", "--counts n", [7, 7, 8]),
        (
            "g;x\nO;2\nO;3\nO Ergebnis;5\nW;4\nW;7\nW Ergebnis;11\nGesamtergebnis;16",
            "",
            [2, 3, 4, 7],
        ),
        ("t,x\ns,mV\n0.1,2.5\n0.2,3.5\n0.3,4\n", "--column x", [2.5, 3.5, 4]),
        ("| a | x |\n|:--|--:|\n| b | –2.5 |\n| c | 1,23,456 |\n", "", [-2.5, 123456]),
        ("a,b\n,cm\n1,2\n", "--column 2", [2]),
        ("name,x\n-,1/s\nAnn,2\nBo,3\n", "", [2, 3]),
        ("name,rank\nAnn,1\nBo,2\nCy,3\n", "", [1, 2, 3]),
        ("id, x, note\n1, 25, \n2, 19, \n", "--column 2", [19, 25]),
        ("x,frequency\n2.5,daily\n4,weekly\n", "", [2.5, 4]),
        ("a,x\nA,2\nB,5\nAverage,9\nC,3\n", "", [2, 3, 5, 9]),
        ("a,x\nA,2\nB,5\nTotal,2 items\n", "", [2, 5]),
        ("x site\n2.5 north\n4\n3 south\n", "", [2.5, 3, 4]),
        ("who sex x\nAnn F 2.5\nBo M 4\nTotal 6.5\n", "", [2.5, 4]),
        ("who sex x\n1/s\nAnn F 2.5\nBo M 4\n", "", [2.5, 4]),
        ("day x\n1.3.2021 2.5\n2.3.2021\n3.3.2021 4\n", "", [2.5, 4]),
        ("day x ok\n2021-03-01 2.5 yes\n2021-03-02 4 no\n", "", [2.5, 4]),
        ("Results of May\n\n1,439\n2,109\n", "--column 1 --counts 2", [1] * 439 + [2] * 109),
        ("FEA1,b\n1,u\n3,v\n", "", [1, 3]),
        ("<DATE>\t<OPEN>\n2020.01.02\t1.5\n2020.01.03\t2\n", "", [1.5, 2]),
        ("a,x\n" + "b" * 253 + "ustard,2.5\nc,3\n", "", [2.5, 3]),
        ("weight,2.5,3.5,4", "", [2.5, 3.5, 4]),
        ("7,8,9", "--column 2", [8]),
        (",".join(map(str, range(30_000))), "", list(range(30_000))),
    ],
    ids=lambda given: str(given)[:24],
)
def test_what_the_rules_settle_is_read(files, content, options, values):
    assert files.values(content, options) == values


@pytest.mark.parametrize(
    ("content", "options", "place", "answers"),
    [
        ("<0.05\n0.1\n0.3\n", "", "line 1", {"--header": [0.1, 0.3], "--skip 1": [0.1, 0.3]}),
        ("land,2021\nA,2.5\n", "", "line 1", {"--header": [2.5], "--no-header": [2.5, 2021]}),
        ("0\n1.5\n2.5\n3.5", "", "line 1", {"--no-header": [0, 1.5, 2.5, 3.5]}),
        ("x\n1.200\n950\n", "", "line 2", {"--decimal ,": [950, 1200], "--decimal .": [1.2, 950]}),
        ("x\n1,234\n2,345\n", "", "line 2", {"--decimal ,": [1.234, 2.345]}),
        ("1,5\n2,5\n", "", "columns", {"--delimiter none": [1.5, 2.5], "--column 2": [5, 5]}),
        ("1.5 2.5\n3.5 4.5\n5.5\n", "", "line 3", {"--all-cells": [1.5, 2.5, 3.5, 4.5, 5.5]}),
        ("1.5 2.5\n3.5 4.5\n", "", "columns", {"--all-cells": [1.5, 2.5, 3.5, 4.5]}),
        ('x,t\n5,"a\n7,b\n9,c"\n', "", "line 2", {"--no-quotes": [5, 7, 9], "--quotes": [5]}),
        ('x\tt\n5\t"a\n7\t3" b\n9\tc\n', "--column x", "line 2", {"--no-quotes": [5, 7, 9]}),
        ("a,x\nA,1,5\nB,2,7\n", "--column x", "line 2", {"--row-names": [5, 7]}),
        ("a,x\nA,1\nB,3\nMean,2\nMax,3\n", "", "line 4", {"--footer 2": [1, 3]}),
        ("x\n9\n8\n7\n9\n8\n41\n", "", "line 7", {"--footer 1": [7, 8, 8, 9, 9]}),
        ("x\n1\n2\nSource: us\nMay\n", "", "line 4", {"--footer 2": [1, 2]}),
        ("a,x\nA,2.5\nB,3\nC,4\nNULL,9.5\n", "", "line 5", {"--footer 1": [2.5, 3, 4]}),
        ("a,x\nA,2\nB,3\nC,7\n\n,4\n", "", "line 6", {"--footer 1": [2, 3, 7]}),
        ("a,x\nA,2\nB,3\nAverage mass,2.5\n", "", "line 4", {"--footer 1": [2, 3]}),
        ("0\n170\n165\n181\n", "", "line 1", {"--header": [165, 170, 181]}),
        ("id,1,2\na,.1,.5\nb,.2,.6\n", "--column 3", "line 1", {"--header": [0.5, 0.6]}),
        ("Serial,77\n2024-01-01,2.5\n2024-01-02,3\n", "", "line 1", {"--skip 1": [2.5, 3]}),
        ("Mass, kg\n7,5\n6\n", "--column 1", "line 2", {"--delimiter none": [6, 7.5]}),
        ("k,grade\n1,good\n2,bad\n3,bad\n", "", "k, grade", {"--column k": [1, 2, 3]}),
        ("k,fee\n7,$5\n8,$9\n9,$5\n", "", "k, fee", {"--column fee": [5, 5, 9]}),
        ("order,fee\n70213,$5\n18854,$9\n", "", "order, fee", {"--column fee": [5, 9]}),
        ("year,lap\n2004,3:00\n2001,3:10\n", "", "year, lap", {"--column year": [2001, 2004]}),
        ("year,lap\n1904,3:00\n1896,3:10\n", "", "year, lap", {"--column year": [1896, 1904]}),
        ("bib,lap\n17,8:10\n4,9:20\n17,8:10\n", "", "bib, lap", {"--column bib": [4, 17, 17]}),
        ("k,t\n731,8:10\n204,9:20\n518,8:45\n", "", "k, t", {"--column k": [204, 518, 731]}),
        ("k,t\n204,8:10\n518,9:20\n731,8:10\n", "", "k, t", {"--column k": [204, 518, 731]}),
        ("k,fee\n702130,$5\n188540,$5\n", "", "k, fee", {"--column fee": [5, 5]}),
        ("year,Index\n2001,99.5\n2002,104\n", "", "year, Index", {"--column 2": [99.5, 104]}),
        ("year,Index\n2001,99\n2002,104\n", "", "year, Index", {"--column 2": [99, 104]}),
        ("id,name\n17,Ann\n4,Bo\n", "", "id, name", {"--column id": [4, 17]}),
        ("size,k\n0-9,12\n10-19,85\n", "", "size, k", {"--column k": [12, 85]}),
        ("fee,count\n$5,12\n$9,3\n", "", "fee, count", {"--column count": [3, 12]}),
        ("n.d.,5.2\n3.5,4.5\n2.5,6\n", "--column 2", "line 1", {"--no-header": [4.5, 5.2, 6]}),
        ("5.2*\n4.5\n6\n", "", "line 1", {"--skip 1": [4.5, 6]}),
        ("land,2021\nA,54000\nB,81000\n", "", "line 1", {"--header": [54000, 81000]}),
        ("Results of May\n-54,1\n38,2\n", "--column 1", "line 2", {"--delimiter ,": [-54, 38]}),
        ("May a 41,8 kg\nJune b 40,6 g\n", "", "line 1", {"--delimiter space": [40.6, 41.8]}),
        ("Ann 1,5\nBob 2,5\n", "", "line 1", {"--delimiter space": [1.5, 2.5]}),
    ],
)
def test_a_doubt_is_named_with_options_that_settle_it(files, content, options, place, answers):
    with pytest.raises(InputError, match=place) as refusal:
        files.values(content, options)
    for answer, values in answers.items():
        assert answer.split()[0] in str(refusal.value)
        assert files.values(content, f"{options} {answer}") == values


THOUSANDTHS = [1.234, 2.345, 3.456, 4.567, 5.678, 6.789]


@pytest.mark.parametrize(
    ("content", "options", "values", "option", "otherwise"),
    [
        ("100m time\n9.5\n11\n", "", [9.5, 11], "--no-header", None),
        ("t,5,10\n1,.5,.7\n2,.4,.9\n", "--column 3", [0.7, 0.9], "--no-header", [0.7, 0.9, 10]),
        ("2010\n1500\n3800\n", "", [1500, 2010, 3800], "--header", [1500, 3800]),
        ("a,x\nA,1\nB,2\nTotal,9\n", "", [1, 2], "--footer 0", [1, 2, 9]),
        ("a,x\nA,1,b\nB,2,c\n", "--column x", [1, 2], "--row-names", None),
        ("age,time\n31,00:03:00\n45,00:04:10\n", "", [31, 45], "--column", None),
        ("age,price\n31,USD 12\n45,USD 13\n", "", [31, 45], "--column", None),
        ("age,price\n31,\n45,NA\n", "", [31, 45], "--column", None),
        ("x site\n2.5 north\n3 south\n", "", [2.5, 3], "--delimiter none", None),
        ("time,steps\n8:10,731\n9:20,204\n9:45,518\n", "", [204, 518, 731], "--column", None),
        ("pay,fee\n84352,€5\n56422,€5\n", "", [56422, 84352], "--column", None),
        ("year,release\n45,v1.2\n12,v1.3\n", "", [12, 45], "--column", None),
        ("Survey results\n\n,1479\n,2300\n", "", [1479, 2300], "--delimiter none", [0.1479, 0.23]),
        ("share\n,1479\n,2300\n", "", [0.1479, 0.23], "--delimiter ,", None),
        ("Results of May\n\n72,5\n63,1\n", "", [63.1, 72.5], "--delimiter ,", None),
        ("31,12 kg\n45,10 kg\n", "", [31, 45], "--column", None),
        ("fee,index\n$1,50.5\n$2,49\n", "", [49, 50.5], "--column", None),
        (" Goals , GAMES\n0,212\n1,96\n", "--column goals", [0, 1], "--delimiter none", None),
        (
            "".join(f"a,{value}\n" for value in [*THOUSANDTHS, 120]),
            "",
            [*THOUSANDTHS, 120],
            "--decimal ,",
            [120, 1234, 2345, 3456, 4567, 5678, 6789],
        ),
    ],
)
def test_a_plausible_reading_is_taken_and_the_other_named(
    files, content, options, values, option, otherwise
):
    assert files.values(content, options) == values
    assert any(option in note for note in files.notes)
    if otherwise:
        assert files.values(content, f"{options} {option}") == otherwise


@pytest.mark.parametrize("name", ["PM2.5", "Q1.2", "t=0", "score>5", "index", "NO"])
def test_one_likely_reading_needs_no_note(files, name):
    assert (files.values(f"who,{name}\nAnn,4.5\nBo,7\n"), files.notes) == ([4.5, 7], [])


def test_a_stray_nul_is_named_and_matters_only_where_it_is_read(files):
    assert files.values("x,site\n1.5,a\n2.5,b\0\n3,c\n") == [1.5, 2.5, 3]
    assert "line 3: read a NUL" in files.notes[0]
    with pytest.raises(InputError, match="line 3, column x: '2␀5' is not a number"):
        files.values("x\n1.5\n2\x005\n3\n")
    with pytest.raises(InputError, match="is not text"):
        files.values(bytes(range(256)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x\n1\n\n2\nabc\n3\n", "line 5, column x: 'abc' is not a number"),
        ("t\n0 days 00:01:30\n1 days 00:02:10\n", "line 2, column t: '0 days 00:01:30' is not"),
        ("body weight\n12 kg\n900 g\n", "line 2, column body weight: '12 kg' is not"),
        ("x\n1,5 kg\n2,5 kg\n", "line 2, column x: '1,5 kg' is not"),
        ("unit price\n5 USD\n7 EUR\n", "'5 USD' is not"),
        ("start time\n9 AM\n3 PM\n", "'9 AM' is not"),
        ("name,x\nAnn,52.3 kg\nBob,2\nCy,3\n", "line 2, column x: '52.3 kg' is not"),
        ("name,x\nAnn,low\nBob,high\nCy,3\nDi,4\n", "line 3, column x: 'high' is not"),
        ("x\n1 1/2\n2 1/4\n", "'1 1/2' is not"),
        ("id,t\n1,3:00\n2,4:10\n", "column t: '3:00' is not"),
        ("name,x\nAnn,unknown\nBob,2\nCy,3\n", "line 2, column x: 'unknown' is not"),
        ("x\n$5\n€6\n", "line 3.*not in the unit"),
        ("x\n5%\n6\n", "line 3.*not in the unit"),
        ("x\n1.5\n2.5\n3,5\n", "line 4.*another decimal mark"),
        ("x\n1\n-inf\n", "line 3, column x: '-inf' is infinite"),
        ("x\n1\n1e999\n", "line 3.*infinite"),
        ("a,b\n1.5,2.5\n3.5,4.5\n", r"several possible columns \(a, b\); choose one with --column"),
        ("a,b\n1,x\n2,x\n3,x,y\n", "line 4 has 3 cells"),
        ("a b\n1 2\n3\n4 5\n", "line 3 has 1 cell"),
        ("k a b\nx 1 2\nTotal 2\ny 4 5\n", "line 3 has 2 cells"),
        ("", "is empty"),
        ("x\n", "no data"),
        ("x\nx\n", "no data"),
    ],
)
def test_what_cannot_be_read_is_named(files, content, message):
    with pytest.raises(InputError, match=message):
        files.values(content)


def test_every_row_is_accounted_for(files):
    content = "My data\n\n# by Ann\nx,n\n1,2\nNA,5\n\n2,\nx,n\n3,4\nTotal,11\n"
    assert files.values(content, "--counts n") == [1, 1, 3, 3, 3, 3]
    assert (files.reading.column, files.reading.rows, files.reading.values) == ("x", 2, 6)
    once = ["title", "comment", "missing value", "missing count", "repeated header", "total"]
    assert files.skipped == dict.fromkeys(once, 1) | {"blank": 2}
    assert any("skipped 5 missing" in note for note in files.notes)


def test_a_point_that_nothing_proves_is_pointed_out(files):
    assert files.values("x\n1.234\n2.345\n") == [1.234, 2.345]
    assert "--decimal ," in files.notes[0]
    assert (files.values("x\n1.234\n0.345\n"), files.notes) == ([0.345, 1.234], [])


@pytest.mark.parametrize(
    ("content", "counts"),
    [
        ('x,n\n0,1e12\n1,"2,500"\n', [10**12, 2500]),
        ('x,n\n0,"1,200"\n1,950\n2,"13,000"\n', [1200, 950, 13000]),
        ("x;n\n0;1.200\n1;13.000\n", [1200, 13000]),
        ("x,n\n0,2.000\n1,13.000\n", [2, 13]),
    ],
)
def test_counts_are_whole_which_tells_their_mark(files, content, counts):
    assert files.sample(content, "--counts n").counts.tolist() == counts


def test_one_encoding_serves_two_files_of_which_one_is_unicode(files):
    text = "o\ngrün\nweiß\ngrün\n"
    for content in (text.encode("cp1252"), text.encode(), text.encode("utf-16")):
        found = files.outcomes(content, "o,a\ngrün,0.5\nweiß,0.5", "--encoding cp1252")
        assert found == [2, 1, 0]


def _verdicts(count):
    return Counter(dialects.verdict(dialects.write(np.random.default_rng(k))) for k in range(count))


def test_a_random_dialect_gives_the_same_values_or_rarely_a_refusal():
    verdicts = _verdicts(1000)
    assert verdicts["misread"] == 0
    assert verdicts["right"] >= 950


def test_the_random_dialects_expose_a_reader_that_guesses(monkeypatch):
    monkeypatch.setattr(numbers.NumberColumn, "_likely_mark", lambda *_: ".")
    assert _verdicts(300)["misread"]


PIECES = st.sampled_from(
    [*'01.,;\t\n\r" -e%#x\0é$[{', "NA", "inf", "0.5", "sep=", "\n1,", "1e308", "Total", "2021"]
)
OPTIONS = st.sampled_from(
    [
        "",
        "--counts 2",
        "--column x",
        "--all-cells",
        "--no-header",
        "--header --footer 1",
        "--skip 1",
    ]
)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=600)
@given(st.one_of(st.lists(PIECES, max_size=25).map("".join), st.binary(max_size=30)), OPTIONS)
def test_any_content_is_read_soundly_or_refused(files, content, options):
    with contextlib.suppress(InputError):
        sample = files.sample(content, options)
        assert np.isfinite(sample.values).all()
        assert sample.total == files.reading.values > 0
        if isinstance(content, str) and not re.search('["\r\0[{]', content) and not options:
            lines = len(content.removesuffix("\n").split("\n"))
            others = files.reading.skipped.total() + files.reading.header
            assert files.reading.column is None or files.reading.rows + others == lines
    with contextlib.suppress(InputError):
        assert files.candidates(content).masses.sum(axis=1) == pytest.approx(1)
