"""One pointer for a whole sum of Paulis. docs/explanation/sums.md has the method and its proof."""
