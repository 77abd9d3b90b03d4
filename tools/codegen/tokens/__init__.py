"""Stage 1: a file becomes tokens."""
