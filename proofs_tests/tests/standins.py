"""The least of other libraries' types: each follows a protocol, and has nothing else."""

import numbers
from fractions import Fraction
from types import SimpleNamespace

import numpy as np


class Tensor:
    """Its items are tensors too, each equal only to itself."""

    def __init__(self, values):
        self._values = np.asarray(values)

    def __array__(self, dtype=None, copy=None):
        return self._values

    def __iter__(self):
        return map(Tensor, self._values)


class Tracked(Tensor):
    """A tensor that records gradients, and so will not be viewed."""

    def __array__(self, dtype=None, copy=None):
        raise RuntimeError("detach it first")

    def detach(self):
        return Tensor(self._values)


class Unreadable:
    def __array__(self, dtype=None, copy=None):
        raise RuntimeError("it is on another device")


class Labelled(Tensor):
    """An array with named dimensions, some of which have labels."""

    def __init__(self, values, dims, **coords):
        super().__init__(values)
        self.dims, self.coords, self.ndim = tuple(dims), coords, len(dims)


class BareColumn(Tensor):
    """A column with no index. With `levels`, its type is an enumeration."""

    def __init__(self, values, levels=None):
        super().__init__(values)
        self._list = list(values)
        self.dtype = SimpleNamespace(categories=None if levels is None else Tensor(levels))

    def __iter__(self):
        return iter(self._list)

    def to_list(self):
        return self._list


class Frame:
    """A frame with no index, which iterates over its columns."""

    def __init__(self, **columns):
        self._columns = {
            k: x if isinstance(x, BareColumn) else BareColumn(x) for k, x in columns.items()
        }
        self.columns = list(columns)

    def __getitem__(self, title):
        return self._columns[title]

    def __iter__(self):
        return iter(self._columns.values())


class Coordinates:
    """A sparse array that lists the coordinates of its entries, and cannot be made dense."""

    def __init__(self, shape, coords, data, fill_value=0):
        self.shape, self.coords, self.data = shape, np.array(coords), np.array(data)
        self.ndim, self.nnz, self.fill_value = len(shape), len(data), fill_value


@numbers.Rational.register
class Exact:
    """A rational whose parts are methods."""

    def __init__(self, value):
        self._value = Fraction(value)

    def numerator(self):
        return self._value.numerator

    def denominator(self):
        return self._value.denominator


class Multiprecision:
    """A binary float that prints three digits."""

    def __init__(self, value):
        self._value = float(value)
        top, bottom = self._value.as_integer_ratio()
        self._mpf_ = (0, top, 1 - bottom.bit_length(), top.bit_length())

    def __float__(self):
        return self._value

    def __str__(self):
        return f"{self._value:.3}"
