"""The two engines, and the checker that every answer must pass."""
