"""Stage 7: one emitter for each output."""
