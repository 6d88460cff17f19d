"""The one door for input: everything that a user gives is read here, by the rules of inputs.md.

A value passes three stages, and each stage calls only those before it.

1. Recognise the container. `containers.py` turns it into one of the four plain values of
   `values.py`. It hands other libraries' objects to `foreign.py`, the only module that probes them.
2. Read the cells. `numbers.py` and `rationals.py` read a cell as a truth value or an exact number.
   `labels.py` reads a cell as a label, `titles.py` the title of a column, and `keys.py` the keys
   of an object.
3. Match the labels with the points. There is one module for each thing that a user can give:
   `pairs.py`, `orders.py`, `masses.py`, `distributions.py`, `matrices.py`, `witnesses.py`,
   `runs.py` and `relations.py`.

What comes out is a type of `given.py`, in which every point has been replaced by its number.
"""
