"""Documents cut into sentences and tokens; languages."""
