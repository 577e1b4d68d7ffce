"""JSON and GeoJSON, which are only written."""
