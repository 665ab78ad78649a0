"""What the errors of a machine do to a program: simulated if it is small, and modelled at any size."""
