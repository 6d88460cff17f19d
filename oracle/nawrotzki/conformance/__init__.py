"""Test an implementation: send it cases, judge each reply, shrink a failure, and report.

`runner.py` is the place to start reading. `cases/` has the instances. `operations/` turns an
instance into requests, and judges the replies, with one module for each kind of operation.
"""
