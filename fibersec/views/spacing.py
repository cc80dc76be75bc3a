"""Keeping labels apart. Their size is in points, so their places wait for the axes' final size."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Text
from numpy.typing import ArrayLike

from fibersec.common.arrays import Floats


class Arranger(Artist):
    """Drawn before all else on its axes: it draws nothing, and moves the others into place."""

    zorder = -1e9

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self.ax = ax
        self.set_in_layout(False)
        ax.add_artist(self)

    def arrange(self, renderer: RendererBase | None) -> None:
        raise NotImplementedError

    def draw(self, renderer: RendererBase) -> None:
        self.arrange(renderer)

    @property
    def point(self) -> float:
        """In pixels."""
        return self.ax.figure.dpi / 72

    def size_of(self, text: Text, renderer: RendererBase | None) -> Floats:
        """Its width and height, in points."""
        return np.asarray(np.divide(text.get_window_extent(renderer).size, self.point))


def spread(wished: ArrayLike, sizes: ArrayLike, least: float) -> Floats:
    """Centres for things in a row, near the ascending `wished`, apart, and all above `least`."""
    from scipy.optimize import isotonic_regression

    sizes = np.asarray(sizes, dtype=float)
    packed = np.cumsum(sizes) - sizes / 2
    # They are apart exactly when the slack before each never decreases.
    slack = isotonic_regression(np.asarray(wished) - packed).x
    return np.asarray(packed + np.maximum(slack, least))
