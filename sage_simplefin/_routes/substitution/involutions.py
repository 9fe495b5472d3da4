"""The grammar of the involutions of a class that holds the inverses of its members.

The skeleton of an involution is an involution. A child at a fixed point of it is an involution, and
the others come in pairs of inverses (Brignall, Huczynska and Vatter). Only the left child of a
pair is derived, by the rules of the specification, in which each leaf then stands for two points.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import cycle

from ..._series.grammars.grammar import Expand, Grammar, Part, Ready, Text
from ..._series.grammars.parsing import Parser, Phrase
from ..._series.grammars.rules import POINT, Label, Rule, Rules
from ..._support.permutations.basics import Perm, child_offsets, inverse
from ..._support.permutations.decomposition import LEAF, SKEW, SUM, Node, decompose
from ..._support.work.meter import Meter
from ..._support.work.scheduler import Step, Task
from . import costs
from .inflating import Inflating
from .profiles import POINT_PROFILE, Blocks, Inflations, State, explore, merge_profiles
from .specification import Builder

# A skew sum has a first summand, its inverse, and perhaps an involution between them.
_AROUND: Perm = (2, 1, 0)
# The label of an involution's rule is this and its skeleton. The rule of a pair has it alone twice.
_MIRRORED = -1
PAIR: Label = (_MIRRORED, _MIRRORED)


def mirrored_skeleton(label: Label) -> Perm:
    """Return the skeleton of a rule of an involution, and nothing for any other."""
    return label[1:] if len(label) > 2 and label[0] == _MIRRORED else ()


def free_positions(skeleton: Perm) -> list[int]:
    """Return those of the children that are derived."""
    return [position for position, value in enumerate(skeleton) if value >= position]


def build_involutions(basis: Sequence[Perm], simples: Sequence[Perm]) -> Task[Rules]:
    if any(len(perm) <= 1 for perm in basis):
        return ((),)
    blocks = Blocks()
    yield from blocks.read(basis, max(map(len, [_AROUND, *simples])))
    profiles, automata = yield from explore(blocks, [_AROUND, SUM, SKEW, *simples])
    numbers = yield from merge_profiles(profiles, automata)
    builder = _InvolutionBuilder(numbers, (yield from _inverses(automata, numbers)))
    for automaton in automata[1:]:
        yield from builder.add(automaton)
    for automaton in automata:
        if automaton.skeleton == inverse(automaton.skeleton):
            yield from builder.add_mirrored(automaton)
    return builder.draft.trimmed(builder.involutions(sorted(set(numbers.values())), False))


def _inverses(automata: Sequence[Inflations], numbers: dict[int, int]) -> Task[dict[int, int]]:
    """Return for each merged profile that of the inverses of its members.

    Members are merged if no inflation tells them apart, and then so are their inverses. So one
    member of each is enough. Its blocks would not do: those that a profile keeps are not symmetric.
    """
    by_skeleton = {automaton.skeleton: automaton for automaton in automata}
    # A profile of an inverse, for each number.
    turned, wanted = {numbers[POINT_PROFILE]: POINT_PROFILE}, len(set(numbers.values()))
    for automaton in cycle(automata):
        if len(turned) == wanted:
            break
        # For each state, the turned children of one way to reach it.
        ways: dict[State, tuple[int, ...]] = dict.fromkeys(automaton.layers[-1], ())
        for layer in reversed(automaton.layers):
            yield Step("", sum(len(layer[state]) for state in ways))
            ways = {
                target: (turned[numbers[profile]], *later)
                for state, later in ways.items()
                for profile, target in layer[state].items()
                if target is not None and numbers[profile] in turned
            }
        mirror = by_skeleton[inverse(automaton.skeleton)]
        for state, children in ways.items():
            if numbers[state.found] not in turned:
                turned[numbers[state.found]] = mirror.profile(
                    [children[i] for i in mirror.skeleton]
                )
    return {number: numbers[profile] for number, profile in turned.items()}


class _InvolutionBuilder(Builder):
    """Its further types are the involutions of a merged profile that are sums, or are not."""

    def __init__(self, numbers: dict[int, int], inverses: dict[int, int]) -> None:
        super().__init__(numbers)
        self._inverses, self._meter = inverses, Meter("the grammar of the involutions")
        point = self.draft.defined_as([POINT])
        self.rules_of(numbers[POINT_PROFILE], ())[:] = [Rule(PAIR, (point,), True)]
        self.draft.rules[self._involutions_of(numbers[POINT_PROFILE], False)].append(POINT)

    def _involutions_of(self, number: int, are_sums: bool) -> int:
        return self.draft.type(("involutions", number, are_sums))

    def involutions(self, numbers: Sequence[int], no_sums: bool) -> int:
        kinds = [False] if no_sums else [False, True]
        return self.draft.union([self._involutions_of(n, kind) for n in numbers for kind in kinds])

    def add_mirrored(self, automaton: Inflations) -> Task[None]:
        skeleton = automaton.skeleton
        for result, children in self._boxes(automaton):
            parts = [
                self.involutions(sorted(children[place]), skeleton == SUM and not place)
                if skeleton[place] == place
                else self.any_of(
                    sorted(children[place]), SKEW if skeleton in (SKEW, _AROUND) else None
                )
                for place in free_positions(skeleton)
            ]
            whole = self._involutions_of(result, skeleton == SUM)
            self.draft.rules[whole].append(Rule((_MIRRORED, *skeleton), tuple(parts)))
            self._meter.work += costs.RULE * len(parts)
            yield from self._meter.pause()

    def _boxes(self, automaton: Inflations) -> Iterator[tuple[int, list[set[int]]]]:
        """Yield merged profiles for each child, from the left, with the profile that they give.

        The automaton reads from the right, so the left child of a pair comes after its inverse.
        """
        skeleton, layers = automaton.skeleton, automaton.layers
        pending: list[tuple[State, list[set[int]]]] = [(state, []) for state in layers[-1]]
        while pending:
            state, later = pending.pop()
            place = len(skeleton) - 1 - len(later)
            if place < 0:
                yield self.numbers[state.found], later
                continue
            partner = skeleton[place] - place - 1
            groups: dict[State, set[int]] = {}
            for profile, target in layers[place][state].items():
                mirror = self._inverses[number := self.numbers[profile]]
                fits = (
                    mirror in later[partner] if partner >= 0 else partner < -1 or mirror == number
                )
                if target is not None and profile in self.representatives and fits:
                    groups.setdefault(target, set()).add(number)
            self._meter.work += len(layers[place][state])
            pending += [(target, [group, *later]) for target, group in groups.items()]


class Involutions(Grammar):
    def __init__(self, rules: Rules) -> None:
        super().__init__(rules)
        self._plain = Inflating(rules)

    def derive(
        self, whole: Part, expand: Expand, small: int = 0, ready: Ready | None = None
    ) -> Text:
        values, pending = [0] * whole[1], [(whole, 0)]
        while pending:
            part, low = pending.pop()
            label, parts = expand(*part)
            skeleton = mirrored_skeleton(label)
            if not skeleton:
                pending += [(only, low) for only in parts]
                values[low] = low
                continue
            free = free_positions(skeleton)
            while len(parts) < len(free):
                parts[-1:] = expand(*parts[-1])[1]
            sizes = [0] * len(skeleton)
            for place, (_, size, _) in zip(free, parts):
                sizes[place] = sizes[skeleton[place]] = size // (1 + (skeleton[place] != place))
            # In an involution, the values of a child are the positions of its partner.
            lows = [low + offset for offset in child_offsets(skeleton, sizes)]
            for place, child in zip(free, parts):
                left, right = lows[skeleton[place]], lows[place]
                if left == right:
                    pending.append((child, left))
                    continue
                for position, value in enumerate(self._derive_pair(child, expand), left):
                    values[position], values[right + value] = right + value, position
        return tuple(values)

    def _derive_pair(self, whole: Part, expand: Expand) -> Text:
        def halved(part: Part) -> Part:
            # A sampler may still reject a leaf, so its choices are made although they are forced.
            forced = [part] if part[1] == 2 else []
            while forced:
                forced = expand(*forced[0])[1]
            return part[0], part[1] // 2, part[2]

        def expand_one_copy(number: int, size: int, token: object) -> tuple[Label, list[Part]]:
            label, parts = expand(number, 2 * size, token)
            return label, list(map(halved, parts))

        return self._plain.derive(halved(whole), expand_one_copy)

    def permutation(self, text: Text) -> Perm:
        return text

    def parse(self, perm: Perm, parser: Parser) -> Phrase:
        point = parser.join(LEAF, None, None, point=True)
        pair = parser.join(PAIR, point, None, point=True)

        def joined(skeleton: Perm, phrases: list[Phrase]) -> Phrase:
            first, *others = phrases
            rest = others.pop() if others else None
            while others:
                rest = parser.join((), others.pop(), rest)
            return parser.join((_MIRRORED, *skeleton), first, rest)

        on_the_diagonal = [decompose(perm)]
        for node in on_the_diagonal:
            on_the_diagonal += [child for child in node.children if child.start == child.low]
        phrases: dict[Node, Phrase] = {}
        for node in reversed(on_the_diagonal):
            children = [
                phrases.get(child) or self._plain.parse_tree(child, parser, pair)
                for child in node.children
                if child.start <= child.low
            ]
            if len(node.label) > 2:
                phrase = joined(node.label, children)
            else:
                phrase = children.pop() if children else point
                if node.label == SKEW and len(node.children) % 2 == 0:
                    phrase = joined(SKEW, [phrase])
                while children:
                    phrase = joined(SUM if node.label == SUM else _AROUND, [children.pop(), phrase])
            phrases[node] = phrase
        return phrase
