"""Solve a finite problem with one of two engines, and have the checker confirm the answer.

Start with `solving.py`. It runs `literal.py` or `flow/`, and puts the outcome to `checking.py`.
"""
