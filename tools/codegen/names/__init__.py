"""Stage 3: each name is traced to its assignment."""
