"""Every accuracy figure in the docs: `python -m benchmarks.accuracy DATA`."""
