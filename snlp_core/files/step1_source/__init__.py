"""Step 1: the safe ways into a file's bytes, and the rows, numbers and shapes that all formats share."""
