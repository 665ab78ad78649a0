"""Results as people read them: comparisons, CSV and plots."""
