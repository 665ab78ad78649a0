"""Writing a program in a machine's own gates, with no angle dropped or rounded."""
