"""Correcting a machine's noise by programs with known answers. docs/noise.md has the method."""
