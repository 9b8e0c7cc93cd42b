"""Step 3: which rows count and what each column means. One set of rules serves every format."""
