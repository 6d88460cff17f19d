"""Plans the searches of a claim. `tasks` lists and runs them, and `coverage` picks their inputs."""
