"""How far a computation may go before it stops with an error."""

from __future__ import annotations

from math import inf
from typing import Any

from .memory import GAUGE
from .threads import usable_cores

_DEFAULTS = {"seconds": 600, "megabytes": 4000, "simples": 100_000, "search": 1_000_000}
_DEFAULTS["threads"] = usable_cores()
# A greater limit is none, and arithmetic on it could pass the range of floating point.
_HUGE = 10**100


class TooLarge(ValueError):
    r"""
    A computation would pass one of the :class:`limits <Limits>`, or a fixed bound.

    The first line of the message says what happened and what does work. Others give the reasons.

    EXAMPLES::

        sage: from sage_simplefin import Av, TooLarge
        sage: try:
        ....:     Av(231).counts(10^9)
        ....: except TooLarge as error:
        ....:     print(error)
        the counts to size 1,000,000,000 would take 16,000 MB or more (limits.megabytes is 4,000)
        - counts_within(seconds) needs no size
    """

    # For a question about one size: the greatest size that the method is expected to manage.
    _reach = 0

    def _reaching(self, size: int) -> TooLarge:
        self._reach = size
        return self


class NoRoute(TooLarge):
    r"""
    No theorem promises a description of the whole class, and no search found one.

    It is a kind of :exc:`TooLarge`, since a greater ``limits.search`` may find one. So catch it
    first.

    EXAMPLES::

        sage: from sage_simplefin import Av, NoRoute
        sage: try:
        ....:     Av(1324).minimal_polynomial()
        ....: except NoRoute as error:
        ....:     print(error)
        the minimal polynomial needs a proof, and none was found; try conjecture(), or counts()
        - the insertion automaton: the encoding is regular in no direction
        - the specification: the simples are infinitely many
        - inflation along the automaton of the simples: their slots are unbounded
        - the automaton with a counter: none found (limits.search is 1,000,000)
        - the grid specification: none found (limits.search is 1,000,000)
        - the recurrence in several counters: new cores keep coming (limits.search is 1,000,000)
        ...
    """


def with_reasons(headline: str, reasons: object) -> str:
    """Return a message: what happened and what to call, and then a line for each reason."""
    lines = str(reasons).splitlines()
    listed = [line for line in lines if line.startswith("- ")] or [f"- {line}" for line in lines]
    return "\n".join([headline, *listed])


class OutOfMemory(TooLarge, MemoryError):
    """A call has outgrown ``limits.megabytes``, or the system has refused it memory.

    Unlike other refusals this is not remembered, so the next call tries again.
    """


class OutOfTime(ValueError):
    r"""
    A call has used up ``limits.seconds``. Its finished stages are kept, so calling again goes on.

    EXAMPLES::

        sage: from sage_simplefin import Av, OutOfTime, limits
        sage: C = Av(1324)
        sage: limits.seconds = 1e-9
        sage: try:
        ....:     C.counts(14)
        ....: except OutOfTime:
        ....:     print("not yet")
        not yet
        sage: limits.seconds = 600
        sage: C.counts(14)[-1]
        1209639642
    """


class Limits:
    r"""
    Where long computations stop, with a ``ValueError`` that says what does work.

    - ``limits.seconds`` -- the time that one call may take (default: 600); the stages that
      it has finished are kept
    - ``limits.megabytes`` -- the memory that one call may add to the process and its
      children (default: 4000); it is measured, and holds to within a half
    - ``limits.simples`` -- the most simple permutations in a specification (default: 100,000)
    - ``limits.search`` -- the units of work, of about a microsecond, that go into looking for a
      description of a class that may have none (default: 1,000,000); four times as many with
      a pattern of size 5 or more
    - ``limits.threads`` -- the threads that one count may use (default: the cores that the
      process may use); no result depends on it

    Set one to any positive number, or to ``oo``. The threads must be a whole number.

    Each process has one ``limits``, which its threads share. In a pickle it stands for that of
    the process that loads it, so a function sent to a worker sets the worker's. ``copy(limits)``
    holds the values instead, and limits nothing.

    EXAMPLES::

        sage: from sage_simplefin import PermutationClass, limits
        sage: limits
        limits: seconds = 600, megabytes = 4000, simples = 100000, search = 1000000, threads = ...
        sage: limits.simples = 500
        sage: PermutationClass("1324, 4321").specification()
        Traceback (most recent call last):
        ...
        TooLarge: the specification is out of reach; ...
        - this class has 542 simples, too many for a specification (limits.simples is 500)
        sage: limits.simples = 100000
    """

    __slots__ = tuple(_DEFAULTS)
    seconds: float
    megabytes: float
    simples: float
    search: float
    threads: float

    def __init__(self, **values: float) -> None:
        for name, value in (_DEFAULTS | values).items():
            setattr(self, name, value)

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in _DEFAULTS:
            raise AttributeError(f"there is no limit {name!r}; there are {', '.join(_DEFAULTS)}")
        if isinstance(value, (bool, str)) or not hasattr(value, "__float__"):
            raise TypeError(f"limits.{name} must be a number, not {value!r}")
        try:
            number = float(value)
        except OverflowError:
            number = inf if value > 0 else -inf
        if number > _HUGE:
            number = inf
        if not number > 0:
            raise ValueError(f"limits.{name} must be positive, not {number:g}")
        if name == "threads" and not number.is_integer():
            raise ValueError(f"limits.threads must be a whole number, not {number:g}")
        super().__setattr__(name, int(number) if number.is_integer() else number)

    def _bounds(self) -> tuple[float, ...]:
        """Return those on which a refusal can depend."""
        return self.seconds, self.megabytes, self.simples, self.search

    def _values(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in _DEFAULTS}

    def __reduce__(self) -> str | tuple[Any, ...]:
        return "limits" if self is limits else (Limits, (), (None, self._values()))

    def __copy__(self) -> Limits:
        return Limits(**self._values())

    def __deepcopy__(self, memo: object) -> Limits:
        return self.__copy__()

    def __repr__(self) -> str:
        return "limits: " + ", ".join(f"{name} = {getattr(self, name)}" for name in _DEFAULTS)


limits = Limits()


def _millions(number: float) -> str:
    # An estimate from a huge size may be past the range of floating point.
    return f"{min(number, 1e18) / 1e6:,.0f}"


def check_total(size: float, what: str) -> None:
    """Refuse ``what``, which takes about ``size`` bytes in the end, if that passes the limit.

    Nothing is measured, so this may decide a race for an order of members.
    """
    if size > limits.megabytes * 1e6:
        raise TooLarge(
            f"{what} would take {_millions(size)} MB or more "
            f"(limits.megabytes is {limits.megabytes:,})"
        )


def check_memory(size: float, what: str) -> None:
    """The same, for one allocation. It must also fit beside what the call holds already."""
    check_total(size, what)
    if gauge := GAUGE.get():
        gauge.make_room(limits.megabytes, what, size)


def check_time(work: float, what: str) -> None:
    """Refuse to begin ``what``, which takes about ``work`` microseconds, if that is hopeless.

    A limit below the default refuses nothing more, since the work can go on in the next call.
    """
    if work > 1e6 * max(limits.seconds, _DEFAULTS["seconds"]):
        raise TooLarge(
            f"{what} would take {_millions(work)} s or more (limits.seconds is {limits.seconds:,})"
        )
