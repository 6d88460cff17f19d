"""Which searches a claim gets, and what their evidence allows the audit to say."""
