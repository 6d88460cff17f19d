"""An audit as one self-contained HTML page, which links each statement to its code and proofs.

`outline` decides what each section holds, from the sources that `python_sources` and `coq_sources`
read. `writer` puts the HTML together, with `excerpts`, `graph` and `figures` for its parts.
"""

from nawrotzki.auditing.page.writer import page

__all__ = ["page"]
