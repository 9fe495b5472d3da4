"""The bound on the number of states that a construction may reach."""

from __future__ import annotations

from ..._support.work.reports import report

DEFAULT_MAX_STATES = 1_000_000


class StateLimitError(RuntimeError):
    r"""
    An automaton grew past ``max_states``. The class that raised it stays usable.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass, StateLimitError
        sage: try:
        ....:     PermutationClass("123456").proper_pin_automaton(max_states=10)
        ....: except StateLimitError as error:
        ....:     print(error)
        the automaton has more than 10 states; raise max_states to go on, or decide with
        algorithm='sat', which builds no such automaton
    """


def check_state_count(count: int, max_states: int) -> None:
    if not count % 256:
        report(f"an automaton, with {count:,} states so far", 256)
    if count > max_states:
        raise StateLimitError(
            f"the automaton has more than {max_states} states; raise max_states to go on, "
            "or decide with algorithm='sat', which builds no such automaton"
        )
