"""The spots of POTA and WWFF."""
