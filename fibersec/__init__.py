"""Fiber-section analysis of confined reinforced-concrete columns, in N, mm and MPa.

The names in `__init__.pyi` and `fibersec.units` are the public interface. The subpackages are not.
"""

import lazy_loader

from fibersec import design  # the subpackage, which is empty
from fibersec.common.version import __version__ as __version__

# Imported now, so that the function takes the name `models` from the subpackage for good.
from fibersec.models.registry import models as models

del design  # nothing binds it again, so the name is left to the function

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
