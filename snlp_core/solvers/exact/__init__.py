"""The exact solver: column generation, and the strategies that prove bounds. Start at exact.py."""
