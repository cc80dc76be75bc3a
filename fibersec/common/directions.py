"""Directions of bending, as a cosine and a sine: 0° compresses +y and 90° compresses +x."""

import math

import numpy as np

from fibersec.common.arrays import Floats, Ints

Direction = tuple[float, float]


def direction(angle: float) -> Direction:
    """Of an angle in degrees; exact on the axes."""
    radians = math.radians(angle % 360)
    return round(math.cos(radians), 15) + 0.0, round(math.sin(radians), 15) + 0.0


def mirrored(places: Ints, flip: tuple[int, int], count: int) -> Ints:
    """Where places on a circle of `count` go as the signs of x and y are changed."""
    return np.asarray((flip[0] * flip[1] * places + (count // 2) * (flip[0] < 0)) % count)


def on_circle(turns: Floats) -> Floats:
    return np.column_stack([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)])


def unit(vectors: Floats) -> Floats:
    """Rounded, so that a direction along an axis is exactly that."""
    return np.array((vectors / np.hypot(*vectors.T)[:, None]).round(14))
