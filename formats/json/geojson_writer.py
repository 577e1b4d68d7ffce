"""GeoJSON: each contact as a point, with `position_from` saying how well the place is known."""

import json
from collections.abc import Callable
from typing import NamedTuple

from qsopad.formats.io.output import UNNAMED, Output
from qsopad.formats.qso import geo
from qsopad.formats.qso.record import Fields, Log

_DECIMALS = 5
"""About a metre."""


class Entity(NamedTuple):
    """The DXCC entity of a station that was worked."""

    name: str
    centre: geo.Point | None


def write(log: Log, entity_of: Callable[[Fields], Entity]) -> Output:
    """Write one feature for each QSO. One whose place is unknown has no geometry, and earns a warning."""
    output = Output(log)
    features = []
    for qso in log.qsos:
        entity = entity_of(qso.fields)
        point, source = _position(qso.fields, entity)
        if point:
            latitude, longitude = point
            geometry = {"type": "Point", "coordinates": [round(longitude, _DECIMALS), round(latitude, _DECIMALS)]}
        else:
            geometry = None
            output.warn(
                qso, "no-position", "this QSO has neither a grid nor an entity, so it is not on the map", "CALL"
            )
        properties = {**qso.fields, "entity": entity.name, "position_from": source}
        features.append(json.dumps({"type": "Feature", "geometry": geometry, "properties": properties}))
    text = '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"
    output.files[UNNAMED] = text.encode()
    return output


def _position(fields: Fields, entity: Entity) -> tuple[geo.Point | None, str | None]:
    """Give the best known place of the other station, and what it was taken from."""
    logged = geo.position(fields)
    if logged:
        is_from_grid = logged == geo.grid_centre(fields.get("GRIDSQUARE", ""))
        return logged, "grid" if is_from_grid else "lat/lon"
    if entity.centre:
        return entity.centre, "entity"
    return None, None
