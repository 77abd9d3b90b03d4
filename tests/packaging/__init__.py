"""Without this file, Python would prefer an installed package of the same name."""
