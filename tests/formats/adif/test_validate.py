import pytest

from qsopad.formats.adif.validate import check_value, spec_of
from qsopad.formats.qso.record import Declaration

SIZE = spec_of(Declaration("SIZE", "N", "{5:20}"))


@pytest.mark.parametrize(
    ("name", "value", "code", "suggestions"),
    [
        ("QSO_DATE", "2024-03-01", "bad-value", ("20240301",)),
        ("QSO_DATE", "19291231", "bad-value", ()),
        ("TIME_ON", "935", "bad-value", ("0935",)),
        ("TX_PWR", "5W", "bad-value", ("5",)),
        ("LAT", "N052 60.000", "bad-value", ()),
        ("CQZ", "41", "out-of-range", ()),
        ("MODE", "RTYY", "not-listed", ("RTTY",)),
        ("MODE", "ft4", "submode-as-mode", ()),
        ("QSL_RCVD", "V", "import-only", ()),
        ("VE_PROV", "ON", "import-only", ()),
        ("FREQ", "14062", "frequency-unit", ("14.062",)),
        ("FREQ", "14062000", "frequency-unit", ("14.062000",)),
        ("SOTA_REF", "G-LD-8", "bad-reference", ()),
    ],
)
def test_a_value_that_adif_does_not_allow_gets_a_warning(name, value, code, suggestions):
    problem = check_value(name, value)
    assert problem.code == code
    assert problem.suggestions == suggestions


def test_a_declared_field_is_held_to_its_range():
    assert check_value("SIZE", "20", SIZE) is None
    assert check_value("SIZE", "21", SIZE).code == "out-of-range"


def test_a_field_that_nobody_declared_may_hold_anything():
    assert check_value("SIZE", "21") is None
