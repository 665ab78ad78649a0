"""Weighted Pauli sums as tools print them and people type them. One grammar reads every form."""
