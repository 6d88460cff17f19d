"""# TEMPORARY ALIAS"""

from nawrotzki.reading.matrices import read_matrix

__all__ = ["read_matrix"]
