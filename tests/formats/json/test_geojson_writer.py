import pytest


@pytest.mark.parametrize(
    ("qso", "geometry", "source"),
    [
        ("dl1abc #jo50", {"type": "Point", "coordinates": [11, 50.5]}, "grid"),
        ("dl2abc", {"type": "Point", "coordinates": [10, 51]}, "entity"),
        ("w1aw/mm", None, None),
    ],
)
def test_each_feature_says_where_its_position_is_from(export, qso, geometry, source):
    (feature,) = export(["mycall k1abc/p", "date 2024-03-01", "20m cw", f"1200 {qso}"], "geojson").json["features"]
    assert feature["geometry"] == geometry
    assert feature["properties"]["position_from"] == source
