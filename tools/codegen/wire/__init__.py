"""Stage 6: the model is laid out as asn1c's descriptors, and the nodes that say the rest."""
