"""Showing that a file means what its manifest says."""
