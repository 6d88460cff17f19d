"""Which searches a claim gets, and which inputs each search covers."""
