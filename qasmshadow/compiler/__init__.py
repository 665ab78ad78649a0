"""From a design to programs for a target or a machine."""
