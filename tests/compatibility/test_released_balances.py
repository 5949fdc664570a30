"""Shipped and stored cases give what the second release gave. Add to these; never change them."""

from pathlib import Path

import pytest

import bfsim

HERE = Path(__file__).parent
NAMES = ("coke_kg_t", "blast_m3_t", "raft_c", "top_temperature_c", "co2_kg_t", "ch4_kg_t")
RELEASED = {
    "typical-gas": (420.007462, 1154.42457, 1944.84378, 220.460215, 1379.98103, 0.121382966),
    "typical-pci": (382.479123, 1087.13631, 2103.20353, 154.882129, 1428.88222, 0.0257372735),
    "kazakov-2012": (438.195391, 1050.71747, 2133.26118, 166.970258, 1409.92959, 0.081891642),
    "kazakov-2012-pci": (327.218941, 987.332137, 2275.47915, 184.215823, 1449.10683, 0.0114064705),
    HERE / "v1/calibrated.toml": (388.491697, 1117.9275, 2110.25343, 141.68595, 1447.63882, 0.028205951),
    HERE / "v1/calibrated-without-methane.toml": (
        420.267283,
        1007.3848,
        2037.70386,
        170.603598,
        1445.74899,
        0.163611298,
    ),
    HERE / "v2/case.toml": (353.46409, 1034.52259, 2014.79897, 162.234278, 1285.60255, 0.0706353825),
}


@pytest.mark.parametrize("case", RELEASED, ids=lambda case: Path(case).stem)
def test_a_balance_is_what_it_was(case):
    result = bfsim.balance(case)
    # The estimate of CH4 rests on an equilibrium peak, which moves by parts in a million with the data for COS.
    for name, released in zip(NAMES, RELEASED[case], strict=True):
        assert result[name] == pytest.approx(released, rel=1e-5 if name == "ch4_kg_t" else 1e-6)
