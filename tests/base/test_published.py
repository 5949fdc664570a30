from pathlib import Path

import pytest

import bfsim
from bfsim.base.published import CHECKED, published_rows

FILES = sorted(Path(bfsim.__file__).parent.glob("*/data/*.csv"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_row_says_where_it_is_from_and_how_well_that_is_known(path):
    rows = published_rows(path.parents[1].name, path.stem)
    assert rows and all(len(row["source"]) > 10 and row["checked"] in CHECKED and None not in row for row in rows)
