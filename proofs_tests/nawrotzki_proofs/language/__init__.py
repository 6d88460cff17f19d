"""The language that a claim is written in, and the cases that it ranges over."""
