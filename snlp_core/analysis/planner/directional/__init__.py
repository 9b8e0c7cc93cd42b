"""Plans for sensors that are not plain discs: each new one gets a mount and a heading."""
