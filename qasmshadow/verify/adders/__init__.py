"""The proof for counters that are coupled by adders. `proof.py` gives the outline."""
