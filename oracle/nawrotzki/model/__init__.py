"""Orders, problems, answers and results: what every other part speaks of."""
