"""Correcting a machine's noise by programs with known answers."""
