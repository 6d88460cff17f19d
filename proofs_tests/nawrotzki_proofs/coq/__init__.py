"""The Coq method, which translates the core's source and has Coq check the proofs about it.

`proving.py` is the entry point of an audit, and `project.py` that of `audit --export`.
"""
