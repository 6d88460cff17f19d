"""Translate a small subset of Python to Gallina, the language of Coq, and refuse all the rest.

Each expression becomes a value together with the conditions under which Python gives that value.
So a function `f` becomes two definitions, `f` and `f'ok`. Where `f'ok` is true, the call raises
nothing by accident, meets every contract on its way, and returns what `f` does.

Each module uses only those above it in this list:

- `syntax.py` has `Refused` and helpers for Python's syntax trees.
- `layout.py` writes names, parentheses and comments in Gallina.
- `model_types.py` has the types of the subset, and `terms.py` the translated expressions.
- `primitives.py` lists the operations that Primitives.v models, and `calls.py` applies them.
- `scopes.py` knows what each name means at one place in a function.
- `expressions.py`, `tables.py`, `statements.py` and `functions.py` translate ever larger parts.
- `program.py` translates the modules of the core into Generated.v.
- `user_functions.py` finds the source of a user's function, and `goals.py` writes Goals.v.
"""
