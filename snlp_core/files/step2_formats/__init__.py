"""Step 2: a reader for each format. It returns sheets: what a file says, and not what that means."""
