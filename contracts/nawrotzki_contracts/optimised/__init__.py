"""The code that exists only so that the checker is fast on large orders.

Nothing here states a condition of the paper, so a reader of the mathematics can skip it.

- `reach` confirms that pairs of points are related, without listing the whole order.
- `certificate_sweep` looks for a step that a certificate fails to justify.
- `topological_sort` lists the points from the bottom of the order to the top.

The first two are translated to Coq and proved. The sort is part of the constructor of
`FiniteOrder`, and like that class it is trusted and tested.
"""
