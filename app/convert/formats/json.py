"""JSON, for scripts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qsopad.app.convert.description import Format, Target, register

if TYPE_CHECKING:
    from qsopad.app.convert.requests import WriteRequest
    from qsopad.formats.io.output import Output


def _write(request: WriteRequest) -> Output:
    from qsopad.formats.json import json_writer

    return json_writer.write(request.log)


FORMAT = Format(name="json", title="JSON", suffixes=(".json",), target=Target("JSON", ".json", _write))
register(FORMAT)
