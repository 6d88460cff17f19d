"""The `flow` engine. Masses are integers here, and nothing in this package is trusted."""
