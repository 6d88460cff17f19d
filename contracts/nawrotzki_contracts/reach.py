"""The old place of `optimised/reach.py`."""  # TEMPORARY ALIAS

from nawrotzki_contracts.optimised.reach import (
    without_hub,
    without_path,
    without_rise,
    without_walk,
)

__all__ = ["without_hub", "without_path", "without_rise", "without_walk"]
