"""The source of every random member: Sage's generator, but not one that a fork has copied."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import Any

from sage.misc.randstate import current_randstate, initial_seed, randstate_stack

# PF_FORKNOEXEC, in the flags of a process on Linux.
_FORKED = 0x40
# Sage takes 128 bits from the system, of which some of the first may be 0.
_BITS_OF_AN_UNSET_SEED = range(97, 129)

# Sage's states at the fork, each with the generator that replaces it. A seed makes a new state.
_inherited: dict[Any, Random] = {}


def generator() -> Any:
    """Return the source of randomness that ``set_random_seed`` governs."""
    state = current_randstate()
    return _inherited.get(state) or state.python_random()


def _after_fork() -> None:
    _inherited.clear()
    _inherited.update({state: Random() for state in (*randstate_stack, current_randstate())})


def _is_forked() -> bool:
    with suppress(OSError):
        flags = Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[6]
        return bool(int(flags) & _FORKED)
    return False


os.register_at_fork(after_in_child=_after_fork)
# A worker may be the first to import the package. If a seed was set, it may be the worker's own.
if _is_forked() and initial_seed().bit_length() in _BITS_OF_AN_UNSET_SEED:
    _after_fork()
