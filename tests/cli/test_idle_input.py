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
        ("furnace typical-pci --set recycle.shaft_temperature_c=800", "recycle.shaft_temperature_c has no effect"),
        ("furnace typical-pci --set capture.stored_pct=90", "no CO2 is removed"),
        ("furnace typical-gas --change dust_C_pct=50", "dust_C_pct has no effect"),
        ("stacks typical-gas --set dust_C_pct=50", "dust_C_pct has no effect"),
        ("window typical-gas --set dust_C_pct=50 --vary natural_gas_m3_t=50,100", "dust_C_pct has no effect"),
        ("sweep kazakov-2012 --set shaft_efficiency=0.8", "Try model balance"),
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


@pytest.mark.parametrize(
    "line",
    [
        "sweep kazakov-2012 --vary coal=AS,T --vary coal_kg_t=0,100",
        "sweep kazakov-2012 --set coal=T --vary coal_kg_t=0,100",
        "furnace typical-gas --set dust_C_pct=50 --change dust_kg_t=10",
        "stacks typical-gas --set stacks.stoves.height_m=90 --set hot_metal_kt=2000",
    ],
)
def test_a_key_that_counts_at_some_points_or_in_a_later_step_gets_none(cli, line):
    assert cli(*shlex.split(line)).err == ""
