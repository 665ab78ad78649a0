"""What a spec asks for, reduced to projectors on one copy."""
