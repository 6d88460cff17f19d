"""The Coq method: the core's source, translated afresh, with proofs that the kernel checks."""
