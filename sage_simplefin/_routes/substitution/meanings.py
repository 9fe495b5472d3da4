"""What each type of a specification is, in words.

Whether a member is in a type depends only on its *sort*: the kind of its root, and the blocks of
basis elements that it contains. So one member of each sort is parsed, and each type is written as
a short union of conditions on those.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from ..._series.grammars.parsing import Parser
from ..._series.grammars.rules import Rules
from ..._support.permutations.basics import Perm, by_size, inflate, spell_briefly, spell_some
from ..._support.permutations.decomposition import LEAF, SKEW, SUM
from ..._support.work.scheduler import Step, Task
from .inflating import Inflating
from .profiles import POINT_PROFILE, Blocks, Inflations, State, explore

_STAGE = "describing the types"
_MOST_SKELETONS = 4
_PRIME: Perm = ()
_KINDS = {LEAF: "1", SUM: "sums", SKEW: "skew sums", _PRIME: "inflations of simples"}


class _Sort(NamedTuple):
    kind: Perm
    profile: int


class _Condition(NamedTuple):
    kinds: frozenset[Perm]
    # Masks of blocks.
    contained: int
    avoided: int

    def holds_for(self, sort: _Sort) -> bool:
        has_all = sort.profile & self.contained == self.contained
        return has_all and not sort.profile & self.avoided and sort.kind in self.kinds


def _inflations(automaton: Inflations, members: dict[int, Perm]) -> dict[int, Perm]:
    """Return an inflation with each profile that those children can give."""
    reached: dict[State, tuple[Perm, ...]] = dict.fromkeys(automaton.layers[-1], ())
    for layer in reversed(automaton.layers):
        following: dict[State, tuple[Perm, ...]] = {}
        for state, children in reached.items():
            for profile, target in layer[state].items():
                if target and profile in members:
                    following.setdefault(target, (members[profile], *children))
        reached = following
    return {s.found: inflate(automaton.skeleton, children) for s, children in reached.items()}


def _one_of_each_sort(blocks: Blocks, skeletons: Sequence[Perm]) -> Task[dict[_Sort, Perm]]:
    _, automata = yield from explore(blocks, skeletons)
    sorts, before = {_Sort(LEAF, POINT_PROFILE): LEAF}, 0
    while len(sorts) > before:
        before, members = len(sorts), {s.profile: perm for s, perm in reversed(sorts.items())}
        for automaton in automata:
            yield Step(
                _STAGE, sum(len(row) for layer in automaton.layers for row in layer.values())
            )
            kind = automaton.skeleton if automaton.skeleton in _KINDS else _PRIME
            for profile, member in _inflations(automaton, members).items():
                sorts.setdefault(_Sort(kind, profile), member)
    return sorts


def _widest(seed: _Sort, bits: Sequence[int], outside: Sequence[_Sort]) -> _Condition:
    """Return a condition that holds for one sort and for none ``outside``, with few clauses."""
    condition = _Condition(frozenset([seed.kind]), seed.profile, sum(bits) & ~seed.profile)
    for bit in bits:
        wider = _Condition(condition.kinds, condition.contained & ~bit, condition.avoided & ~bit)
        condition = condition if any(map(wider.holds_for, outside)) else wider
    for kind in _KINDS:
        wider = condition._replace(kinds=condition.kinds | {kind})
        condition = condition if any(map(wider.holds_for, outside)) else wider
    return condition


def _listed(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def _phrase(condition: _Condition, sorts: Iterable[_Sort], blocks: Blocks) -> str:
    possible = {s.kind for s in sorts if condition._replace(kinds=frozenset(_KINDS)).holds_for(s)}
    kinds = [kind for kind in _KINDS if kind in possible & condition.kinds]
    if kinds == [LEAF]:
        return "1"
    clauses = []
    for verb, mask in (("contain", condition.contained), ("avoid", condition.avoided)):
        if named := [spell_briefly(block) for block, bit in blocks.bits.items() if bit & mask]:
            clauses.append(f"{verb} {_listed(named)}")
    nouns = (
        "members" if possible <= condition.kinds else _listed(_KINDS[k] for k in kinds if k != LEAF)
    )
    point = "1, or " * (nouns != "members" and LEAF in kinds)
    return f"{point}the {nouns}" + f" that {' and '.join(clauses)}" * bool(clauses)


def _of_tails(rules: Rules, described: Collection[int]) -> dict[int, str]:
    """The other types hold the last children of an inflation."""
    pending = [
        (r.parts[-1], r.label, len(r.parts) - 1) for o in rules for r in o if len(r.label) > 2
    ]
    uses: dict[int, set[tuple[Perm, int]]] = {}
    while pending:
        number, skeleton, before = pending.pop()
        if number not in described and (skeleton, before) not in uses.setdefault(number, set()):
            uses[number].add((skeleton, before))
            pending += [(r.parts[-1], skeleton, before + len(r.parts) - 1) for r in rules[number]]
    found = {}
    for number, its in uses.items():
        (length,) = {len(skeleton) - before for skeleton, before in its}
        skeletons = spell_some(by_size(skeleton for skeleton, _ in its), _MOST_SKELETONS)
        found[number] = f"the last {length} children of some inflations of {skeletons}"
    return found


def meanings(basis: Sequence[Perm], rules: Rules) -> Task[dict[int, str]]:
    """Describe the types of a grammar whose labels are whole skeletons."""
    if not rules[0]:
        return {0: "no permutation"}
    simples = by_size(rule.label for options in rules for rule in options if len(rule.label) > 2)
    blocks = Blocks(may_excuse=False)
    yield from blocks.read(basis, max(map(len, [SUM, *simples])))
    sorts = yield from _one_of_each_sort(blocks, [SUM, SKEW, *simples])
    grammar, parser = Inflating(rules), Parser(rules)
    inside: dict[int, list[_Sort]] = {}
    for sort, member in sorts.items():
        yield Step(_STAGE, len(member) * len(rules))
        for number in grammar.parse(member, parser).types:
            inside.setdefault(number, []).append(sort)
    # The longest blocks are the first to go.
    bits, found = [bit for bit in reversed(blocks.bits.values()) if not bit & blocks.forbidden], {}
    for number, its in inside.items():
        outside, left, conditions = list(sorts.keys() - set(its)), its, []
        while left:
            yield Step(_STAGE, 1 + len(bits) * len(outside) // 2)
            conditions.append(_widest(left[0], bits, outside))
            left = [sort for sort in left if not conditions[-1].holds_for(sort)]
        for condition in list(conditions):
            others = [other for other in conditions if other is not condition]
            if all(any(other.holds_for(sort) for other in others) for sort in its):
                conditions = others
        found[number] = "; or ".join(_phrase(each, sorts, blocks) for each in conditions)
    return found | _of_tails(rules, found)
