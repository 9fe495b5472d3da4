"""The series of the types, and the way from the equations to the formula, are true."""

import pickle
import re
from functools import cache

import pytest
from sage.misc.latex import latex
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.rational_field import QQ
from shown_grids import members, specification_of

from sage_simplefin import Av, TooLarge
from sage_simplefin._routes.grids import board
from sage_simplefin._routes.grids.kernel import explaining, solving

slow = pytest.mark.exhaustive
compiled = pytest.mark.skipif(not board.is_compiled(), reason="nothing was compiled")
TERMS, MARK = 40, QQ(3)
SERIES = LaurentSeriesRing(QQ, "x", default_prec=TERMS)
X = SERIES.gen()
PROOFS = [
    # Linear, with a mark; and reversed, with a marked quadratic.
    "2143, 3412",
    "1342",
    # Cubic, with a square root in the kernel.
    "4231, 42513",
    # With no mark: rational, and with a square root.
    "1324, 4231",
    pytest.param("2143, 3142, 263514", marks=slow),
    # A root whose polynomial holds nested square roots.
    pytest.param("2413, 43125", marks=slow),
    # Cubic, with a marked quadratic.
    pytest.param("2143, 2413", marks=slow),
]
proof_of = cache(specification_of)


def series_of(formula, known):
    """Expand a formula as Sage or the prose prints it, given the series of its symbols."""
    code = re.sub(r"(T\d+)('?)\(1\)", lambda m: f"{'d' * len(m[2])}{m[1]}_1", str(formula))
    code = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", code.removesuffix(" + ..."))
    code = re.sub(r"\b(\d+)\b", r"QQ(\1)", code).replace("^", "**")
    names = {"QQ": QQ, "x": X, "sqrt": lambda square: SERIES(square.power_series().sqrt())}
    return SERIES(eval(code, {**names, **known}))


def root_of(polynomial, name, first, known):
    """By Newton's method, with a difference for the slope."""
    root, step = series_of(first, known), X ** (TERMS // 2)
    for _ in range(7):
        value, beside = (series_of(polynomial, {**known, name: root + h}) for h in (0, step))
        root = (root - value * step / (beside - value)).truncate(TERMS)
    assert (root - series_of(first, known)).valuation() > series_of(first, known).degree()
    return root


def is_zero(series):
    assert series.prec() > 12
    return not series.truncate(12)


def solved(specification):
    solution, known = specification.solution(), {"y": MARK}
    for name, (polynomial, first) in solution.roots.items():
        known[str(name)] = root_of(polynomial, str(name), first, known)
    return {"y": MARK, **{str(name): series_of(value, known) for name, value in solution.items()}}


@pytest.mark.parametrize("basis", PROOFS)
def test_the_series_count_the_members(basis):
    specification = proof_of(basis)
    series, is_loose = solved(specification), specification.has_reversed_rules()
    equations = specification.equations()
    variables = next(iter(equations)).parent().gens()
    assert list(specification.solution()) == [v for v in variables if str(v) not in ("x", "y")]
    assert all(is_zero(series_of(side - name, series)) for name, side in equations.items())
    assert [series["C"][n] for n in range(1, 12)] == Av(basis).counts(11)[1:]
    for its in specification.types():
        for size in range(4 + (len(its.cells) < 3)):
            found = members(its, size, is_loose)
            marks = [sum(letter in its.marked for _, letter in points) for points in found]
            assert series[its.name][size] == sum(MARK**k for k in marks)
            if f"{its.name}_1" in series:
                assert series[f"{its.name}_1"][size] == len(marks)
                assert series[f"d{its.name}_1"][size] == sum(marks)


@slow
@pytest.mark.parametrize("basis", PROOFS)
def test_substituting_them_gives_exactly_0(basis):
    solution = proof_of(basis).solution()
    for name, side in proof_of(basis).equations().items():
        error = (side - name).subs(solution).simplify_full().numerator()
        for root, (polynomial, _) in reversed(solution.roots.items()):
            error = error.maxima_methods().remainder(polynomial, root).simplify_full()
        assert error.is_trivial_zero()


def check_ending(specification):
    """Every formula there holds, and each root annuls its kernel. Return the kernels."""
    text = re.sub(r"\n {8}", " ", specification.describe(False, 600).split("Uniqueness.")[1])
    formulas = [line.strip().split(" = ") for line in text.splitlines() if line.startswith("    ")]
    series = solved(specification)
    series["f"] = series["C"] + int(not specification.has_reversed_rules())

    def with_roots(y):
        """The text defines a root after those that use it."""
        known, waiting = {"y": y}, list(zip([[""], *formulas], formulas))
        for (polynomial, *_), (name, value, *_) in waiting:
            if re.fullmatch(r"[rs]\d+", name):
                is_first_terms = value.endswith("...")
                used = re.findall(r"[rs]\d+", polynomial if is_first_terms else value)
                assert name not in known and len(waiting) < 1000
                if not set(used) <= {name, *known}:
                    waiting.append(([polynomial], [name, value]))
                elif is_first_terms:
                    known[name] = root_of(polynomial, name, value, known)
                else:
                    known[name] = series_of(value, known)
        return known

    known, kernels = {**series, **with_roots(MARK)}, []
    for left, *values in formulas:
        if left == "K":
            kernels.append(values[0])
        elif left == "Y":
            root, first = series_of(values[0], known), series_of(values[-1], known)
            assert first[0] == 1 and (root - first).valuation() > 5
            error = series_of(kernels[-1], with_roots(root))
            assert is_zero(error) if values[1:] else error.valuation() > 5
            assert series_of(kernels[-1], with_roots(first + X)).valuation() < 5
        elif not re.fullmatch(r"r\d+", left):
            assert is_zero(series_of(left, known) - series_of(values[0], known)), left
    assert formulas[-1][0] == "f" or re.search(r"\bf\^", formulas[-1][0]) or "where" in text
    return kernels


@pytest.mark.parametrize("basis", PROOFS)
def test_the_end_of_the_proof(basis):
    specification = proof_of(basis)
    assert len(check_ending(specification)) == any(its.marked for its in specification.types())


@pytest.mark.parametrize("basis", ["2143, 3412", pytest.param("1342", marks=slow)])
def test_the_determinant_has_the_same_root(basis, monkeypatch):
    monkeypatch.setattr(explaining, "_MOST_SHOWN", 0)
    texts = [specification_of(basis).describe(seconds=600)]
    monkeypatch.undo()
    texts.append(proof_of(basis).describe(seconds=600))
    assert "determinant" in texts[0] and "determinant" not in texts[1]
    assert len({re.search(r"    Y = .*", text)[0] for text in texts}) == 1


def test_the_kernel_and_the_published_formula():
    """The series is that of the OEIS entry A029759."""
    text = proof_of("2143, 3412").describe(seconds=600)
    assert "K = 1 - y + x y^2\n" in text and "Y = (1 - sqrt(1 - 4 x))/(2 x) = 1 + x + 2 x^2" in text
    assert text.endswith("f = (1 - 3 x)/((1 - 2 x) sqrt(1 - 4 x))")
    quadratic = "x y (1 - y) T3^2 - (1 - y + x y) C T3 + (1 - y + x T3(1)) C = 0"
    assert quadratic in proof_of("1342").describe(seconds=600)
    assert r"\frac{1 - \sqrt{1 - 4 x}}{2 x}" in latex(text)


@slow
@compiled
def test_a_root_of_degree_4_and_a_kernel_with_two_roots():
    specification = specification_of("1234, 32145")
    assert not specification.solution().roots and check_ending(specification)
    assert "It has 2 of them" in specification.describe(seconds=600)


def test_a_named_root_is_shown_and_stored():
    solution = proof_of("4231, 42513").solution()
    assert "\nwhere r1 is the root of " in repr(solution) and "T_{6}'(1) & =" in latex(solution)
    pickled = pickle.dumps(solution)
    assert b"simplefin" not in pickled and repr(pickle.loads(pickled).roots) == repr(solution.roots)
    text = proof_of("4231, 42513").describe(seconds=600)
    assert "Its minimal equation is\n    (x^2 - x + 1) f^3" in text


def test_without_the_algebra_the_text_says_so(monkeypatch):
    specification = specification_of("2143, 3412")
    assert "not solved here: the time ran out" in " ".join(
        specification.describe(seconds=0).split()
    )
    monkeypatch.setattr(solving, "is_proof", lambda *_: False)
    text = " ".join(specification.describe(seconds=600).split())
    assert "T9 = (y T6(1) - T6)/(1 - y)" in text and "not solved here: the kernel method" in text
    with pytest.raises(TooLarge, match=r"out of reach; equations\(\)"):
        specification.solution()
