"""Step 4: the files together, on one flat map, as a scenario."""
