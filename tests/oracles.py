"""Brute force from the definitions, on one-based tuples. Nothing here imports the package."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, permutations, product

PHI = {
    "1R": "RUR", "2R": "LUR", "3R": "LDR", "4R": "RDR",
    "1L": "RUL", "2L": "LUL", "3L": "LDL", "4L": "RDL",
    "1U": "URU", "2U": "ULU", "3U": "DLU", "4U": "DRU",
    "1D": "URD", "2D": "ULD", "3D": "DLD", "4D": "DRD",
}  # fmt: skip
PHI_OF_NUMERAL = {"1": ("UR", "RU"), "2": ("UL", "LU"), "3": ("DL", "LD"), "4": ("RD", "DR")}


def perm(digits):
    return tuple(map(int, digits))


def all_perms(size):
    return permutations(range(1, size + 1))


def standardize(values):
    ranks = {value: rank for rank, value in enumerate(sorted(values), 1)}
    return tuple(ranks[value] for value in values)


def symmetries(p):
    inverse = tuple(p.index(value) + 1 for value in range(1, len(p) + 1))
    images = []
    for q in (tuple(p), inverse):
        for r in (q, q[::-1]):
            images += [r, tuple(len(r) + 1 - value for value in r)]
    return images


def symmetric_bases(basis):
    return list(zip(*map(symmetries, basis)))


def contains(text, pattern):
    def extend(chosen, start):
        index = len(chosen)
        if index == len(pattern):
            return True
        return any(
            extend([*chosen, text[x]], x + 1)
            for x in range(start, len(text) - len(pattern) + index + 1)
            if all((c < text[x]) == (p < pattern[index]) for c, p in zip(chosen, pattern))
        )

    return extend([], 0)


def avoids(text, basis):
    return not any(contains(text, pattern) for pattern in basis)


def members(basis, size):
    level = [()] if avoids((), basis) else []
    for n in range(1, size + 1):
        grown = ((*p[:i], n, *p[i:]) for p in level for i in range(n))
        level = [p for p in grown if avoids(p, basis)]
    return sorted(level)


def is_simple(p):
    n = len(p)
    return n >= 4 and not any(
        max(p[i:j]) - min(p[i:j]) == j - i - 1
        for i, j in combinations(range(n + 1), 2)
        if 1 < j - i < n
    )


def inflate(skeleton, children):
    return standardize([(s, v) for s, child in zip(skeleton, children) for v in child])


def decode(word):
    """Place the pins one by one with exact coordinates."""
    points = [(Fraction(0), Fraction(0))]
    for letter in word:
        xs, ys = zip(*points)
        x = max(xs) + 1 if letter in "14R" else min(xs) - 1
        y = max(ys) + 1 if letter in "12U" else min(ys) - 1
        if letter in "UD":
            x = (xs[-1] + (max(xs[:-1]) if xs[-1] == max(xs) else min(xs[:-1]))) / 2
        if letter in "LR":
            y = (ys[-1] + (max(ys[:-1]) if ys[-1] == max(ys) else min(ys[:-1]))) / 2
        points.append((x, y))
    return standardize([y for _, y in sorted(points[1:])])


def _letter(earlier, point):
    """Return the letter of a pin after the pins ``earlier``, or None if it is no pin."""
    xs, ys = zip(*earlier)
    x, y = point
    side_x = "R" if x > max(xs) else "L" if x < min(xs) else ""
    side_y = "U" if y > max(ys) else "D" if y < min(ys) else ""
    if side_x and side_y:
        return {"UR": "1", "UL": "2", "DL": "3", "DR": "4"}[side_y + side_x]
    if not side_x and not side_y:
        return None
    line, others = (x, xs) if side_y else (y, ys)
    separates = all((other < line) != (others[-1] < line) for other in others[:-1])
    return side_x + side_y if separates else None


def pin_representations(p):
    points = list(enumerate(p, 1))
    found = []

    def extend(order):
        if len(order) == len(p):
            found.append(tuple(order))
            return
        xs, ys = zip(*order)
        rest = [point for point in points if point not in order]
        if any(min(xs) < x < max(xs) and min(ys) < y < max(ys) for x, y in rest):
            return
        for point in rest:
            if _letter(order, point):
                extend([*order, point])

    for point in points:
        extend([point])
    return found


def pin_words(p):
    """Encode every representation from every origin next to its first pin."""
    words = set()
    for order in pin_representations(p):
        near_x, near_y = ({c + d for c in cs for d in (-0.25, 0.25)} for cs in zip(*order[:2]))
        for origin in product(near_x, near_y):
            pins = [origin, *order]
            letters = []
            for i in range(1, len(pins)):
                letters.append(_letter(pins[:i], pins[i]))
                if not letters[-1]:
                    break
            else:
                words.add("".join(letters))
    return words


def factors(word):
    starts = [i for i, letter in enumerate(word) if letter.isdigit()]
    return [word[i:j] for i, j in zip(starts, [*starts[1:], len(word)])]


def phi(strict):
    return PHI_OF_NUMERAL[strict] if len(strict) == 1 else (PHI[strict[:2]] + strict[2:],)


def in_language(word, pin_word):
    """Tell whether a word over U, D, L, R is in L(u)."""
    position = 0
    for factor in factors(pin_word):
        ends = [word.find(w, position) + len(w) for w in phi(factor) if w in word[position:]]
        if not ends:
            return False
        position = min(ends)
    return True


def next_directions(word):
    return {"U": "LR", "D": "LR", "L": "UD", "R": "UD"}.get(word[-1:], "UDLR")


@lru_cache(maxsize=16)
def strict_words(length):
    if length == 1:
        return list("1234")
    return [w + letter for w in strict_words(length - 1) for letter in next_directions(w)]


def has_pin_sequence(basis, length):
    """Search for a proper pin sequence of this length that avoids the basis."""

    def extend(word):
        if not avoids(decode(word), basis):
            return False
        return len(word) == length or any(extend(word + d) for d in next_directions(word))

    return any(extend(numeral) for numeral in "1234")


def random_pin_word(rng, length, numeral_rate):
    word = rng.choice("1234")
    while len(word) < length:
        word += rng.choice("1234" if rng.random() < numeral_rate else next_directions(word))
    return word


def random_perm(rng, size):
    return tuple(rng.sample(range(1, size + 1), size))


def letters(points):
    """Return the pin word of a pin sequence whose first point is the origin."""
    return "".join(_letter(points[:i], points[i]) for i in range(1, len(points)))


def insertion_encoding(p):
    """Compare the runs of missing positions before and after each value is placed."""
    word = []
    for value in range(1, len(p) + 1):
        at = p.index(value)
        runs = sum(p[i] >= value and (i == 0 or p[i - 1] < value) for i in range(at + 1))
        left, right = (0 <= i < len(p) and p[i] > value for i in (at - 1, at + 1))
        word.append({(1, 1): "m", (0, 1): "l", (1, 0): "r", (0, 0): "f"}[left, right] + str(runs))
    return word


def _inverse(p):
    return tuple(p.index(value) + 1 for value in range(1, len(p) + 1))


def _descent_set(p):
    return [i for i in range(1, len(p)) if p[i - 1] > p[i]]


def _records(p, pick):
    return sum(value == pick(p[: i + 1]) for i, value in enumerate(p))


STATISTICS = {
    "descents": lambda p: len(_descent_set(p)),
    "ascents": lambda p: len(_descent_set(p[::-1])),
    "inverse_descents": lambda p: len(_descent_set(_inverse(p))),
    "peaks": lambda p: sum(a < b > c for a, b, c in zip(p, p[1:], p[2:])),
    "valleys": lambda p: sum(a > b < c for a, b, c in zip(p, p[1:], p[2:])),
    "left_to_right_maxima": lambda p: _records(p, max),
    "left_to_right_minima": lambda p: _records(p, min),
    "right_to_left_maxima": lambda p: _records(p[::-1], max),
    "right_to_left_minima": lambda p: _records(p[::-1], min),
    "sum_components": lambda p: sum(max(p[:k]) == k for k in range(1, len(p) + 1)),
    "skew_components": lambda p: sum(max(p[-k:]) == k for k in range(1, len(p) + 1)),
    "first_entry": lambda p: sum(p[:1]),
    "last_entry": lambda p: sum(p[-1:]),
    "inversions": lambda p: sum(a > b for a, b in combinations(p, 2)),
    "major_index": lambda p: sum(_descent_set(p)),
    "fixed_points": lambda p: sum(value == i for i, value in enumerate(p, 1)),
    "excedances": lambda p: sum(value > i for i, value in enumerate(p, 1)),
}
SUBSETS = {
    "up_down": lambda p: _descent_set(p) == list(range(2, len(p), 2)),
    "down_up": lambda p: _descent_set(p) == list(range(1, len(p), 2)),
    "sum_indecomposable": lambda p: STATISTICS["sum_components"](p) == 1,
    "skew_indecomposable": lambda p: STATISTICS["skew_components"](p) == 1,
    "even": lambda p: STATISTICS["inversions"](p) % 2 == 0,
    "involutions": lambda p: tuple(p) == _inverse(p),
    "derangements": lambda p: not STATISTICS["fixed_points"](p),
    "simple": is_simple,
}


def only(perms, subsets):
    return [p for p in perms if all(SUBSETS[name](p) for name in subsets)]


def distribution(perms, statistics):
    return dict(Counter(tuple(STATISTICS[name](p) for name in statistics) for p in perms))


def gridded_members(cells, forbidden, size):
    """Return the members of a grid, each a permutation and the letters of its points' cells."""
    found = []
    for p in all_perms(size):
        for letters in product(cells, repeat=size):
            places = [cells[letter] for letter in letters]
            columns = [column for column, _ in places]
            rows = [row for _, (_, row) in sorted(zip(p, places))]
            if set(letters) != set(cells) or columns != sorted(columns) or rows != sorted(rows):
                continue
            if not any(
                "".join(letters[i] for i in chosen) == its
                and standardize([p[i] for i in chosen]) == q
                for q, its in forbidden
                for chosen in combinations(range(size), len(q))
            ):
                found.append((p, "".join(letters)))
    return found
