"""P(π) in linear size (Appendix B), and what is read off it.

A block with one or two summands is described by its endings. One with three or more
ends with a whole summand, from either side, so its pin words are those of two adjacent
summands followed by a shuffle of the others. That replaces the quadratic number of
blocks under a linear node.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from ..._support.permutations.allocation import collector_paused
from ..._support.permutations.basics import Perm, short_ones_remembered
from ..._support.work.reports import report
from .blocks import EMPTY, Block, Diagram, Ending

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

Truth = TypeVar("Truth")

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
        if len(rules) % 1_000 == 999:
            report(f"the pin words of a pattern of size {len(perm):,}", 1_000)
        shuffle = _shuffle(diagram, block) if block.size > 2 else None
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
    return {block: rules[block] for block in sorted(rules, key=lambda block: block.size)}


_describe = short_ones_remembered(describe)


def describe_all(perms: Iterable[Perm]) -> dict[Perm, Description]:
    """Return the pin-permutations among ``perms``, with their descriptions."""
    descriptions = {}
    for perm in perms:
        report("the pin words of the patterns", len(perm))
        if (description := _describe(perm)) is not None:
            descriptions[perm] = description
    return descriptions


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


def _is_skew(diagram: Diagram, block: Block) -> bool:
    return diagram.rows[block.start] > diagram.rows[block.start + block.size - 1]


def outer_summands(diagram: Diagram, block: Block) -> list[list[Choices]]:
    """Return the words of the oscillations on the left and on the right, from the outside in."""
    return [_peel(diagram, block, sides)[0] for sides in _SUMMAND_SIDES[_is_skew(diagram, block)]]


def _shuffle(diagram: Diagram, block: Block) -> Shuffle | None:
    """Return the shuffle of a block from which two or more summands come off."""
    start, low, size = block
    skew = _is_skew(diagram, block)
    left_sides, right_sides = _SUMMAND_SIDES[skew]
    lefts, left_rests = _peel(diagram, block, left_sides)
    rights, right_rests = _peel(diagram, block, right_sides)
    if not lefts and not rights:
        return None
    inner_cuts = {rest.start for rest in left_rests} | {
        rest.start + rest.size for rest in right_rests
    }
    if len(inner_cuts) < 2:
        return None
    cuts = [start, *sorted(inner_cuts), start + size]
    others = len(cuts) - 3
    cores = []
    for index in range(max(0, others - len(rights)), min(others, len(lefts)) + 1):
        first, end = cuts[index], cuts[index + 2]
        below = start + size - end if skew else first - start
        cores.append(Core(Block(first, low + below, end - first), index, others - index))
    return Shuffle(lefts, rights, cores)


def _peel(diagram: Diagram, block: Block, sides: str) -> tuple[list[Choices], list[Block]]:
    """Remove summands from the corner between ``sides``; return them and what is left."""
    summands, rests = [], []
    letters = sides + {"RU": "1", "LU": "2", "LD": "3", "RD": "4"}[sides]
    while block.size > 1:
        endings = [
            (factor, rest)
            for factor, rest in diagram.endings(block, sides)
            if rest != EMPTY and not factor.strip(letters)
        ]
        if not endings:
            break
        _, block = endings[0]
        summands.append(tuple([factor for factor, _ in endings]))
        rests.append(block)
    return summands, rests


def completed(
    description: Description,
    present: Callable[[str], Truth],
    both: Callable[[Truth, Truth], Truth],
    some: Callable[[list[Truth]], Truth],
    true: Truth,
) -> Truth:
    """Evaluate "all the factors of some pin word are present", in any Boolean algebra.

    A single point counts as present.
    """

    def prefixes(summands: Sequence[Choices]) -> list[Truth]:
        """Return, for each k, whether the first k summands are present."""
        found, seen = [true], set()
        for choices in summands:
            is_present = some(list(map(present, choices)))
            found.append(found[-1] if is_present in seen else both(found[-1], is_present))
            seen.add(is_present)
        return found

    reached = {EMPTY: true}
    for block, rule in description.items():
        if block.size == 1:
            reached[block] = true
        elif isinstance(rule, Shuffle):
            lefts, rights = prefixes(rule.lefts), prefixes(rule.rights)
            reached[block] = some(
                [both(reached[c.block], both(lefts[c.lefts], rights[c.rights])) for c in rule.cores]
            )
        else:
            reached[block] = some([both(present(f), reached[rest]) for f, rest in rule])
    return reached[root(description)]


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
