"""The costs of counts, growth rates and random members, once a class is described."""

from __future__ import annotations

# Counts. Row: "convolution".

_TELLING_SIZE = 256
_BYTES_PER_NUMBER = 48


def counts_bytes(bits: int, size: int, last: int) -> float:
    """Foresee what the counts of a class take up to size ``last``, from the bits of one.

    A class is polynomial or gains over half a bit with each size, which takes a while to show.
    """
    exponential = size >= _TELLING_SIZE and 2 * bits > size
    return last * (_BYTES_PER_NUMBER + (bits * last / size / 16 if exponential else bits / 8))


def list_bytes(length: int) -> int:
    return 16 * length


def convolving(nodes: int, convolutions: int, size: int) -> float:
    """A convolution multiplies ever longer numbers."""
    each: float = size**2 * (0.05 + (size / 1000) ** 1.5 / 3.5)
    return nodes * size + convolutions * each


def recurrence_term(coefficients: int, order: int, bits: int) -> int:
    return 2 + coefficients // 5 + order * (1 + bits // 10_000)


def newton(size: int, degree: int) -> int:
    return degree * size**2 // 4


# The growth rate by bisection. Row: "bisection".


def precision_bytes(bits: int) -> int:
    """Newton's method holds some numbers of that length."""
    return 8 * bits


# Random members. Row: "exact sample".

# Up to this size, exact counts cost little more than bounds on them, and draw faster.
RANKED_SIZE = 300
# One product of floats, measured on Av(231) at size 100,000.
_MULTIPLICATION = 1 / 4000


def drawing(size: int) -> int:
    """The least work of one exact sample once its tables are made, measured on Av(231)."""
    return size // 2 if size <= RANKED_SIZE else 4 * size


def grammar_bounds(convolutions: int, size: int) -> float:
    return convolutions * size**2 / 2 * _MULTIPLICATION


def grammar_bounds_at(nodes: int, products: int, size: int) -> int:
    return 2 * nodes + products * int(2 + size * _MULTIPLICATION)


# Samples with a tolerance. Row: "Boltzmann sample".


def boltzmann_bytes(size: int) -> int:
    return 250 * size
