"""Choosing copies and pointers from the certificate, and the baselines to compare them with."""
