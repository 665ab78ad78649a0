"""Clifford settings under one linear estimator. Groups and shadows differ only in their settings."""
