"""An input that changes nothing gets a note."""

import shlex

import pytest


@pytest.mark.parametrize(
    ("line", "note"),
    [
        ("sweep kazakov-2012 --vary coal=AS,T,G", "coal has no effect"),
        ("sweep kazakov-2012 --vary coke.moisture_pct=0,10", "coke.moisture_pct has no effect"),
        ("sweep typical-pci --vary methane_approach=0,1", "Try model balance"),
        ("sweep typical-pci --model balance --vary upstream.gas_leak_pct=0,5", "gas_leak_pct has no effect"),
        ("sweep typical-pci --model balance --set coke_kg_t=300", "--measured"),
        ("lca typical-pci --set coke_kg_t=300", "--measured"),
        ("stacks typical-pci --set coke_kg_t=300", "--measured"),
        ("sweep kazakov-2012 --seed 3", "without --sample"),
        ("sweep kazakov-2012 --contour", "without --plot"),
        ("equilibrium --feed CO=1 --temperature-c 300 --temperature-c=400", "only the last"),
        ("furnace typical-pci --set exclude=graphite", "also set the equilibrium peak"),
        ("replay log.csv --set coal_kg_t=200", "the log gives it"),
    ],
)
def test_it_is_said(cli, write, line, note):
    write("time,coal_t_h,hot_metal_t_h\n2024-03-01,37,250\n2024-03-02,38,250\n", "log.csv")
    run = cli(*shlex.split(line))
    assert run.code == 0 and note in run.err


def test_a_key_that_counts_at_some_points_gets_none(cli):
    assert cli("sweep", "kazakov-2012", "--vary", "coal=AS,T", "--vary", "coal_kg_t=0,100").err == ""
