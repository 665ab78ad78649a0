"""The circuit representation. It knows nothing of shadows."""
