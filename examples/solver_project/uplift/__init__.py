"""Move one distribution up a partial order until it becomes another."""
