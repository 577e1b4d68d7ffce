"""One module for each format. Each registers its `FORMAT`, whose parts ../description.py explains.

A new module needs a line below. The export dialog lists the formats in the order of these lines.
"""

# ruff: noqa: F401, I001
from qsopad.app.convert.formats import adi
from qsopad.app.convert.formats import cabrillo
from qsopad.app.convert.formats import edi
from qsopad.app.convert.formats import csv
from qsopad.app.convert.formats import adx
from qsopad.app.convert.formats import geojson
from qsopad.app.convert.formats import json
from qsopad.app.convert.formats import fle
from qsopad.app.convert.formats import fae
from qsopad.app.convert.formats import xlsx
