"""Other libraries' circuits, states and operators, turned into the JSON of a spec that says the same."""
