from bfsim.app import TABS


def test_the_web_page_keeps_its_routes():
    assert TABS[0] == "furnace"  # which the bare address opens
    assert {"curves", "inventory", "equilibrium", "logs"} <= set(TABS)
