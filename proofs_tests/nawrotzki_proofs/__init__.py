"""The paper's statements as claims, and the searches that audit them.

The names in `__all__` are all that a file of your own claims needs. The rest is private, but for
the modules `harnesses` and `false_twins`, which are there for `crosshair check`.
"""

from nawrotzki_proofs.language.claiming import assume, claim, conclude, twin

__all__ = ["assume", "claim", "conclude", "twin"]
