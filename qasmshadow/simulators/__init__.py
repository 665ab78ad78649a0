"""Outcomes without hardware: exact laws, and other people's simulators on the emitted text."""
