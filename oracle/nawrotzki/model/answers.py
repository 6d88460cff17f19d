"""# TEMPORARY ALIAS"""

from nawrotzki.reading.given import Answer, GivenMatrix, GivenRefusal

__all__ = ["Answer", "GivenMatrix", "GivenRefusal"]
