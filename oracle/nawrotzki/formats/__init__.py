"""The JSON formats, version 1."""
