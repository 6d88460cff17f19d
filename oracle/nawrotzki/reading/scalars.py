"""# TEMPORARY ALIAS"""

from nawrotzki.reading.labels import as_point
from nawrotzki.reading.labels import lookup_key as key_of
from nawrotzki.reading.labels import parsed_key as spelt_by

__all__ = ["as_point", "key_of", "spelt_by"]
