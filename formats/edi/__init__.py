"""EDI (REG1TEST), in which IARU Region 1's contests above 30 MHz are entered. One file holds one band."""
