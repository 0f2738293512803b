"""The encoder's graph, run by loops of our own on x86 processors that have AVX2 but no VNNI."""
