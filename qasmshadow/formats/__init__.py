"""All text that comes in or goes out: OpenQASM, QIR, and vendors' results."""
