"""Methods on random instances: which runs to make, making them, and their file. Start at experiment.py."""
