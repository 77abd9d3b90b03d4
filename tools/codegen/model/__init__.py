"""Stage 5: what the types, values and constraints mean."""
