"""P(π) in linear size (Appendix B), and what is read off it.

A block with one or two summands is described by its endings. One with three or more
ends with a whole summand, from either side, so its pin words are those of two adjacent
summands followed by a shuffle of the others. That replaces the quadratic number of
blocks under a linear node.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from math import comb, prod
from typing import NamedTuple

from .._permutations.allocation import collector_paused
from .._permutations.basics import Perm
from .blocks import EMPTY, Block, Diagram, Ending
from .words import pin_points

# The one or two factors that read a summand from outside: P^(1)(ξ) or P^(3)(ξ).
Choices = tuple[str, ...]


class Core(NamedTuple):
    """Two adjacent summands, and how many others lie to their left and right."""

    block: Block
    lefts: int
    rights: int


class Shuffle(NamedTuple):
    """The pin words of a core, followed by a shuffle of the summands on its two sides.

    ``lefts`` and ``rights`` list summands from the outside in.
    """

    lefts: Sequence[Choices]
    rights: Sequence[Choices]
    cores: Sequence[Core]


Rule = list[Ending] | Shuffle
# The rule of each block, after those that it refers to. The last block is π.
Description = dict[Block, Rule]

# For sums and for skew sums: the sides on which the left and the right summand end.
_SUMMAND_SIDES = (("LD", "RU"), ("LU", "RD"))


@collector_paused()
def describe(perm: Perm) -> Description | None:
    """Return the description of P(π), or ``None`` if π is not a pin-permutation."""
    diagram = Diagram(perm)
    rules: Description = {}
    pending = [diagram.whole]
    while pending:
        block = pending.pop()
        if block in rules or block == EMPTY:
            continue
        shuffle = _shuffle(diagram, block) if block[2] > 2 else None
        if shuffle:
            rules[block] = shuffle
            inner = [core.block for core in shuffle.cores]
        else:
            rules[block] = endings = diagram.endings(block)
            inner = [rest for _, rest in endings]
        # Patterns of a pin-permutation are pin-permutations, so one dead end settles it.
        if not inner:
            return None
        pending += inner
    return {block: rules[block] for block in sorted(rules, key=lambda block: block[2])}


# A survey of many classes meets the 154 permutations up to size 5 over and over.
_describe_short = lru_cache(maxsize=154)(describe)


def describe_all(perms: Iterable[Perm]) -> dict[Perm, Description]:
    """Return the pin-permutations among ``perms``, with their descriptions."""
    described = ((perm, (describe if len(perm) > 5 else _describe_short)(perm)) for perm in perms)
    return {perm: description for perm, description in described if description is not None}


def all_factors(descriptions: Iterable[Description]) -> list[str]:
    """Return the distinct strong numeral-led factors that some descriptions mention."""
    factors = []
    for description in descriptions:
        for rule in description.values():
            if isinstance(rule, Shuffle):
                factors += [f for choices in (*rule.lefts, *rule.rights) for f in choices]
            else:
                factors += [factor for factor, _ in rule]
    return list(dict.fromkeys(factors))


def root(description: Description) -> Block:
    return next(reversed(description), EMPTY)


def _shuffle(diagram: Diagram, block: Block) -> Shuffle | None:
    """Return the shuffle of a block from which two or more summands come off."""
    start, low, size = block
    skew = diagram.rows[start] > diagram.rows[start + size - 1]
    left_sides, right_sides = _SUMMAND_SIDES[skew]
    lefts, left_rests = _peel(diagram, block, left_sides)
    rights, right_rests = _peel(diagram, block, right_sides)
    if not lefts and not rights:
        return None
    inner_cuts = {rest[0] for rest in left_rests} | {rest[0] + rest[2] for rest in right_rests}
    if len(inner_cuts) < 2:
        return None
    cuts = [start, *sorted(inner_cuts), start + size]
    others = len(cuts) - 3
    cores = []
    for index in range(max(0, others - len(rights)), min(others, len(lefts)) + 1):
        first, end = cuts[index], cuts[index + 2]
        below = start + size - end if skew else first - start
        cores.append(Core((first, low + below, end - first), index, others - index))
    return Shuffle(lefts, rights, cores)


def _peel(diagram: Diagram, block: Block, sides: str) -> tuple[list[Choices], list[Block]]:
    """Remove summands from the corner between ``sides``; return them and what is left."""
    summands, rests = [], []
    letters = sides + {"RU": "1", "LU": "2", "LD": "3", "RD": "4"}[sides]
    while block[2] > 1:
        endings = [
            (factor, rest)
            for factor, rest in diagram.endings(block, sides)
            if rest != EMPTY and not factor.strip(letters)
        ]
        if not endings:
            break
        block = endings[0][1]
        summands.append(tuple([factor for factor, _ in endings]))
        rests.append(block)
    return summands, rests


def count_words(description: Description) -> int:
    counts = {EMPTY: 1}
    for block, rule in description.items():
        if isinstance(rule, Shuffle):
            counts[block] = _count_shuffle(rule, counts)
        else:
            counts[block] = sum(counts[rest] for _, rest in rule)
    return counts[root(description)]


def _count_shuffle(shuffle: Shuffle, counts: dict[Block, int]) -> int:
    _, lefts, rights = shuffle.cores[0]
    ways = comb(lefts + rights, lefts) * prod(
        map(len, [*shuffle.lefts[:lefts], *shuffle.rights[:rights]])
    )
    total = 0
    for core in shuffle.cores:
        if core.lefts > lefts:
            # From one core to the next, a summand joins the left and one leaves the right.
            gained = core.rights + 1, len(shuffle.lefts[core.lefts - 1])
            lost = core.lefts, len(shuffle.rights[core.rights])
            ways = ways * prod(gained) // prod(lost)
        total += counts[core.block] * ways
    return total


# The factors chosen so far, as a linked list: alternatives share their tails.
_Suffix = tuple[str, "_Suffix"] | None


def iterate_words(description: Description) -> Iterator[str]:
    # A block, the numbers of summands taken off its two sides, and the suffix chosen.
    pending: list[tuple[Block, int, int, _Suffix]] = [(root(description), 0, 0, None)]
    while pending:
        block, lefts, rights, suffix = pending.pop()
        rule = description.get(block)
        if rule is None:
            factors = []
            while suffix:
                factor, suffix = suffix
                factors.append(factor)
            yield "".join(factors)
        elif not isinstance(rule, Shuffle):
            pending += [(rest, 0, 0, (factor, suffix)) for factor, rest in reversed(rule)]
        elif lefts + rights == rule.cores[0].lefts + rule.cores[0].rights:
            pending.append((rule.cores[lefts - rule.cores[0].lefts].block, 0, 0, suffix))
        else:
            if rights < rule.cores[0].rights:
                pending += [(block, lefts, rights + 1, (f, suffix)) for f in rule.rights[rights]]
            if lefts < rule.cores[-1].lefts:
                pending += [(block, lefts + 1, rights, (f, suffix)) for f in rule.lefts[lefts]]


def iterate_representations(description: Description) -> Iterator[list[tuple[int, int]]]:
    """Yield each pin representation once, as its points in the order of reading."""
    for word in iterate_words(description):
        # Of the six or eight words of a representation, one starts with 1 and a numeral.
        if word[:2] in ("", "1", "11", "12", "13", "14"):
            yield pin_points(word)


def active_knights(description: Description) -> list[tuple[int, int]]:
    """Return the pairs of positions with which a pin representation can start."""
    knights = set()
    for rule in description.values():
        for factor, (first, _, size) in [] if isinstance(rule, Shuffle) else rule:
            if size == 1:
                distance = 2 if factor[1:2] in ("U", "D") else 1
                second = first + distance if factor[0] in "14" else first - distance
                knights.add((min(first, second), max(first, second)))
    return sorted(knights)


def is_proper(perm: Perm) -> bool:
    """Tell whether ``perm`` has a proper pin representation, that is a strict pin word."""
    diagram = Diagram(perm)
    return not perm or any(rest == EMPTY for _, rest in diagram.endings(diagram.whole))
