"""`make mutate` would pass in silence over a file that has been moved."""

import pytest
from mutate import AREAS, ROOT


@pytest.mark.parametrize("name", AREAS)
def test_each_area_names_files_that_exist(name):
    patterns = (*AREAS[name].sources, *AREAS[name].tests)
    assert [pattern for pattern in patterns if not any(ROOT.glob(pattern))] == []
