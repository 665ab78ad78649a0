"""Commuting groups: effects that commute are measured together, one program a group."""
