"""The costs of counts, growth rates and random members, once a class is described."""

from __future__ import annotations

# Counts. Row: "convolution".

_TELLING_SIZE = 256
_BYTES_PER_NUMBER = 48
# From this much convolving on, it may be quicker to find a recurrence.
WORTH_A_RECURRENCE = 4_000_000


def counts_bytes(bits: int, size: int, last: int) -> float:
    """Foresee what the counts of a class take up to size ``last``, from the bits of one.

    A class is polynomial or gains over half a bit with each size, which takes a while to show.
    """
    exponential = size >= _TELLING_SIZE and 2 * bits > size
    return last * (_BYTES_PER_NUMBER + (bits * last / size / 16 if exponential else bits / 8))


def list_bytes(length: int) -> int:
    return 16 * length


def factorials_bytes(size: int) -> float:
    return size**2 * size.bit_length() / 16


def convolving(nodes: int, convolutions: int, size: int) -> float:
    """A convolution multiplies ever longer numbers."""
    each: float = size**2 * (0.05 + (size / 1000) ** 1.5 / 3.5)
    return nodes * size + convolutions * each


def masks_at(nodes: int, size: int) -> int:
    return nodes * (1 + size // 10_000)


def recurrence_term(coefficients: int, order: int, bits: int) -> int:
    return 2 + coefficients // 5 + order * (1 + bits // 10_000)


# Newton's method needs no child process with less work than this.
BRIEF_NEWTON = 100_000


def newton(size: int, degree: int) -> int:
    return degree * size**2 // 4


def newton_bytes(size: int, degree: int) -> int:
    return 30 * size**2


# The growth rate by bisection. Row: "bisection".


def bisection(nodes: int, bits: int) -> int:
    return bits * nodes * (10 + bits // 20)


def precision_bytes(bits: int) -> int:
    """Newton's method holds some numbers of that length."""
    return 8 * bits


# Random members. Row: "exact sample".

# Up to this size, exact counts cost little more than bounds on them, and draw faster.
RANKED_SIZE = 300
# Up to this size, or with so few sizes to spare, a sample of exactly the size is the cheaper.
EXACT_SIZE, EXACT_SLACK = 1_000, 20
# One product of floats, measured on Av(231) at size 100,000.
_MULTIPLICATION = 1 / 4000


def drawing(size: int) -> int:
    """The least work of one exact sample once its tables are made, measured on Av(231)."""
    return size // 2 if size <= RANKED_SIZE else 4 * size


def grammar_bounds(convolutions: int, size: int) -> float:
    return convolutions * size**2 / 2 * _MULTIPLICATION


def grammar_bounds_at(nodes: int, products: int, size: int) -> int:
    return 2 * nodes + products * int(2 + size * _MULTIPLICATION)


def grammar_bounds_bytes(nodes: int, size: int) -> int:
    return 20 * nodes * size


def automaton_bounds_at(entries: int) -> int:
    return 10 + entries // 100


def automaton_bounds_bytes(states: int, size: int) -> int:
    return 9 * states * size


def shuffle_bytes(size: int) -> int:
    return 100 * size


def quotas_bytes(quotas: int) -> int:
    return 300 * quotas


# Samples with a tolerance. Row: "Boltzmann sample".


def boltzmann_bytes(size: int) -> int:
    return 250 * size


def automaton_values(states: int, entries: int) -> int:
    return entries // 10 + states
