"""Stage 4: parameters are filled in, and classes, objects and sets are read."""
