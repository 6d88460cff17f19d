"""Countable problems: the paper's approximants and this project's error bounds."""
