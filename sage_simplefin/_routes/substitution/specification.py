"""From a basis and its simple permutations to an unambiguous grammar."""

from __future__ import annotations

from collections.abc import Sequence

from ..._series.grammars.rules import POINT, Draft, Rule, Rules
from ..._support.permutations.basics import Perm
from ..._support.permutations.decomposition import SKEW, SUM
from ..._support.work.scheduler import Step, Task
from ..insertion.regular.table import Table
from . import costs
from .head_table import HeadTable
from .heads import Heads
from .inflating import letter_label
from .profiles import POINT_PROFILE, Blocks, Inflations, State, explore, merge_profiles

# The kind of a root that is neither a sum nor a skew sum.
_OTHER: Perm = ()
_KINDS = (_OTHER, SUM, SKEW)


def build_grammar(basis: Sequence[Perm], simples: Sequence[Perm]) -> Task[Rules]:
    """Return the grammar with a type for each merged profile and kind of root."""
    if any(len(perm) <= 1 for perm in basis):
        return ((),)
    blocks = Blocks()
    yield from blocks.read(basis, max(map(len, [SUM, *simples])))
    profiles, automata = yield from explore(blocks, [SUM, SKEW, *simples])
    builder = Builder((yield from merge_profiles(profiles, automata)))
    for automaton in automata:
        yield from builder.add(automaton)
    yield Step("simplifying the grammar", costs.RULE * len(builder.draft.rules))
    return builder.draft.finish(builder.whole_class())


def build_along(basis: Sequence[Perm], simples: Table) -> Task[Rules]:
    """Return such a grammar with no rule for each simple, but a type for each state of a head."""
    blocks = Blocks()
    yield from blocks.read(basis, len(SUM))
    heads = yield from Heads.of(simples, basis, blocks)
    profiles, automata = yield from explore(blocks, [SUM, SKEW], heads.extend)
    table = yield from heads.table.merged({profile: profile for profile in profiles})
    del heads
    numbers = yield from merge_profiles(profiles, automata, table.distinctions)
    builder = Builder(numbers)
    for automaton in automata:
        yield from builder.add(automaton)
    yield from builder.add_heads((yield from table.merged(numbers)), profiles)
    yield Step("simplifying the grammar", costs.RULE * sum(map(len, builder.draft.rules.values())))
    return builder.draft.trimmed(builder.whole_class())


class Builder:
    def __init__(self, numbers: dict[int, int]) -> None:
        self.numbers = numbers
        # Merged profiles behave alike, so one of each will do.
        self.representatives = set({n: profile for profile, n in numbers.items()}.values())
        self.draft = Draft()
        self._unions: dict[tuple[tuple[int, ...], Perm | None], int] = {}
        self.rules_of(numbers[POINT_PROFILE], _OTHER).append(POINT)

    def rules_of(self, number: int, kind: Perm) -> list[Rule]:
        return self.draft.rules[self.draft.type((number, kind))]

    def any_of(self, numbers: Sequence[int], excluded: Perm | None) -> int:
        """Return the type of these profiles with any kind of root but ``excluded``."""
        key = (tuple(numbers), excluded)
        if key not in self._unions:
            draft, kinds = self.draft, [kind for kind in _KINDS if kind != excluded]
            wholes = [draft.union([draft.type((n, kind)) for kind in kinds]) for n in numbers]
            self._unions[key] = draft.union(wholes)
        return self._unions[key]

    def whole_class(self) -> int:
        return self.any_of(sorted(set(self.numbers.values())), None)

    def add_heads(self, table: HeadTable, profiles: Sequence[int]) -> Task[None]:
        """Add the inflations of all simple skeletons. A head is what leads to one state."""
        draft, children = self.draft, {}
        places = [(n, self.numbers[p]) for n, p in enumerate(profiles) if p in self.representatives]
        for state, edges in enumerate(table.edges):
            before = (draft.type(state),) if state else ()
            for letter, mask, target in edges:
                if mask not in children:
                    children[mask] = self.any_of(
                        sorted(n for p, n in places if mask >> p & 1), None
                    )
                    yield Step("grammar", len(places))
                rule = Rule(letter_label(letter), (children[mask], *before))
                draft.rules[draft.type(target)].append(rule)
            yield Step("grammar", 1 + len(edges))
        for state, number in table.results.items():
            self.rules_of(number, _OTHER).append(Rule((), (draft.type(state),)))

    def add(self, automaton: Inflations) -> Task[None]:
        """Add the inflations of one skeleton.

        Its automaton is run backwards, on sets of states: a set stands for the tuples of
        last children that lead into it. Children that leave the same set share a rule.
        """
        skeleton = automaton.skeleton
        kind = skeleton if skeleton in _KINDS else _OTHER
        results: dict[int, set[State]] = {}
        for moves in automaton.layers[0].values():
            for target in filter(None, moves.values()):
                results.setdefault(self.numbers[target.found], set()).add(target)

        splits = []
        wanted = [frozenset(states) for states in results.values()]
        for layer in automaton.layers:
            splits.append((yield from self._split(layer, wanted)))
            wanted = list(dict.fromkeys(s for split in splits[-1].values() for s in split))

        tails: dict[frozenset[State], tuple[int, ...]] = dict.fromkeys(wanted, ())
        for level in reversed(splits[1:]):
            tails = {
                states: (self.draft.defined_as(self._rules((), split, tails, None)),)
                for states, split in level.items()
            }
        for number, states in results.items():
            # The first summand of a sum is not itself a sum: that makes the split unique.
            rules = self._rules(skeleton, splits[0][frozenset(states)], tails, kind or None)
            self.rules_of(number, kind).extend(rules)

    def _split(
        self,
        layer: dict[State, dict[int, State | None]],
        wanted: Sequence[frozenset[State]],
    ) -> Task[dict[frozenset[State], dict[frozenset[State], list[int]]]]:
        """For each wanted set, group the children by the states from which they enter it."""
        arrivals: dict[State | None, list[tuple[int, State]]] = {}
        for state, moves in layer.items():
            for profile, target in moves.items():
                if profile in self.representatives:
                    arrivals.setdefault(target, []).append((self.numbers[profile], state))
        splits: dict[frozenset[State], dict[frozenset[State], list[int]]] = {}
        for targets in wanted:
            sources: dict[int, set[State]] = {}
            for target in targets:
                for number, state in arrivals.get(target, ()):
                    sources.setdefault(number, set()).add(state)
            split = splits[targets] = {}
            for number in sorted(sources):
                split.setdefault(frozenset(sources[number]), []).append(number)
            yield Step("grammar", costs.splitting_tails(sum(map(len, sources.values()))))
        return splits

    def _rules(
        self,
        skeleton: Perm,
        split: dict[frozenset[State], list[int]],
        tails: dict[frozenset[State], tuple[int, ...]],
        excluded: Perm | None,
    ) -> list[Rule]:
        firsts: dict[tuple[int, ...], list[int]] = {}
        for states, numbers in split.items():
            firsts.setdefault(tails[states], []).extend(numbers)
        return [
            Rule(skeleton, (self.any_of(sorted(numbers), excluded), *tail))
            for tail, numbers in firsts.items()
        ]
