"""A compiler for shadow tomography."""
