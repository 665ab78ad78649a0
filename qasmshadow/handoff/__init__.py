"""The folder that a hardware team receives."""
