"""Cheap covers at given prices. Start at oracle.py."""
