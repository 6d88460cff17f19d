"""# TEMPORARY ALIAS"""

from nawrotzki.reading.containers import as_row as row_of
from nawrotzki.reading.pairs import rows_of_pairs as pairs_in

__all__ = ["pairs_in", "row_of"]
