import json
import os
import socket

import dask.array
import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster
from scipy import sparse

from hyposel_ref import InputError, check_certificate, prepare, select
from hyposel_ref.cli import cluster as cluster_module
from hyposel_ref.progress import LISTENER
from verify.harness.workloads import gaussian_grid


@pytest.fixture
def case(rng):
    table, truth = gaussian_grid(3000, 40, rng)
    return table, rng.choice(40, 2000, p=truth)


def same(first, second):
    certificates = first.certificate, second.certificate
    return (
        first.index == second.index
        and first.epsilon == pytest.approx(second.epsilon)
        and certificates[0].max_semi_distance == certificates[1].max_semi_distance
        and np.array_equal(first.distribution, second.distribution)
    )


@pytest.mark.parametrize("chunks", [(700, 15), ((1, 0, 2999), -1)])
def test_the_answer_does_not_depend_on_the_blocks(chunks, case):
    table, samples = case
    prepared = prepare(dask.array.from_array(table, chunks))
    found = select(prepared, samples)
    assert same(found, select(table, samples))
    assert check_certificate(prepared, samples, found.certificate) is None


@pytest.mark.parametrize("method", ["mixture", "known-opt", "elimination", "mixture-lp"])
def test_other_methods_run_on_it_too(method, case):
    table, options = case[0][:12], {"method": method, "opt_bound": 0.5, "rng": 0}
    found = select(dask.array.from_array(table, (5, -1)), case[1], **options)
    assert found.distribution == pytest.approx(select(table, case[1], **options).distribution)


def test_a_bad_row_is_named(case):
    case[0][2500, 3] = -1
    with pytest.raises(InputError, match="row 2500 has the mass -1"):
        prepare(dask.array.from_array(case[0], (700, -1)))


@pytest.mark.parametrize(
    ("block", "message"),
    [
        (np.full((3, 4), 0.25), r"has shape \(3, 4\)"),
        (np.full((1, 4), 0.25), r"has shape \(1, 4\)"),
        (np.full((2, 2), 0.5), r"has shape \(2, 2\)"),
        (np.full(4, 0.25), r"has shape \(4,\)"),
        (np.full((2, 4), 0.25, np.float32), "has .* type float32"),
        (np.eye(2, 4, dtype=np.int64), "has .* type int64"),
        (None, "has .* type object"),
        (sparse.csr_array(np.eye(2, 4)), "is sparse"),
        (sparse.coo_matrix(np.eye(2, 4)), "is sparse"),
    ],
)
def test_a_block_that_is_not_as_declared_is_named(block, message):
    blocks = [dask.delayed(lambda b=b: b)() for b in (np.eye(2, 4), block)]
    array = dask.array.concatenate([dask.array.from_delayed(b, (2, 4), float) for b in blocks])
    with pytest.raises(InputError, match=rf"block \(1, 0\) of the array {message}"):
        select(array, [0, 1])


@pytest.mark.filterwarnings("ignore")
def test_a_real_cluster_agrees_also_when_a_worker_is_killed(case, hyposel, tmp_path):
    table, samples = case
    alone = select(table, samples)
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as cluster:
        np.save(tmp_path / "h.npy", table)
        np.save(tmp_path / "x.npy", samples)
        files = "--candidates", tmp_path / "h.npy", "--samples", tmp_path / "x.npy"
        status, out, _ = hyposel(
            "select", *files, "--json", "--scheduler", cluster.scheduler_address
        )
        assert (status, json.loads(out)["index"]) == (0, alone.index)

        with Client(cluster) as client:
            prepared, pids = prepare(dask.array.from_array(table, (500, -1))), client.run(os.getpid)
            holder = max(client.has_what().items(), key=lambda pair: len(pair[1]))[0]
            victims = [psutil.Process(pids[holder])]

            def kill_after_the_first_scan(*_):
                while victims:
                    victims.pop().kill()

            token = LISTENER.set(kill_after_the_first_scan)
            try:
                assert same(select(prepared, samples), alone)
            finally:
                LISTENER.reset(token)
            assert not victims
            assert pids[holder] not in client.run(os.getpid).values()


def test_an_absent_scheduler_is_bad_input(hyposel, monkeypatch):
    monkeypatch.setattr(cluster_module, "SECONDS_TO_CONNECT", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        status, _, err = hyposel(
            "select", "--candidates", "h", "--samples", "x", "--scheduler", address
        )
    assert (status, "cannot reach a scheduler" in err) == (2, True)
