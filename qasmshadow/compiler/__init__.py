"""From an experiment to programs for a target or a machine."""
