"""Algorithm 4.3 and its steps: snap, partition, solve the squares, combine. Lengths are in ranges."""
