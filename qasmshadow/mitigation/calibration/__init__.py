"""Correcting a machine's noise by programs with known answers. docs/calibration.md has the method."""
