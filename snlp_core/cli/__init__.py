"""The `snlp` command."""
