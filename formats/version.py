"""The one place that holds the product's name and version; exported files carry both."""

PROGRAM = "qsopad"
VERSION = "0.3.0"
