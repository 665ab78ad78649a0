"""The ways to estimate a problem's observables, each a package behind the interface in `method.py`."""
