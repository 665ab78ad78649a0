"""Reading what users write: specs, circuits and observable files."""
