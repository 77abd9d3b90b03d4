"""Stage 2: tokens become modules, assignments and types, as they are written."""
