"""Plans for sensors that are equal discs."""
