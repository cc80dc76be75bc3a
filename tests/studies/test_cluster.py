"""`batch --scheduler`, against clusters and sockets that the tests open on loopback."""

import socket
import sys

import pytest
from distributed import LocalCluster

from fibersec.studies import cluster as cluster_module
from validation.common import ROOT

BATCH = "batch", ROOT / "sections" / "tied-square.toml", "--vary", "concrete.fc=30,-1,35,35,40"
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(n_workers=1, **LOOPBACK) as running:
        yield running


def test_a_cluster_writes_the_same_file_as_a_local_run(cluster, command, tmp_path):
    here, there = tmp_path / "here.csv", tmp_path / "there.csv"
    assert command(*BATCH, "--csv", here, "--workers", 1)[0] == 0
    assert command(*BATCH, "--csv", there, "--scheduler", cluster.scheduler_address)[0] == 0
    assert there.read_bytes() == here.read_bytes()
    assert cluster.scheduler.task_prefixes["run_cases"].state_counts["memory"] == 5


def test_a_worker_with_another_version_is_refused(cluster, command, monkeypatch):
    # The scheduler shares this process, and the worker does not.
    monkeypatch.setattr(cluster_module, "__version__", "99")
    monkeypatch.setattr("fibersec.common.version.__version__", "99")
    status, _, errors = command(*BATCH, "--scheduler", cluster.scheduler_address)
    assert status == 2
    assert "the worker tcp://127.0.0.1" in errors
    assert "install fibersec 99 there" in errors


def test_a_cluster_with_no_workers_warns_and_its_end_is_an_error(command, monkeypatch):
    from distributed.cfexecutor import ClientExecutor

    submit = ClientExecutor.submit
    with LocalCluster(n_workers=0, **LOOPBACK) as empty:

        def submit_and_stop(*arguments):
            future = submit(*arguments)
            empty.close()
            return future

        monkeypatch.setattr(ClientExecutor, "submit", submit_and_stop)
        status, _, errors = command(*BATCH, "--scheduler", empty.scheduler_address)
    assert status == 2
    assert "has no workers yet" in errors
    assert "dropped the study" in errors


@pytest.mark.parametrize("listens", [False, True], ids=["refusing", "silent"])
def test_an_address_with_no_scheduler_is_given_up(command, monkeypatch, listens):
    monkeypatch.setattr(cluster_module, "_PATIENCE", 0.5)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        if listens:
            own.listen()
        address = f"tcp://127.0.0.1:{own.getsockname()[1]}"
        status, _, errors = command(*BATCH, "--scheduler", address)
    assert status == 2
    assert f"no Dask scheduler answered at {address}" in errors


@pytest.mark.parametrize("address", ["", "tcp://", "8786"])
def test_a_malformed_address_is_refused(command, address):
    status, _, errors = command(*BATCH, "--scheduler", address)
    assert status == 2
    assert "write it like tcp://host:8786" in errors


def test_workers_clash_with_a_scheduler(cluster, command):
    status, _, errors = command(*BATCH, "--scheduler", cluster.scheduler_address, "--workers", 2)
    assert status == 2
    assert "--workers or --scheduler, not both" in errors


def test_a_missing_extra_is_named(cluster, command, monkeypatch):
    address = cluster.scheduler_address
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, errors = command(*BATCH, "--scheduler", address)
    assert status == 2
    assert "needs the 'dask' extra" in errors
