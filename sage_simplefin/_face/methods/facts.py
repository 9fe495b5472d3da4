"""All that can be found out about a class in a given time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from time import monotonic
from typing import Any

from sage.misc.latex import latex

from ..._deciding.conditions.evidence import Stoppers, name_witness
from ..._questions.choice import required_series, route_of, series_at_hand
from ..._questions.enumerated import Enumerated
from ..._questions.growth_bounds import upper_bound
from ..._questions.pacing import Pacer
from ..._questions.unproved.conjectures import Inquiry
from ..._questions.unproved.estimates import estimated
from ..._series.models import Series
from ..._support.permutations.basics import by_size, spell_some
from ..._support.work.interrupts import undisturbed
from ..._support.work.limits import NoRoute, OutOfTime, TooLarge
from ..._support.work.scheduler import Result, Task
from ..refined.subset import Subset
from ..results.asymptotics import by_residue
from ..results.collected import collected, extent, is_short
from ..results.conjecture import Conjecture
from ..results.growth_estimate import GrowthEstimate
from ..results.line_breaks import fits
from ..results.numerals import Typeset, decimal, words
from ..results.series import load_symbolics, real_interval, symbolic
from ..results.summary import Summary
from .basis import BasisMethods
from .formulas import FormulaMethods

_COUNTED_SIZE, _LEAST_SIMPLES = 12, 8
# Longer formulas fill the screen, and are shortened.
_LONGEST_FORMULA = 400
# The share of the time that each fact gets at first, so that a hard one starves no other.
_FIRST_SHARE = 0.08
# A shorter turn would go mostly to starting and stopping.
_LEAST_SHARE = 0.02
_NO_PROOF = "no route found a proof; minimal_polynomial() says why"
_FACTORIALS = "none exists, since the counts n! grow faster than any exponential"
# The most of the time that goes to a conjecture. A class without one would take it all.
_GUESSING_SHARE = 0.4
# The most for each bound on the growth rate, and for the search for a proof that may not exist.
_BOUND_SHARE, _PROOF_SHARE = 0.05, 0.7
# The most for a proved formula of the simples, and then for a guess. Most classes have neither.
_SIMPLES_SHARE, _SIMPLES_SECONDS = 0.3, 3
_TO_THE_SIMPLES = 'only("simple").'


def _if_short(formula: Any) -> Typeset | None:
    with undisturbed():
        text = str(formula)
        if len(text) > _LONGEST_FORMULA or not fits(typeset := str(latex(formula))):
            return None
        return Typeset(text, typeset)


def _quotient(function: Any) -> Typeset | None:
    """Write a rational function, with a slash if a fraction would be too wide."""
    if written := _if_short(function):
        return written
    with undisturbed():
        text, cleared = str(function), function._cleared()
        slashed = f"({latex(cleared.numerator())}) / ({latex(cleared.denominator())})"
    return Typeset(text, slashed) if len(text) <= _LONGEST_FORMULA else None


def _equation(rows: Sequence[Sequence[int]]) -> Typeset:
    text, typeset = collected(rows, _LONGEST_FORMULA)
    return Typeset(f"y with {text} = 0", rf"y \text{{ with }} {typeset} = 0")


class Facts:
    def __init__(self, av: BasisMethods) -> None:
        self._av, self._known = av, av._known
        self._deadline = 0.0
        self._only_simples = Subset(av, ("simple",))

    def gather(self, seconds: float) -> Summary:
        end = monotonic() + seconds
        finders: dict[str, Callable[[], Typeset | None]] = {
            "verdict": self._verdict,
            "reason": self._reason,
            "simples": self._simples,
            "insertion encoding": self._encoding,
            "counts from size 0": self._counts,
            "proved by": self._route,
            "growth rate": self._growth_rate,
            "generating function": self._generating_function,
            "asymptotics": self._asymptotics,
        }
        found: dict[str, Typeset | None] = {}
        missing: dict[str, str] = {}
        waiting = list(finders)
        patient = False
        while waiting and (not patient or monotonic() < self._end_of_proofs(end, seconds)):
            for name in list(waiting):
                now, last = monotonic(), self._end_of_proofs(end, seconds)
                # The later ones often wait for the same work, which is kept.
                share = (last - now) / min(2, len(waiting)) if patient else seconds * _FIRST_SHARE
                self._deadline = min(last, now + max(share, seconds * _LEAST_SHARE))
                try:
                    found[name] = finders[name]()
                except OutOfTime:
                    missing[name] = f"not found within {seconds:g} s"
                    continue
                except NoRoute:
                    missing[name] = _NO_PROOF if self._av._patterns else _FACTORIALS
                except (ValueError, ImportError, OverflowError) as error:
                    missing[name] = str(error).replace("\n- ", "; ")
                waiting.remove(name)
                # What has just finished may be all that the earlier ones waited for.
                if patient:
                    break
            patient = True
        rows = [(name, *value) for name in finders if (value := found.get(name))]
        if self._lacks_a_route() and self._finds_the_basis(end, seconds):
            guess = None
            if (left := end - monotonic() - 2 * _BOUND_SHARE * seconds) > 0:
                with suppress(ImportError, OutOfTime, TooLarge):
                    guess = self._guess(self._av, min(left, _GUESSING_SHARE * seconds))
                    rows += self._guessed_rows("conjecture", guess)
            rows += self._estimated_rows(_BOUND_SHARE * seconds)
            if guess:
                found.update({name: None for name in missing if missing[name] == _NO_PROOF})
        if "simples" in found and not self._finite() and self._av._patterns:
            place = [name for name, *_ in rows].index("simples") + 1
            rows[place:place] = self._formula_of_the_simples(end, seconds)
        causes: dict[str, list[str]] = {}
        for name in finders:
            # The route only goes with the formulas.
            if name not in found and name != "proved by":
                causes.setdefault(missing[name], []).append(name)
        left_out = [(", ".join(names), cause) for cause, names in causes.items()]
        return Summary((repr(self._av), self._av._latex_()), tuple(rows), tuple(left_out))

    def _end_of_proofs(self, end: float, seconds: float) -> float:
        return end - (1 - _PROOF_SHARE) * seconds * self._lacks_a_route()

    def _lacks_a_route(self) -> bool:
        descriptions = self._known.descriptions
        return (
            bool(descriptions.patterns)
            and descriptions.is_decided
            and not descriptions.is_known_algebraic()
            and not series_at_hand(descriptions)
        )

    def _finds_the_basis(self, end: float, seconds: float) -> bool:
        """A guess and an estimate would wait for it, which is slow with very long patterns."""
        self._deadline = max(end, monotonic() + seconds * _LEAST_SHARE)
        try:
            self._run(self._known.descriptions.basis())
        except OutOfTime:
            return False
        return True

    def _guess(self, owner: FormulaMethods, seconds: float) -> Conjecture:
        outcome = Inquiry(owner._known, self._av._run_for, seconds).guessed(None)
        return Conjecture._of(owner, outcome)

    def _guessed_rows(
        self, name: str, guess: Conjecture, call: str = ""
    ) -> list[tuple[str, str, str]]:
        if guess:
            return [(name, *self._guessed(guess, call)), ("", *words(guess._status()))]
        return [(name, *words(guess._status()))]

    def _estimated_rows(self, seconds: float) -> list[tuple[str, str, str]]:
        run = self._av._run_for
        try:
            upper = upper_bound(self._known.descriptions, run, seconds)
            growth = GrowthEstimate._of(self._av, estimated(self._known, run, seconds, upper, None))
        except (ImportError, OutOfTime, TooLarge):
            return []
        return [
            ("growth estimate", *words(growth._finding())),
            ("proved bounds", *words("; ".join(growth._claims()))),
        ]

    def _run(self, task: Task[Result]) -> Result:
        return self._av._run_for(task, max(0.0, self._deadline - monotonic()))

    def _finite(self) -> bool:
        return isinstance(self._run(self._known.descriptions.decided()), Stoppers)

    def _need_proof(self) -> Series:
        # Choosing a route would decide too, and could not then be stopped.
        self._finite()
        descriptions = self._known.descriptions
        return series_at_hand(descriptions) or self._run(required_series(descriptions, "a formula"))

    def _route(self) -> Typeset:
        return words(route_of(self._known.descriptions, self._need_proof()).name)

    def _verdict(self) -> Typeset:
        return words(f"{'finitely' if self._finite() else 'infinitely'} many simples")

    def _reason(self) -> Typeset:
        evidence = self._run(self._known.descriptions.decided())
        if not isinstance(evidence, Stoppers):
            return words(f"it holds all {name_witness(evidence)}")
        used = by_size([*evidence.pins, *(pattern for _, pattern in evidence.families)])
        verb = "stops" if len(used) == 1 else "stop"
        return words(f"{spell_some(used)} {verb} all long alternations, wedges and pin sequences")

    def _simples(self) -> Typeset:
        if not self._finite():
            counts = self._first_counts(self._only_simples._known, _LEAST_SIMPLES)[4:]
            return words(f"{', '.join(map(str, counts))}, … from size 4")
        counts = self._run(self._known.simples.all_counts())
        if not counts:
            return words("none")
        longest = f"{counts[-1]:,} of them" if counts[-1] > 1 else "only one"
        return words(f"{sum(counts):,}; the longest size is {len(counts) - 1} ({longest})")

    def _first_counts(self, known: Enumerated, least: int) -> list[int]:
        """Return as many as the time allows, which must reach the size ``least``."""
        left = max(0.0, self._deadline - monotonic())
        Pacer(known, self._av._run_for, left).count_to(_COUNTED_SIZE)
        if (size := known.held_size()) >= known.last_size():
            size = _COUNTED_SIZE
        elif size < least:
            raise OutOfTime
        return self._av._run(known.counts(min(size, _COUNTED_SIZE)))

    def _formula_of_the_simples(self, end: float, seconds: float) -> list[tuple[str, str, str]]:
        """It comes last, so that it takes no time from the class."""
        simples = self._only_simples
        self._deadline = min(end, monotonic() + min(_SIMPLES_SHARE * seconds, _SIMPLES_SECONDS))
        with suppress(ValueError, ImportError, OverflowError):
            return [("series of simples", *self._formula(simples, _TO_THE_SIMPLES))]
        with suppress(ImportError, OutOfTime, TooLarge):
            left = min(end - monotonic(), _SIMPLES_SHARE * seconds, _SIMPLES_SECONDS)
            if left > 0 and (guess := self._guess(simples, left)):
                return self._guessed_rows("simples, conjecture", guess, _TO_THE_SIMPLES)
        return []

    def _encoding(self) -> Typeset:
        directions = self._known.descriptions.directions
        if len(directions) == 2:
            return words(f"regular from the {' and the '.join(directions)}")
        return words("regular in all directions" if directions else "not regular")

    def _counts(self) -> Typeset:
        # Counting would decide too, and could not then be stopped.
        self._finite()
        return words(", ".join(map(str, self._first_counts(self._known, 1))))

    def _growth_rate(self) -> Typeset:
        if self._av.is_polynomial():
            finite = self._av.is_finite()
            return words("0 (a finite class)" if finite else "1 (a polynomial class)")
        self._need_proof()
        low, high = self._run(self._known.formulas.growth_bounds(53))
        nearest = round(low)
        # Digits cut from an interval about an integer could end in nines.
        if low - 1e-12 < nearest < high + 1e-12:
            exact = self._run(self._known.formulas.growth_rate())
            if exact.polynomial == (-nearest, 1):
                return words(str(nearest))
        with undisturbed():
            return decimal(real_interval(low, high, 53))

    def _generating_function(self) -> Typeset:
        self._need_proof()
        return self._formula(self._av)

    def _formula(self, owner: FormulaMethods, call: str = "") -> Typeset:
        """The ``call`` leads from the class to the owner."""
        formulas = owner._known.formulas
        solution = self._run(formulas.solution("the generating function"))
        if sum(map(len, solution.rows)) < _LONGEST_FORMULA // 3:
            with suppress(ValueError, ImportError):
                load_symbolics()
                if written := _if_short(symbolic(self._run(formulas.radicals()))):
                    return written
            if solution.degree == 1 and (written := _quotient(owner.generating_function())):
                return written
        if is_short(solution.rows, _LONGEST_FORMULA):
            return _equation(solution.rows)
        if solution.degree == 1:
            return words(
                f"rational of degree {solution.degree_in_x}; see {call}generating_function()"
            )
        return words(
            f"algebraic of degree {solution.degree}; see {call}minimal_polynomial(), which has "
            f"{extent(solution.rows)}"
        )

    def _guessed(self, guess: Conjecture, call: str) -> Typeset:
        with suppress(ValueError, ImportError):
            if written := _if_short(guess.closed_form()):
                return Typeset(f"f(x) = {written.text}", f"f(x) = {written.latex}")
        if guess._rows:
            text, typeset = _equation(guess._rows)
            name = "the generating function is "
            return Typeset(name + text, words(name).latex + typeset)
        formula = guess._formula()
        return (
            formula if len(formula.text) <= _LONGEST_FORMULA else words(f"see {call}conjecture()")
        )

    def _asymptotics(self) -> Typeset | None:
        if self._av.is_finite():
            return None
        self._need_proof()
        return by_residue(self._run(self._known.formulas.leading_terms()))._typeset()
