"""Whether a set of programs, decoded by its manifest, measures what a spec asks for."""
