"""The decorators of icontract, kept switched on where they would silently go off."""

import importlib
from functools import partial

import icontract
from icontract import _checkers

# By default, `python -O` disables a contract.
require = partial(icontract.require, enabled=True)
ensure = partial(icontract.ensure, enabled=True)


def switch_on() -> None:
    """Switch the contracts on again after CrossHair has been imported.

    Importing CrossHair disables icontract's checks in the whole process. If that has not happened,
    this function does nothing.
    """
    if not _checkers._assert_postconditions.__module__.startswith("icontract"):
        importlib.reload(_checkers)
