"""The types that every other part speaks of: orders, problems and results.

Nothing is read here. A constructor that takes a user's input hands it to `reading/`.
"""
