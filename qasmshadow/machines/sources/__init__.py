"""Where descriptions of machines come from. Braket's documents are read in `qasmshadow.braket`."""
