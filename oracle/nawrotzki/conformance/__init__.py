"""Test someone else's implementation against the specification."""
