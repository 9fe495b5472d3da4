"""The sum, skew and substitution closures of a class, or why there is none."""

from __future__ import annotations

from ..._routes.descriptions import Descriptions, search_budget
from ..._support.permutations.basics import Perm, by_size, reverse, spell
from ..._support.work.limits import NoRoute, TooLarge, with_reasons
from ..._support.work.scheduler import Computation, Task, budgeted, handicapped, race
from . import substitution, sums


def sum_closure(descriptions: Descriptions, is_skew: bool) -> Task[tuple[Perm, ...]]:
    turned = reverse if is_skew else tuple
    basis = by_size(map(turned, (yield from descriptions.basis())))
    try:
        return by_size(map(turned, (yield from sums.sum_closure(basis))))
    except sums.InfiniteBasis as error:
        headline = f"the {'skew' if is_skew else 'sum'} closure has an infinite basis"
        reason = (
            f"one element is {spell(turned(error.witness))}, whose oscillation can be lengthened"
        )
        raise ValueError(with_reasons(headline, reason)) from None


def substitution_closure(descriptions: Descriptions) -> Task[tuple[Perm, ...]]:
    basis = yield from descriptions.basis()
    # Without 12 a class is monotone, and so is its closure.
    if not basis or len(basis[0]) <= 2:
        return tuple(pattern for pattern in basis if len(pattern) <= 2)

    def by_pins() -> Task[list[Perm]]:
        return substitution.by_pins(basis)

    def by_listing() -> Task[list[Perm]]:
        # The simples may be far too many to list, and the search by pins seldom takes long.
        return handicapped(substitution.by_listing(descriptions.listed_simples), 2)

    yield descriptions.deciding
    if not (reason := descriptions.why_infinite()):
        found = yield from race(Computation(by_pins), Computation(by_listing), unique=True)
    else:
        try:
            found = yield from budgeted(by_pins(), search_budget(basis))
        except TooLarge as error:
            headline = (
                "the substitution closure is not shown to have a finite basis; "
                "guess_basis() finds its short elements"
            )
            reasons = f"{reason}\na bound on the pins that break its intervals: {error}"
            raise NoRoute(with_reasons(headline, reasons)) from None
    return (yield from Descriptions(by_size(found)).basis())
