"""icontract's decorators, kept on under `python -O`, where they would switch themselves off."""

from functools import partial

import icontract

require = partial(icontract.require, enabled=True)
ensure = partial(icontract.ensure, enabled=True)
