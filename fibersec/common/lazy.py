"""A cached property with no lock.

Python 3.11's takes one lock for all instances of a class, which is slow, and makes threads wait for
each other. From 3.12 the standard one is like this.
"""

import functools
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value


__all__ = ["cached_property"]
