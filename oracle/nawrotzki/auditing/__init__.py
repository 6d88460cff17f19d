"""Run the audit of `nawrotzki_proofs` on several cores, and report it."""
