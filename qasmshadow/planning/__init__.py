"""From a spec to the design, shots and programs that suit it best."""
