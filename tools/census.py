"""Classify every basis of patterns of size 4, up to symmetry, by the public interface alone.

Finished work is kept in a folder, so a run that was stopped goes on where it was. Any change to the
package or to this script begins anew.
"""

import argparse
import hashlib
import json
import multiprocessing
import signal
import textwrap
from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import permutations
from math import prod
from pathlib import Path

import numpy as np
from tqdm import tqdm

import sage_simplefin
from sage_simplefin import Av, TooLarge, limits, wilf_classes

# A basis is a mask, with one bit for each of these.
PATTERNS = ["".join(letters) for letters in permutations("1234")]
PROPERTIES = ("finite", "polynomial", "insertion-encodable", "finitely many simples")
FINITE, POLYNOMIAL, ENCODABLE, FEW_SIMPLES = (1 << bit for bit in range(4))
WIDTH = 92


def basis_of(mask):
    return [pattern for bit, pattern in enumerate(PATTERNS) if mask >> bit & 1]


def symmetries():
    """Return, for each of the eight, the bit that the bit of each pattern goes to."""
    images = [Av(pattern) for pattern in PATTERNS]
    bits = {av: bit for bit, av in enumerate(images)}
    found = []
    for step in ("reverse", "inverse") * 4:
        images = [getattr(av, step)() for av in images]
        found.append([bits[av] for av in images])
    return found


def least_images():
    """Return the least symmetric image of each mask."""
    least = np.arange(1 << len(PATTERNS), dtype=np.int32)
    for targets in symmetries():
        images = np.zeros(1, np.int32)
        for target in targets:
            images = np.concatenate([images, images | 1 << target])
        np.minimum(least, images, out=least)
    return least


def classify(masks):
    flags = []
    for mask in masks:
        av = Av(basis_of(mask))
        flags.append(
            FINITE * av.is_finite()
            + POLYNOMIAL * av.is_polynomial()
            + ENCODABLE * av.is_insertion_encodable()
            + FEW_SIMPLES * av.has_finitely_many_simples()
        )
    return flags


def group_by_counts(masks):
    groups = wilf_classes([Av(basis_of(mask)).canonical_symmetry() for mask in masks])
    return [
        {
            "classes": sorted(map(str, group)),
            "is_proved": group.is_proved,
            "size": group.size and int(group.size),
        }
        for group in groups
    ]


def by_powers(polynomial):
    """Write a polynomial by powers of y, each with its coefficient in factors."""
    y, terms = polynomial.parent().gen(1), []
    for power in reversed(range(polynomial.degree(y) + 1)):
        if coefficient := polynomial.coefficient({y: power}):
            factors = [] if coefficient.is_constant() else coefficient.factor()
            unit = coefficient.lc() / prod(base.lc() ** times for base, times in factors)
            parts = [str(abs(unit))]
            for base, times in [*factors, *[(y, power)] * bool(power)]:
                text = str(base) if base.is_monomial() else f"({base})"
                parts.append(text if times == 1 else f"{text}^{times}")
            terms += ["-" if unit < 0 else "+", "*".join(parts).removeprefix("1*")]
    return " ".join(terms).removeprefix("+ ") + " = 0"


def find_formulas(seconds, masks):
    records = []
    for mask in masks:
        av = Av(basis_of(mask))
        # Then it does not depend on the clock which classes are proved.
        with suppress(TooLarge):
            av.minimal_polynomial()
        found = av.conjecture(seconds)
        status = "proved" if found.is_proved else "conjectured" if found else "open"
        formula = found.recurrence if found.polynomial is None else by_powers(found.polynomial)
        records.append(
            {
                "basis": basis_of(mask),
                "status": status,
                "formula": None if formula is None else str(formula),
                "spare_terms": found.spare_terms and int(found.spare_terms),
            }
        )
    return records


def fingerprint():
    """Name the code that gives the results. Between releases the version alone would not."""
    package = Path(sage_simplefin.__file__).parent
    kinds = (".py", ".pyx", ".h", ".hpp", ".so")
    paths = [Path(__file__), *sorted(path for path in package.rglob("*") if path.suffix in kinds)]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
    return f"{sage_simplefin.__version__}-{digest[:12]}"


def _run_chunk(job):
    work, masks, path = job
    # Whole or not at all.
    path.with_suffix(".part").write_text(json.dumps(work(masks)))
    path.with_suffix(".part").replace(path)
    return len(masks)


def in_chunks(work, masks, size, folder, jobs):
    """Return the results of ``work`` on all the masks, from the folder where they are there."""
    folder.mkdir(parents=True, exist_ok=True)
    chunks = [masks[start : start + size] for start in range(0, len(masks), size)]
    paths = [folder / f"{chunk[0]}-{chunk[-1]}-{len(chunk)}.json" for chunk in chunks]
    todo = [(work, chunk, path) for chunk, path in zip(chunks, paths) if not path.exists()]
    done = len(masks) - sum(len(chunk) for _, chunk, _ in todo)
    with (
        multiprocessing.get_context("fork").Pool(jobs, _start_worker) as pool,
        tqdm(desc=folder.name, total=len(masks), initial=done, unit=" bases") as bar,
    ):
        for count in pool.imap_unordered(_run_chunk, todo):
            bar.update(count)
    return [result for path in paths for result in json.loads(path.read_text())]


def _start_worker():
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def report_classification(masks, flags, least):
    rows = {}
    for (size, flag), count in Counter(zip(map(int.bit_count, masks), flags)).items():
        neither = not flag & (ENCODABLE | FEW_SIMPLES)
        row = count * np.array([1, *(flag >> bit & 1 for bit in range(4)), neither])
        for key in (size, "all"):
            rows[key] = rows.get(key, 0) + row
    print(" | ".join(["patterns", "bases", *PROPERTIES, "neither of the last two"]))
    for key in [*sorted(rows.keys() - {"all"}), "all"]:
        print(" | ".join([str(key), *(f"{count:,}" for count in rows[key])]))

    few = np.zeros(len(least), bool)
    few[masks] = np.array(flags) & FEW_SIMPLES > 0
    minimal = np.flatnonzero(few)
    for bit in range(len(PATTERNS)):
        minimal = minimal[(minimal >> bit & 1 == 0) | ~few[least[minimal & ~(1 << bit)]]]
    bases = sorted(
        (Av(basis_of(mask)).canonical_symmetry() for mask in minimal),
        key=lambda av: (len(av.basis()), av.basis()),
    )
    print(f"\n{len(bases)} minimal bases with finitely many simples:")
    print(*bases, sep="\n")


def name_of(record):
    return Av(record["basis"]).canonical_symmetry()


def report_formulas(masks, records):
    """The bases without a record have finitely many simples or a regular encoding."""
    bases = Counter(map(int.bit_count, masks))
    found = Counter((len(record["basis"]), record["status"]) for record in records)
    print("patterns | bases | proved | conjectured | open")
    rows = {}
    for size in bases:
        others = found[size, "conjectured"], found[size, "open"]
        row = np.array([bases[size], bases[size] - sum(others), *others])
        for key in (size if any(others) else "others", "all"):
            rows[key] = rows.get(key, 0) + row
    for key in [*sorted(rows.keys() - {"others", "all"}), "others", "all"]:
        print(" | ".join([str(key), *(f"{count:,}" for count in rows.get(key, ()))]))
    print("open:", *sorted((name_of(r) for r in records if r["status"] == "open"), key=str))
    pairs = {str(name_of(r)): r for r in records if len(r["basis"]) == 2}
    for name, record in sorted(pairs.items()):
        spare = f", {record['spare_terms']} terms to spare" if record["spare_terms"] else ""
        print(f"{name}: {record['status']}{spare}")
        for line in textwrap.wrap(record["formula"] or "", WIDTH):
            print(f"    {line}")


def report_wilf_classes(groups_by_size):
    print("patterns | classes | Wilf classes | shared | proved")
    for size, groups in groups_by_size.items():
        shared = [group for group in groups if len(group["classes"]) > 1]
        classes = sum(len(group["classes"]) for group in groups)
        numbers = size, classes, len(groups), len(shared), sum(g["is_proved"] for g in shared)
        print(" | ".join(f"{number:,}" for number in numbers))
    print("Wilf classes that are not proved here:")
    for groups in groups_by_size.values():
        for group in groups:
            if not group["is_proved"]:
                print(f"to size {group['size']}:", *group["classes"])


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("part", nargs="?", choices=["classify", "count", "formulas"], help="by default, all")
    add("--folder", type=Path, default=Path("census-results"), help="where the results are kept")
    add("--jobs", type=int, default=multiprocessing.cpu_count(), help="the number of processes")
    add("--most", type=int, metavar="N", help="only bases of up to N patterns (24, or 5 to count)")
    add("--seconds", type=float, default=24, help="the time for each conjecture")
    options = parser.parse_args(arguments)
    options.folder /= fingerprint()
    limits.threads = 1
    least = least_images()
    masks = np.flatnonzero(least == np.arange(len(least), dtype=np.int32)).tolist()
    if options.part != "count":
        chosen = [mask for mask in masks if mask.bit_count() <= (options.most or len(PATTERNS))]
        flags = in_chunks(classify, chosen, 20_000, options.folder / "classify", options.jobs)
    if options.part in (None, "classify"):
        report_classification(chosen, flags, least)
    if options.part in (None, "formulas"):
        doubtful = [
            mask
            for mask, flag in zip(chosen, flags)
            if mask.bit_count() == 2 or not flag & (ENCODABLE | FEW_SIMPLES)
        ]
        folder = options.folder / f"formulas in {options.seconds:g} s"
        work = partial(find_formulas, options.seconds)
        report_formulas(chosen, in_chunks(work, doubtful, 2, folder, options.jobs))
    if options.part in (None, "count"):
        found, folder = {}, options.folder / "wilf"
        for size in range(1, 1 + (options.most or 5)):
            chosen = [mask for mask in masks if mask.bit_count() == size]
            found[size] = in_chunks(group_by_counts, chosen, len(chosen), folder, 1)
        report_wilf_classes(found)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        raise SystemExit("stopped; run it again to go on") from None
