"""GeoJSON, for a map."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qsopad.app.convert.description import Format, Target, register

if TYPE_CHECKING:
    from qsopad.app.convert.requests import WriteRequest
    from qsopad.formats.io.output import Output
    from qsopad.formats.qso.record import Fields


def _write(request: WriteRequest) -> Output:
    from qsopad.app.reference import locations
    from qsopad.formats.json import geojson_writer

    def entity_of(fields: Fields) -> geojson_writer.Entity:
        answer = locations.located(fields, request.resources.countries)
        return geojson_writer.Entity(answer.entity, answer.position)

    return geojson_writer.write(request.log, entity_of)


FORMAT = Format(
    name="geojson",
    title="GeoJSON",
    suffixes=(".geojson",),
    target=Target("GeoJSON, for a map", ".geojson", _write),
)
register(FORMAT)
