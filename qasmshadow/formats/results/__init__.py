"""Results as vendors and libraries return them, a file for each form."""
