"""The front end for Python: what the public names do with a caller's own values."""
