"""The `flow` engine. Masses are integers here, and nothing in this package is trusted.

Start with `couplings.py`, which has what the engine offers. These words are used throughout:

- An *arc* is a generating pair of the order. It is known by its place in `arcs_of(order)`.
- A point's *balance* is μ minus ν there. A *giver* has a positive balance, which is its excess. A
  *taker* has a negative balance, which is its deficit.
- A *flow* sends an amount up along each arc. It is complete if it settles every balance.
- A *move* is a mass that goes from a giver to a taker, along however many arcs.
"""
