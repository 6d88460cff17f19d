"""The instances that `conform` sends, with one module or package for each of its four stages.

The stages are `vectors/`, `small.py`, `search.py` and `tight.py`, which serves the stage `scale`.
"""
