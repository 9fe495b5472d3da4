"""Adding methods to Sage's classes. A method that Sage has is never replaced."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from types import MethodType
from typing import Any

from sage.combinat.permutation import Permutation

from .._support.reading.objects import AVOIDING_TYPES
from .glue.conversions import ALL_PERMUTATIONS
from .glue.signatures import declare_signatures
from .permutation_class import PermutationClass
from .permutations import methods


def permutation_class(self: Any) -> PermutationClass:
    r"""
    Return the class of the permutations, of all sizes, that avoid the same patterns.

    EXAMPLES::

        sage: import sage_simplefin
        sage: P = Permutations(avoiding=[[2, 4, 1, 3], [3, 1, 4, 2]])
        sage: P.permutation_class()
        Av(2413, 3142)
        sage: P.has_finitely_many_simples()
        True
    """
    return PermutationClass(self)


def simples(self: Any, size: int | None = None, *, progress: bool | None = None) -> Any:
    r"""
    Return the simple permutations, as :meth:`PermutationClass.simples` does.

    For ``Permutations(n, avoiding=...)``, ``size`` defaults to ``n``.

    INPUT:

    - ``size`` -- integer or ``None`` (default)
    - ``progress`` -- boolean or ``None`` (default); whether to show progress, by default after
      two seconds on a terminal or in a notebook

    EXAMPLES::

        sage: import sage_simplefin
        sage: Permutations(5, avoiding=[3, 2, 1]).simples().list()
        [[2, 4, 1, 5, 3], [3, 1, 5, 2, 4]]
    """
    size = getattr(self, "n", None) if size is None else size
    return PermutationClass(self).simples(size, progress=progress)


def _through_class(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def delegate(self: Any, *args: Any, **options: Any) -> Any:
        return method(PermutationClass(self), *args, **options)

    return delegate


PERMUTATION_METHODS: list[Callable[..., Any]] = [
    function
    for name, function in vars(methods).items()
    if getattr(function, "__module__", None) == methods.__name__ and not name.startswith("_")
]
AVOIDING_METHODS: list[Callable[..., Any]] = [
    permutation_class,
    simples,
    _through_class(PermutationClass.has_finitely_many_simples),
    _through_class(PermutationClass.has_finitely_many_parallel_alternations),
    _through_class(PermutationClass.has_finitely_many_wedge_simples),
    _through_class(PermutationClass.has_finitely_many_proper_pin_permutations),
]


def attach() -> None:
    declare_signatures([*PERMUTATION_METHODS, *AVOIDING_METHODS])
    additions = {Permutation: PERMUTATION_METHODS} | dict.fromkeys(AVOIDING_TYPES, AVOIDING_METHODS)
    for target, functions in additions.items():
        for function in functions:
            if not hasattr(target, function.__name__):
                setattr(target, function.__name__, function)
    # Sage makes this of Permutations(avoiding=[]). Its class has subclasses that are no classes
    # of permutations, so only the one object gets the methods.
    for function in AVOIDING_METHODS:
        if not hasattr(ALL_PERMUTATIONS, function.__name__):
            setattr(ALL_PERMUTATIONS, function.__name__, MethodType(function, ALL_PERMUTATIONS))
