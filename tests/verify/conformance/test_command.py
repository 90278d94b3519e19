import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
from xml.etree import ElementTree

import psutil
import pytest

from verify.cli import main
from verify.conformance import assert_conforms, command
from verify.conformance.results import matches

ADAPTER = [sys.executable, "-m", "verify", "adapter"]
NEEDS_NODE = pytest.mark.skipif(
    not shutil.which("node") and "CI" not in os.environ, reason="needs Node.js"
)
PRELUDE = """
import json, os, subprocess, sys, time
print(json.dumps({"protocol": 1, "operations": ["mixture_weights"]}), flush=True)
for line in sys.stdin:
    request = json.loads(line)
"""
UNIFORM = """
    n = len(request["max_semi_distances"])
    print(json.dumps({"id": request["id"], "weights": [1 / max(n, 1)] * n}), flush=True)
"""


@pytest.fixture
def conform(capsys):
    def run(body, *options):
        words = body if isinstance(body, list) else [sys.executable, "-c", PRELUDE + body]
        return main(["conform", *map(str, options), "--", *words]), capsys.readouterr().out

    return run


def test_the_reference_conforms(conform):
    status, out = conform(ADAPTER, "--json", "--timeout", 120, "--budget", 0.02)
    report = json.loads(out)
    assert (status, report["failed"], report["errored"]) == (0, 0, 0)
    assert report["passed"] > 900


@NEEDS_NODE
@pytest.mark.parametrize("folder", ["examples/javascript", "tests/stored/program-1"])
def test_the_javascript_example_conforms_and_so_does_its_first_release(conform, root, folder):
    status, out = conform(["node", str(root / folder / "adapter.js")], "--budget", 0.1)
    assert status == 0, out
    for method in ("best-first", "mixture", "known-opt"):
        assert f"{method}: no violation found" in out


@NEEDS_NODE
def test_the_javascript_example_has_its_cost_checked(conform, root):
    example = ["node", str(root / "examples/javascript/adapter.js")]
    assert conform(example, "--run", "*.cost", "--budget", 1000)[1].count("cost checked") == 3


def test_the_reference_keeps_to_each_bound_on_cost(conform):
    out = conform(ADAPTER, "--run", "*.cost", "--budget", 1000, "--timeout", 120)[1]
    assert (out.count("cost checked"), out.count("cost not checked")) == (16, 6)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("    sys.exit('out of cheese')", "status 1; its standard error ends: out of cheese"),
        ("    time.sleep(60)", "printed no line in 2 s"),
        ("    while True: sys.stdout.write('x' * 10000)", "flooded its output"),
        (
            "    while True: print('{}')",
            "it printed {}, which has no id; logs belong on standard error",
        ),
        ("    while True: sys.stderr.write('x' * 10000)", "printed no line"),
        ("    os.write(1, b'\\x1b[2J\\xff\\n')", "no JSON object"),
        ("    print('[' * 100000, flush=True)", "no JSON object"),
        ("    os.close(1); time.sleep(60)", "closed its output"),
        (
            "    print(json.dumps({'id': request['id'], 'error': 'no'}), flush=True)",
            "reported an error: no",
        ),
    ],
)
def test_a_misbehaving_program_is_reported_and_soon_left(conform, body, message):
    status, out = conform(body, "--timeout", 2)
    assert status == 1
    assert message in out
    assert out.count("ERRORED") == 3
    assert "0 passed, 0 failed, 55 errored" in out
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        (
            "json.dumps({'level': 'info', 'msg': 'hi'})",
            '"msg": "hi"}, which has no id; logs belong',
        ),
        ("json.dumps({'weights': [1]})", '{"weights": [1]}, which lacks the id 1'),
        ("json.dumps({'id': '1', 'weights': [1]})", "id is a string"),
        ("json.dumps({'id': 0, 'weights': [1]})", "the id 0 where 1 is due"),
        ("json.dumps({'id': 1, 'weights': [1]}, indent=2)", "must stand on one line"),
        ("json.dumps(json.dumps({'id': 1}))", "encoded twice"),
        (
            "{'id': 1, 'weights': [1]}",
            "`{'id': 1, 'weights': [1]}`, which is no JSON object; that looks",
        ),
        ("'{ id: 1 }'", "JSON.stringify"),
        ("[1.0]", "an answer is an object"),
        ("''", "no empty lines"),
        ("'\\n\\nWelcome to v2'", "it printed `Welcome to v2`, which is no JSON object; logs"),
        ("'\\n{}'", "no empty lines"),
        ("json.dumps({'protocol': 1})", "a second declaration"),
    ],
)
def test_a_slip_is_quoted_and_its_cause_named(conform, printed, cause):
    assert cause in conform(f"    print({printed}, flush=True)", "--run", "*s.single")[1]


@pytest.mark.parametrize("nothing", [None, False])
def test_an_error_and_a_refusal_that_say_no_are_absent(conform, nothing):
    answer = f"dict(id=request['id'], weights=[1], error={nothing}, refused={nothing})"
    assert conform(f"    print(json.dumps({answer}), flush=True)", "--run", "*s.single")[0] == 0


@pytest.mark.parametrize("flag", ["--run", "--skip"])
def test_a_pattern_that_matches_nothing_is_named(conform, flag):
    out = conform(UNIFORM, "--run", "*s.equal", flag, "mixtrue")[1]
    assert f"'mixtrue' of {flag} matches nothing" in out
    assert out.count("matches nothing") == 1


def test_an_idle_pattern_is_named_before_any_test_is_run(capsys):
    said = []

    def weights(max_semi_distances):
        said.append(capsys.readouterr().err)
        return [1]

    assert_conforms(weights, "mixture_weights", run=["*s.single"], skip=["mixtrue"])
    assert "'mixtrue' of --skip matches nothing" in said[0]


def test_a_pattern_with_a_wildcard_matches_the_start_of_an_id():
    assert matches("mine.guarantee.many-32", ["*.guarantee"])
    assert not matches("mine.guarantee.many-32768", ["*.many-32"])


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM"])
def test_a_hanging_program_ends_with_the_runner(name, tmp_path):
    os.mkfifo(tmp_path / "pid")
    body = f"    open({str(tmp_path / 'pid')!r}, 'w').write(str(os.getpid())); time.sleep(60)"
    number, program = getattr(signal, name), [sys.executable, "-c", PRELUDE + body]
    runner = subprocess.Popen(
        [sys.executable, "-m", "verify", "conform", "--", *program],
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    )
    pid = int((tmp_path / "pid").read_text())
    runner.send_signal(number)
    assert (runner.wait(), psutil.pid_exists(pid)) == (128 + number, False)


def test_a_long_run_shows_progress_off_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(command, "LOG_INTERVAL", 1e-9)
    main(["conform", "--run", "*s.equal", "--", sys.executable, "-c", PRELUDE + UNIFORM])
    assert "0 of 1 tests; now mixture_weights.equal" in capsys.readouterr().err


@pytest.mark.parametrize("weights", ["NaN", '["1/0", 1]', "[1e999, 0]", "[true, false]", "{}"])
def test_an_answer_of_the_wrong_shape_fails(conform, weights):
    body = f"""    print('{{"id": %d, "weights": {weights}}}' % request["id"], flush=True)"""
    assert conform(body, "--run", "*.known-two")[1].startswith("FAILED mixture_weights.known-two")


def test_a_program_is_restarted_after_a_crash(conform):
    body = "    assert request['max_semi_distances'] != [1, 2]" + UNIFORM
    out = conform(body, "--run", "*.known-two", "--run", "mixture_weights.equal")[1]
    assert "1 passed, 0 failed, 1 errored" in out


def test_no_process_is_left_behind(conform, tmp_path):
    child = "subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(60)'])"
    body = f"    open({str(tmp_path / 'pid')!r}, 'w').write(str({child}.pid))" + UNIFORM
    assert conform(body, "--run", "mixture_weights.equal")[0] == 0
    pid = int((tmp_path / "pid").read_text())
    psutil.wait_procs([p for p in psutil.process_iter() if p.pid == pid], timeout=3)
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize(
    "line",
    [
        "hello",
        '{"protocol": 2}',
        '{"protocol": 1, "operations": ["x"]}',
        '{"protocol": 1, "selectors": [{"method": "m", "factor": NaN}]}',
        '{"protocol": 1, "selectors": [{"method": "m", "factor": Infinity}]}',
        '{"protocol": 1, "selectors": [null]}',
    ],
)
def test_a_bad_declaration_is_an_error(conform, line):
    status, out = conform([sys.executable, "-c", f"print({line!r})"])
    assert (status, out.startswith("ERRORED declaration")) == (1, True)


def test_a_missing_program_is_bad_usage(conform):
    assert conform(["no-such-program"])[0] == 2


def test_a_run_that_tests_nothing_fails(conform):
    status, out = conform(UNIFORM, "--skip", "mixture_weights")
    assert (status, "Nothing was tested" in out) == (1, True)


def test_known_failures_do_not_fail_the_run(conform, write):
    known = write("known.txt", "\ufeff# all but one\r\n*.known-*  # later\r\n")
    status, out = conform(
        UNIFORM, "--run", "*.known-*", "--run", "*s.equal", "--known-failures", known
    )
    assert (status, out.strip().endswith(", 4 known failures")) == (0, True)


def test_the_replay_command_shows_the_same_failure(conform, capsys, tmp_path):
    out = conform(
        UNIFORM, "--json", "--run", "*.fresh.*", "--seed", 7, "--junit", tmp_path / "j.xml"
    )[1]
    report = json.loads(out)
    first = next(result for result in report["results"] if result["status"] == "failed")
    assert main(shlex.split(first["replay"])[1:]) == 1
    assert json.dumps(first["example"]) in capsys.readouterr().out
    assert len(ElementTree.parse(tmp_path / "j.xml").findall("*/failure")) == report["failed"]


def test_an_untested_selector_is_not_hidden_by_other_passes(conform):
    declared = PRELUDE.replace(
        '"protocol": 1,', '"protocol": 1, "selectors": [{"method": "m", "factor": 3}],'
    )
    body = "    print(json.dumps(request | dict(index=0, weights=[1], epsilon=None)), flush=True)"
    status, out = conform(
        [sys.executable, "-c", declared + body],
        *("--run", "*s.single", "--run", "m", "--budget", 0.1),
    )
    assert (status, "1 passed" in out, "Nothing was tested of m" in out) == (1, True, True)
