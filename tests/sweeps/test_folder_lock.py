"""A folder takes one run at a time, and keeps that run's warnings."""

import pytest

import bfsim


def test_a_second_run_is_refused_while_the_first_writes(tmp_path):
    refusals = []

    def meanwhile(*_):
        with pytest.raises(bfsim.InputError, match="another sweep is writing") as refusal:
            bfsim.write_sweep("kazakov-2012", tmp_path / "run", temperature_c=[500])
        refusals.append(refusal)

    bfsim.write_sweep("kazakov-2012", tmp_path / "run", temperature_c=[300, 400], progress=meanwhile)
    assert refusals and bfsim.read_sweep(tmp_path / "run")["temperature_c"].tolist() == [300, 400]


@pytest.mark.parametrize("name", ["run", "run.parquet"])
def test_a_finished_sweep_keeps_its_warnings(tmp_path, name):
    for _ in range(2):
        with pytest.warns(bfsim.BfsimWarning, match="melt"):
            bfsim.write_sweep("kazakov-2012", tmp_path / name, temperature_c=[1400])
    with pytest.warns(bfsim.BfsimWarning, match="melt"):
        assert "melt" in bfsim.read_sweep(tmp_path / name).attrs["notes"]
