"""The members of one size, in the order that a grammar gives them."""

from __future__ import annotations

from bisect import bisect
from functools import cached_property, lru_cache
from itertools import accumulate

from ..._support.permutations.basics import Perm
from ..counting import Counts
from ..grammars.grammar import Grammar, Part, Text
from ..grammars.parsing import Parser, rule_for
from ..grammars.plans import plans, share_of_first
from ..grammars.rules import Label
from .ranking import Ranking

# The members of a size with no more than this many are derived only once.
_FEW = 10_000
_UNSET = (0, 0, 0)
_MOST_SUMS_KEPT = 1_000_000
# After this many members, tables of all the options pay off, if they stay small.
_BUSY, _MOST_IN_MENUS, _MOST_RULES_IN_MENU = 50, 3_000_000, 8

# A label, a part and its size, the other part and its size and count, and whether that comes
# first. A plain tuple, for speed.
_Split = tuple[Label, int, int, int, int, int, int]
# The number of members before each option of a type. Only rules of two parts are written out.
_Menu = tuple[list[int], list[_Split | None]]


class GrammarRanking(Ranking):
    def __init__(self, grammar: Grammar, counts: Counts, size: int) -> None:
        """The table of ``counts`` must reach ``size``."""
        self._grammar, self._system, self._size = grammar, counts.system, size
        self._table = [list(map(int, series[: size + 1])) for series in counts.table]
        self.count = self._table[0][size]
        self._plans = plans(self._system)
        # For a node and a size: the numbers of members before each of its first options.
        self._sums: dict[tuple[int, int], list[int]] = {}
        self._sums_kept = 0
        few = [n for n, count in enumerate(self._table[0][: min(size, 16)]) if count <= _FEW]
        self._small = max(few, default=1)
        self._unranked = 0
        self._may_use_menus = size**2 * len(self._plans) <= _MOST_IN_MENUS
        self._menus: list[list[_Menu | None]] = [
            [None] * (size + 1) for _ in self._plans if self._may_use_menus
        ]
        self._ready = lru_cache(5 * _FEW)(self._derive)

    def unrank(self, rank: int) -> Perm:
        self._unranked += 1
        return self._grammar.permutation(self._derive(0, self._size, rank))

    def _derive(self, number: int, size: int, rank: int) -> Text:
        busy = self._unranked > _BUSY and self._may_use_menus
        expand = self._expand_by_menu if busy else self._expand
        small = min(size - 1, self._small)
        return self._grammar.derive((number, size, rank), expand, small, self._ready)

    def _expand_by_menu(self, number: int, size: int, rank: int) -> tuple[Label, list[Part]]:
        """Choose a rule and its split in one step, as heat maps need to do millions of times."""
        before, options = self._menus[number][size] or self._menu(number, size)
        choice = bisect(before, rank) - 1
        option = options[choice]
        if option is None:
            return self._expand(number, size, rank)
        label, first, share, second, rest, ways, swapped = option
        first_rank, rank = divmod(rank - before[choice], ways)
        if swapped:
            return label, [(second, rest, rank), (first, share, first_rank)]
        return label, [(first, share, first_rank), (second, rest, rank)]

    def _menu(self, number: int, size: int) -> _Menu:
        counts: list[int] = []
        options: list[_Split | None] = []
        for plan in self._plans[number]:
            if len(plan.splits) != 1 or len(self._plans[number]) > _MOST_RULES_IN_MENU:
                counts.append(self._table[plan.node][size])
                options.append(None)
                continue
            ((_, first, _, index),) = plan.splits
            second, shared = plan.parts[plan.last], size - plan.point
            for share in (share_of_first(shared, choice) for choice in range(shared - 1)):
                ways = self._table[second][shared - share]
                if ways and self._table[first][share]:
                    counts.append(ways * self._table[first][share])
                    options.append((plan.label, first, share, second, shared - share, ways, index))
        menu = self._menus[number][size] = list(accumulate(counts, initial=0)), options
        return menu

    def _expand(self, number: int, size: int, rank: int) -> tuple[Label, list[Part]]:
        sums, choices = self._sums, self._plans[number]
        if len(choices) == 1:
            plan = choices[0]
        else:
            before = sums.get((number, size)) or self._before_rules(number, size)
            choice = bisect(before, rank) - 1
            plan, rank = choices[choice], rank - before[choice]
        if not plan.parts:
            return plan.label, []
        parts, size = [_UNSET] * len(plan.parts), size - plan.point
        for node, first, second, index in plan.splits:
            before = sums.get((node, size)) or [0]
            while before[-1] <= rank:
                before = self._more_splits(node, size, before)
            choice = bisect(before, rank) - 1
            share = share_of_first(size, choice)
            size -= share
            first_rank, rank = divmod(rank - before[choice], self._table[second][size])
            parts[index] = first, share, first_rank
        parts[plan.last] = plan.parts[plan.last], size, rank
        return plan.label, parts

    def _before_rules(self, number: int, size: int) -> list[int]:
        ways = [self._table[plan.node][size] for plan in self._plans[number]]
        return self._keep(number, size, list(accumulate(ways, initial=0)))

    def _more_splits(self, node: int, size: int, before: list[int]) -> list[int]:
        lefts, rights = (self._table[factor] for factor in self._system.products[node])
        choices = range(len(before) - 1, min(size - 1, 2 * len(before) + 2))
        shares = [share_of_first(size, choice) for choice in choices]
        more = accumulate([lefts[s] * rights[size - s] for s in shares], initial=before[-1])
        return self._keep(node, size, [*before[:-1], *more])

    def _keep(self, node: int, size: int, before: list[int]) -> list[int]:
        self._sums_kept += len(before) * (1 + size // 300)
        if self._sums_kept > _MOST_SUMS_KEPT:
            self._sums, self._sums_kept = {}, 0
        self._sums[node, size] = before
        return before

    @cached_property
    def _parser(self) -> Parser:
        return Parser(self._grammar.rules)

    def rank(self, perm: Perm) -> int:
        rank = 0
        # A type, what it derives, and how much one step of its own rank adds to the whole.
        pending = [(0, self._grammar.parse(perm, self._parser), 1)]
        while pending:
            number, phrase, weight = pending.pop()
            choice, phrases = rule_for([plan.rule for plan in self._plans[number]], phrase)
            plan, size = self._plans[number][choice], phrase.size
            rank += weight * self._before_rules(number, size)[choice]
            size -= plan.point
            for node, first, second, index in plan.splits:
                share = phrases[index].size
                choice = min(2 * share - 2, 2 * (size - share) - 1)
                before = self._sums.get((node, size)) or [0]
                while len(before) <= choice:
                    before = self._more_splits(node, size, before)
                rank += weight * before[choice]
                size -= share
                pending.append((first, phrases[index], weight * self._table[second][size]))
            if plan.parts:
                pending.append((plan.parts[plan.last], phrases[plan.last], weight))
        return rank
