"""Rewrites of the IR: a valid program in, an equivalent one out."""
