"""QIR: the printers, the reader and the profiles' rules."""
