"""Judge a user's own steps and runs by the invariants of the reference."""
