"""From a small subset of Python to Gallina. Whatever is outside the subset is refused.

Each expression becomes a value and the conditions under which Python gives that value. So a
function `f` becomes `f` and `f'ok`, and where `f'ok` is true, the call raises nothing by accident,
meets every contract on its way, and returns what `f` does.
"""
