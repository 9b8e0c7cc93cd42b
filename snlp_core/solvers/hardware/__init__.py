"""Sleep drain and warm-ups, built round the solvers. With these, the order of the covers matters."""
