# TEMPORARY ALIAS
from nawrotzki.protocol.implementation import Breakdown

__all__ = ["Breakdown"]
