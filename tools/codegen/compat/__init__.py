"""Compares the models of two versions of some modules, by what each accepts on the wire."""
