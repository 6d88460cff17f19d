"""# TEMPORARY ALIAS"""

from typing import Any

from nawrotzki.reading.masses import assign_to_points as assigned
from nawrotzki.reading.masses import masses_by_point as by_number
from nawrotzki.reading.masses import require_same_axes, with_keys

__all__ = ["assigned", "by_number", "keyed", "require_same_axes"]


def keyed(labels: Any, masses: Any, name: str, counting: bool) -> Any:
    return with_keys(labels, masses, name, more_points=counting)
