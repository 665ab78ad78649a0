"""From a plan to the IR. Every layout of an algorithm has the same joint outcome law."""
