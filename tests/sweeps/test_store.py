import json
import subprocess
import sys
import time

import pandas as pd
import pytest

import bfsim

CASE = "kazakov-2012"
GRID = {"natural_gas_m3_t": "0:150:0.1", "temperature_c": "100:1300:4", "columns": "CH4_pct"}
FLAGS = ["--vary", "natural_gas_m3_t=0:150:0.1", "--vary", "temperature_c=100:1300:4", "--columns", "CH4_pct"]


@pytest.fixture(scope="module")
def local():
    return bfsim.sweep(CASE, **GRID)


def test_parquet_holds_the_rows_and_their_origin(tmp_path, local):
    bfsim.write_sweep(CASE, tmp_path / "s.parquet", **GRID)
    stored = pd.read_parquet(tmp_path / "s.parquet")
    pd.testing.assert_frame_equal(stored, local)
    assert json.loads(stored.attrs["case"])["coke_kg_t"] == 482
    assert (stored.attrs["bfsim_version"], len(stored.attrs["mechanism_sha256"])) == (bfsim.__version__, 64)


def test_a_killed_sweep_resumes_and_a_changed_one_is_refused(tmp_path, cli, local):
    folder = tmp_path / "run"
    with subprocess.Popen(
        [sys.executable, "-m", "bfsim", "sweep", CASE, *FLAGS, "--threads", "1", "--out", folder]
    ) as process:
        while len(list(folder.glob("part-*"))) < 2 and process.poll() is None:
            time.sleep(0.005)
        process.kill()
    with pytest.raises(bfsim.InputError, match="parts are missing"):
        bfsim.read_sweep(folder)
    first, second = sorted(folder.glob("part-*"))[:2]
    written = first.stat().st_mtime_ns
    second.write_bytes(b"")
    refused = cli("sweep", CASE, *FLAGS, "--set", "coke_kg_t=500", "--out", folder)
    assert refused.code == 2 and "case key coke_kg_t" in refused.err
    assert cli("sweep", CASE, *FLAGS, "--out", folder).code == 0
    assert first.stat().st_mtime_ns == written
    pd.testing.assert_frame_equal(bfsim.read_sweep(folder), local)
    assert len(pd.read_parquet(folder)) == len(local)


def test_a_foreign_folder_and_an_oversized_grid_are_refused(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(bfsim.InputError, match="not a sweep folder"):
        bfsim.write_sweep(CASE, tmp_path, coal_kg_t=[0, 1])
    with pytest.raises(bfsim.InputError, match=r"1,000,300,030,001 rows.*on disk"):
        bfsim.write_sweep(
            CASE,
            tmp_path / "x.parquet",
            **dict.fromkeys(["coal_kg_t", "natural_gas_m3_t", "oxygen_m3_t"], "0:100:0.01"),
        )
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


def test_a_cluster_survives_losing_a_worker(cli, local):
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=90)
            remote = bfsim.sweep(
                CASE,
                client=client,
                progress=lambda done, total: done > total / 4 and workers[0].kill(),
                **GRID,
            )
            assert workers[0].wait(10) != 0
            small = cli(
                "sweep",
                CASE,
                "--vary",
                "coal_kg_t=0,50",
                "--scheduler",
                cluster.scheduler_address,
                "--format",
                "csv",
            )
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    pd.testing.assert_frame_equal(remote, local)
    assert small.frame["status"].tolist() == ["certified"] * 2


def test_an_adaptive_cluster_may_start_empty():
    from distributed import Client, LocalCluster

    with LocalCluster(n_workers=0, processes=False, dashboard_address=None) as cluster, Client(cluster) as client:
        cluster.adapt(minimum=0, maximum=1, interval="100ms")
        frame = bfsim.sweep("kazakov-2012", temperature_c=[350], client=client)
    assert frame["CH4_pct"][0] == pytest.approx(bfsim.sweep("kazakov-2012", temperature_c=[350])["CH4_pct"][0])
