"""The only part that knows other libraries. It turns their objects into plain values."""
