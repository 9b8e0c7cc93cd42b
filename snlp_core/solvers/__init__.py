"""Solvers. They see a coverage matrix and batteries, and no geometry."""
