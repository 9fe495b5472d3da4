"""Checks of evidence, by routes other than those that found it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from pysat.solvers import Solver

from ..._support.permutations.basics import Perm
from ..._support.permutations.containment import contains
from ..automata.aho_corasick import LETTER_INDEX
from ..automata.limits import StateLimitError
from ..automata.pin_automaton import SINK, PinAutomaton
from ..automata.product import PinProduct
from ..pins.blocks import EMPTY, Block
from ..pins.description import Description, Shuffle, all_factors, describe, describe_all, root
from ..pins.words import DIRECTIONS, check_letters, decode, phi, strong_factors
from .evidence import CONDITIONS, PINS, Evidence, Period, Stoppers
from .factor_graph import CycleFormula, FactorGraph
from .families import FAMILIES, Family
from .solver import solve

# States times patterns: about a second of the paper's algorithm.
_PRODUCT_BUDGET = 200_000
# Direct search for a longer pattern takes seconds.
_LONGEST_SEARCHED = 200


def verify(patterns: Sequence[Perm], evidence: Evidence) -> bool:
    # A loaded certificate may hold anything.
    if not all(map(_is_permutation, patterns)):
        return False
    if isinstance(evidence, Family):
        return evidence in FAMILIES and not any(map(evidence.is_stopped_by, patterns))
    if isinstance(evidence, Period):
        return _verify_period(patterns, evidence)
    return isinstance(evidence, Stoppers) and verify_stoppers(patterns, evidence, CONDITIONS)


def _is_permutation(pattern: Perm) -> bool:
    return all(type(v) is int for v in pattern) and sorted(pattern) == list(range(len(pattern)))


def _verify_period(patterns: Sequence[Perm], period: Period) -> bool:
    """Look for each pattern in the pin sequence itself.

    A pin word of a pattern of size n has at most n factors, of 2n letters in all under φ,
    and each starts within one period of the end of the one before. That bounds the search.
    """
    if not isinstance(period.word, str):
        return False
    try:
        check_letters(period.word * 2, DIRECTIONS)
    except ValueError:
        return False
    if not period.word:
        return False
    text: Perm = ()
    for pattern in patterns:
        if len(pattern) > _LONGEST_SEARCHED:
            if _language_meets(pattern, period):
                return False
            continue
        size = (len(pattern) + 1) * (len(period.word) + 2)
        if size != len(text):
            text = period.permutation(size)
        if contains(text, pattern):
            return False
    return True


def _language_meets(pattern: Perm, period: Period) -> bool:
    """Tell whether a power of the period is in L_π, by its factors or by A_π."""
    description = describe(pattern)
    if description is None:
        return False
    text = period.word * (len(pattern) // len(period.word) + 3)
    if _pin_word_from(description, lambda factor: any(w in text for w in phi(factor))):
        return True
    automaton = PinAutomaton(pattern)
    state, seen = automaton.start, set()
    while state not in seen:
        seen.add(state)
        for letter in reversed(period.word):
            state = automaton.step(state, LETTER_INDEX[letter])
    return state == SINK


def verify_stoppers(patterns: Sequence[Perm], stoppers: Stoppers, kinds: Sequence[str]) -> bool:
    """For some of the ``CONDITIONS``."""
    by_family = dict(stoppers.families)
    families = {family for family in FAMILIES if family.kind in kinds}
    return (
        all(map(_is_permutation, patterns))
        and len(stoppers.families) == len(families)
        and set(by_family) == families
        and {*by_family.values(), *stoppers.pins} <= set(patterns)
        and all(family.is_stopped_by(pattern) for family, pattern in by_family.items())
        and (PINS not in kinds or _do_stop_pins(stoppers.pins))
    )


def _do_stop_pins(patterns: Sequence[Perm]) -> bool:
    is_refuted = () in patterns or _refute_every_period(patterns)
    return is_refuted and not _small_product_has_cycle(patterns)


def _small_product_has_cycle(patterns: Sequence[Perm]) -> bool:
    try:
        return PinProduct(patterns, _PRODUCT_BUDGET // len(patterns)).find_cycle() is not None
    except StateLimitError:
        return False


def _refute_every_period(patterns: Sequence[Perm]) -> bool:
    """Let a second solver propose periods, and rule each out with explicit pin words.

    Every pin word is decoded and compared with its pattern, so nothing rests on the
    description of P(π), on the propagation or on the circuit of the algorithm "sat".
    """
    descriptions = describe_all(patterns)
    images = {factor: phi(factor) for factor in all_factors(descriptions.values())}
    graph = FactorGraph(word for words in images.values() for word in words)
    formula = CycleFormula(graph)
    variables = {factor: n for n, factor in enumerate(images, formula.variable_count + 1)}
    factor_at = {}
    with Solver(name="minisat22", bootstrap_with=formula.clauses()) as solver:
        for factor, words in images.items():
            for word in words:
                factor_at[graph.matcher.ends[word]] = factor
                solver.add_clause([-formula.variable(word), variables[factor]])
        while solve(solver):
            states = graph.suffixes(formula.cycle(solver.get_model()))
            present = {factor_at[state] for state in states if state in factor_at}
            refuted = False
            for pattern, description in descriptions.items():
                pin_word = _pin_word_from(description, present.__contains__)
                if pin_word is not None and decode(pin_word) == pattern:
                    solver.add_clause(sorted({-variables[f] for f in strong_factors(pin_word)}))
                    refuted = True
            if not refuted:
                return False
    return True


def _pin_word_from(description: Description, usable: Callable[[str], bool]) -> str | None:
    """Return a pin word of the description that has only usable factors."""
    steps: dict[Block, tuple[str, Block]] = {EMPTY: ("", EMPTY)}
    for block, rule in description.items():
        if isinstance(rule, Shuffle):
            lefts, rights = _usable_run(rule.lefts, usable), _usable_run(rule.rights, usable)
            for core in rule.cores:
                if core.block in steps and core.lefts <= len(lefts) and core.rights <= len(rights):
                    outside = lefts[: core.lefts] + rights[: core.rights]
                    steps[block] = ("".join(reversed(outside)), core.block)
                    break
        else:
            for factor, rest in rule:
                if rest in steps and usable(factor):
                    steps[block] = (factor, rest)
                    break
    block = root(description)
    if block not in steps:
        return None
    pieces = []
    while block != EMPTY:
        piece, block = steps[block]
        pieces.append(piece)
    return "".join(reversed(pieces))


def _usable_run(summands: Sequence[Sequence[str]], usable: Callable[[str], bool]) -> list[str]:
    run = []
    for choices in summands:
        factor = next(filter(usable, choices), None)
        if factor is None:
            break
        run.append(factor)
    return run
