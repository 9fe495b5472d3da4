"""Every public function, method and option once, on inputs that nothing was tuned to.

A call is text, which is evaluated among the names of ``inputs``. Methods are found by ``dir``, so a
new one is timed unasked, or fails until ``ARGUMENTS`` has a line for it. To time only some calls,
run this file with a regular expression.
"""

# ruff: noqa: C408
import contextlib
import inspect
import io
import os
import random
import re
import resource
import shlex
import sys
import tempfile
from pathlib import Path

import workloads
from measuring import duration, table
from sage.combinat.permutation import Permutation, Permutations
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads

import sage_simplefin
from sage_simplefin import Av, patterns, permutation_classes
from sage_simplefin._cli import main as command_line
from sage_simplefin._face.attach import AVOIDING_METHODS, PERMUTATION_METHODS

SEED, CAP, SHOWN = 2718, 8, 25

# Each has all its methods called. C has finitely many simples, and W has no known formula.
OBJECTS = """
C; C.only("up_down"); C.by("peaks"); C.graded_component(n); C.simples(); W.simples(few)
C.specification(); C.equations(); C.asymptotics(); C.recurrence(); C.summary(1)
C.only("up_down").asymptotics(); C.by("peaks").mean_asymptotics()
C.has_finitely_many_simples(certificate=True)[1]; W.has_finitely_many_simples(certificate=True)[1]
C.has_finitely_many_wedge_simples(certificate=True)[1]; C.proper_pin_automaton()
G.grid_specification(); G.grid_specification().types()[-1]; guess; guess.asymptotics()
Av(1234, 1342).equations(); W.growth_estimate(1); guess_basis(is_member, 6)
wilf_classes([C, C.inverse()])[0]; Av(rising).is_wilf_equivalent(Av(hooked), True)[1]
mesh; word; pin; pin.pin_words(); p.decomposition_tree(); Permutations(avoiding=C.basis())
"""
ARGUMENTS = {
    "b_file counts graded_component random_element heat_map simple_counts simple plot": "n",
    "distribution mean table total variance": "n // 4",
    "conjecture counts_within growth_estimate summary": "1",
    "avoiding containing": "mesh",
    "number_of_occurrences_in occurrences_in occurs_in": "p",
    "iterator_range unrank_range": "n, 2 * n",
    "by": "'descents'",
    "only": "'even'",
    "inflation": "[[2, 1]] * len(it)",
    "is_wilf_equivalent": "W.by('peaks') if hasattr(it, 'mean') else W",
    "next rank": "it.unrank(min(n, 3))",
    "precedes": "it",
    "quadrant": "n - 1",
    "unrank": "min(n, it.cardinality() - 1)",
}
# What a method does depends on more than its object.
CALLS = """
Av(many); Av(str(many)); Av(many).basis(); Av(many).has_finitely_many_simples(); Av(many).counts(9)
Av([p]).has_finitely_many_simples(); Av([p]).counts(n); Av([p]).is_wilf_equivalent(Av([pin]))
C & W; C | W; C <= W; C == W; p in C; C.random_element(n) in C
C.random_element(n * n, tolerance=0.1)
W.counts(few); W.counts(n); W.counts_within(1); W.simple_counts(few); W.simple_counts(n)
W.random_element(few); W.random_element(n); W.graded_component(few)[10]; W.minimal_polynomial()
W.conjecture(1); W.growth_estimate(1); W.summary(1)
W.is_wilf_equivalent(W.reverse() & Av([p]), seconds=1)
W.sum_closure(); W.substitution_closure(); W.infinite_families(); W.proper_pin_automaton()
W.only("involutions").counts(few); W.only("derangements").counts(few); W.only("even").counts(n)
W.only("simple").counts_within(1); W.only("even").conjecture(1)
W.only("up_down").random_element(few)
W.avoiding(mesh).counts(few); W.containing(mesh, 2).counts(few)
Av([]).containing(mesh, 2).counts(few)
W.by("descents").distribution(few); W.by("inversions").mean(few); W.by(mesh).total(few)
C.by("inversions").mean(n); C.by("fixed_points").distribution(few); C.by(len).distribution(few)
C.avoiding(mesh).counts(n); C.only("involutions").counts(n); C.only("simple").counts(n)
G.counts(n); G.random_element(n); G.by("descents").mean(few); G.only("simple").counts(few)
Av(falling).counts(n); Av(falling).random_element(n); Av(hooked).random_element(n)
p.is_pin_permutation(); p.pin_automaton(); p.insertion_encoding()
plot_automaton(pin.pin_automaton())
guess_basis(is_member, few // 2 + 2); guess_basis([[1, -1], [0, 1]], few // 2 + 2)
PinWord(str(word)); PinWord.phi_inverse('RU' * n)
wilf_classes([many[i : i + 3] for i in range(few * 2)])
patterns.Mesh(p, [(0, 0)]); patterns.Vincular("2-41-3")
repr(limits); patterns.Consecutive(p); patterns.Bivincular(p, [1], [2]); patterns.Barred(p, 1)
permutation_classes.Closure([many[0]]); permutation_classes.Juxtaposition(C, Av(21))
permutation_classes.PartiallyOrdered(few // 2, [(1, 3), (4, 2)])
"""
# The names in braces are those of ``inputs``.
OPTIONS = """
--version; --help; --checker; {c} --json --summary --timeout 2; {c} --simples --simple-counts
{c} --counts {n}; {c} --b-file {n}; {w} --counts-within 1; {g} --grid-specification
{c} --minimal-polynomial --growth-rate; {w} --growth-estimate --conjecture --timeout 2
{g} --conjecture --given-counts {given}; {c} --by descents --counts {few}
{c} --only even --counts {n}
{w} --by 2-13 --total --counts {few}; {w} --by inversions --up-to 5 --counts {few}
{w} --avoiding 3-1-42 --containing 231:1 --counts {few}; {c} --algorithm product --max-states 100000
{c} --algorithm brv; {w} --limit megabytes=100 --counts {n}; --pop 5 1>4,3>2 --counts {few}
--file {file} --column basis --jobs 2; --file {file} --one-basis
"""


def items(text):
    return [item.strip() for item in re.split("[;\n]", text) if item.strip()]


def inputs(large, folder):
    rng = random.Random(SEED + large)
    n, few, k = (400, 14, 6) if large else (12, 8, 5)

    def shuffled(size):
        return rng.sample(range(1, size + 1), size)

    def drawn(sizes, is_wanted):
        while not is_wanted(av := Av(basis := [shuffled(size) for size in sizes])):
            pass
        return ",".join("".join(map(str, pattern)) for pattern in basis), av.basis()

    def is_wild(av):
        return not av.has_finitely_many_simples() and not av.is_insertion_encodable()

    def is_tame(av):
        return av.has_finitely_many_simples() and not av.is_insertion_encodable()

    c, _ = drawn((4, 4, k, k), lambda av: is_tame(av) and len(av.basis()) == 4 and av.simples(5))
    w, _ = drawn((k - 1, k, k), is_wild)
    g, _ = drawn((3, k + 1), lambda av: is_wild(av) and len(av.basis()) == 2)
    many = [shuffled(rng.randint(5, 9)) for _ in range(2 * n + 20)]
    word = "1R"
    while len(word) < n:
        word += rng.choice("UD" if word[-1] in "LR" else "LR")
    word = sage_simplefin.PinWord(word)
    file, given = folder / "bases.csv", folder / "counts.txt"
    file.write_text("basis\n" + "".join(f'"{many[i : i + 4]}"\n' for i in range(n)))
    given.write_text(Av(g).b_file(60))
    names = {name: getattr(sage_simplefin, name) for name in sage_simplefin.__all__}
    names |= dict(Permutations=Permutations, latex=latex, loads=loads, dumps=dumps, run=run)
    names |= dict(n=n, few=few, c=c, w=w, g=g, C=Av(c), W=Av(w), G=Av(g), file=file, given=given)
    names |= dict(many=many, word=word, pin=word.to_permutation(), p=Permutation(shuffled(n)))
    names |= dict(rising=[[*range(1, k + 1)]], falling=[[*range(k, 0, -1)]])
    names |= dict(hooked=[[1, *range(k, 1, -1)]], guess=Av(g).conjecture(1, counts=given))
    boxes = [(column, row) for column in range(k - 1) for row in range(k - 1)]
    names["mesh"] = patterns.Mesh(shuffled(k - 2), rng.sample(boxes, k - 2))
    names["is_member"] = Av(w).__contains__
    return names


def run(line):
    with contextlib.suppress(SystemExit):
        return command_line.main(shlex.split(line))


def calls_on(it):
    """Yield a call of each method that the package gives to an object."""
    arguments = {name: text for names, text in ARGUMENTS.items() for name in names.split()}
    attached = [method.__name__ for method in PERMUTATION_METHODS + AVOIDING_METHODS]
    for name in dir(it):
        method = inspect.getattr_static(type(it), name, None)
        is_ours = name in attached or "sage_simplefin" in str(getattr(method, "__module__", ""))
        if name[0] != "_" and is_ours and inspect.isfunction(method):
            parameters = list(inspect.signature(method).parameters.values())[1:2]
            takes = any(each.name not in ("options", "types") for each in parameters)
            yield f"it.{name}({arguments.get(name, '') if takes else ''})"
    yield from ("repr(it)", "latex(it)", "loads(dumps(it))")


def forked(work):
    """Return what ``work`` returns in a copy of this process, as text, and what that used."""
    reader, writer = os.pipe()
    if not (pid := os.fork()):
        try:
            os.write(writer, str(work()).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        return pipe.read(), os.wait4(pid, 0)[2]


def timed(label, call, names):
    """Return a line with the seconds of CPU, the children's included, and the outcome."""

    def work():
        resource.setrlimit(resource.RLIMIT_CPU, (CAP, CAP))
        sys.stdout = sys.stderr = io.StringIO()
        try:
            if inspect.isgenerator(value := eval(call, names)):
                next(value, None)
        except Exception as error:
            return f"{type(error).__name__}: {error}".splitlines()[0][:70]
        return "answers"

    outcome, used = forked(work)
    seconds, megabytes = used.ru_utime + used.ru_stime, used.ru_maxrss // 1000
    line = f"{seconds:.3f} | {label} | {megabytes} MB | {outcome or 'stopped'}\n"
    print(line, end="", file=sys.stderr, flush=True)
    return line


def lines_of(large, folder, wanted):
    names, size = inputs(large, folder), "large" if large else "small"
    print(size, *(f"{x} = {names[x]}" for x in ("C", "W", "G", "mesh")), file=sys.stderr)

    def each(calls, it="it"):
        labels = {
            call: f"{re.sub(r'(?<![a-z_])it(?![a-z_])', it, call)} | {size}" for call in calls
        }
        return "".join(timed(labels[c], c, names) for c in calls if re.search(wanted, labels[c]))

    def methods(text):
        names["it"] = eval(text, names)
        return each(list(calls_on(names["it"])), text) + "\n"

    catalog = [(name, getattr(permutation_classes, name)) for name in permutation_classes.__all__]
    named = [
        f"permutation_classes.{x}()" for x, f in catalog if not inspect.signature(f).parameters
    ]
    options = [f"run({line.format(**names)!r})" for line in items(OPTIONS)]
    lines = each(items(CALLS) + options + named)
    for text in items(OBJECTS):
        # The object is made once, and each of its methods gets a copy.
        found, _ = forked(lambda text=text: methods(text))
        assert found, f"{text} could not be made"
        lines += found
    return filter(None, lines.splitlines())


def unreached():
    """Return the options and the functions that no line above has."""
    used = OBJECTS + CALLS + OPTIONS
    options = re.findall(r"--[a-z-]+", command_line._parser().format_usage())
    catalogs = [getattr(c, name) for c in (patterns, permutation_classes) for name in c.__all__]
    functions = [getattr(sage_simplefin, name) for name in sage_simplefin.__all__] + catalogs
    functions = [f for f in functions if inspect.isfunction(f) and inspect.signature(f).parameters]
    return [name for name in options + [f.__name__ for f in functions] if name not in used]


def every_method(_, wanted=""):
    assert not unreached(), unreached()
    workloads.load_algebra()
    with tempfile.TemporaryDirectory() as folder:
        lines = [line for large in (0, 1) for line in lines_of(large, Path(folder), wanted)]
    rows = sorted((line.split(" | ", 1) for line in lines), key=lambda row: -float(row[0]))
    title = f"The slowest of {len(rows):,} calls, each stopped after {CAP} s of CPU"
    rows = [(rest, duration(float(seconds))) for seconds, rest in rows[:SHOWN]]
    table(title, "call | input | peak memory | outcome | CPU", rows)


if __name__ == "__main__":
    every_method(None, *sys.argv[1:])
