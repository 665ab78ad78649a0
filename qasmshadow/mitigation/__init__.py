"""Ways to correct the noise of a machine. Each works on the design of any method."""
