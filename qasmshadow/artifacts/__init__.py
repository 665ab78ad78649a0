"""Targets, and the files we write for them: a program and its manifest."""
