"""Data that lasts, and the estimates that are made from it."""
