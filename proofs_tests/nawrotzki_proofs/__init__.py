"""The paper's statements as claims, and the searches that audit them.

The names in `__all__` are all that you need to write claims of your own. The modules `harnesses`
and `false_twins` are there for `crosshair check`. Everything else is private.
"""

from nawrotzki_proofs.language.claiming import assume, claim, conclude, twin
from nawrotzki_proofs.language.values import Kernel, Map

__all__ = ["Kernel", "Map", "assume", "claim", "conclude", "twin"]
