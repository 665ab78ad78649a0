"""Tail bounds and intervals that know nothing of quantum states."""
