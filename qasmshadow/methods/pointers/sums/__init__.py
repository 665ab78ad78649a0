"""One pointer for a whole sum of Paulis. docs/sums.md has the method and its proof."""
