"""Machines: their descriptions, and what it takes to put a program on one."""
