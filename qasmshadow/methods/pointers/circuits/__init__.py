"""The pointers' circuits. Every layout has the same joint outcome law."""
