"""Plane geometry. It ends at the coverage matrix."""
