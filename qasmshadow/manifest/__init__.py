"""The manifest: what a set of programs means, and all that it takes to check and decode them."""
