"""From a spec to projectors on one copy, each given by a marker circuit."""
