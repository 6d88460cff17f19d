"""Test an implementation: run the cases, judge each reply, shrink a failure, report."""
