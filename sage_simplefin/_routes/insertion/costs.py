"""The costs of the insertion encoding. A ``width`` is the bytes of all the next states of one."""

from __future__ import annotations

# The tables of the states. Row: "automaton".


def shapes(size: int) -> int:
    """This keeps the encoding out of the way where a pattern is long."""
    return 1 + size**3 // 50


def tables(slots: int, points: int, target_bits: int, layout_bits: int) -> int:
    return (
        200 + 2 * points * (40 + 4 * slots + target_bits * (slots + 8) // 2000) + layout_bits // 2
    )


def mask_operations(count: int, width: int) -> float:
    return 7 + count * (0.2 + width / 2000)


def union(members: int, width: int) -> float:
    return (6 + members) * (0.5 + width / 2000)


# A mask for each value of each byte pays once the states have had, for each of their bytes, this
# many more minimal members than half their length. One lookup costs about half a member.
SURPLUS_PER_BYTE = 500


def cutting(states: int) -> int:
    """Take that many next states out of their mask."""
    return 6 + states


def of_basis(points: int) -> int:
    """How many times over the work counts. Many patterns swell the tables, and shrink a grammar."""
    return 1 + points // 200


def outlook(found: int, expanded: int) -> float:
    """The more states wait for their turn, the further off the end is."""
    return ((found + 8) / (expanded + 8)) ** 3


# Counting the words of an automaton. Row: "recurrence".

# Up to this length, multiplying by the matrix costs less than finding the recurrence.
DIRECT_LENGTH = 150


def matrix_product(entries: int, bits: int = 0) -> int:
    return 5 + entries * (1000 + bits) // 20_000


def massey_step(entries: int, states: int, order: int) -> int:
    return 15 + (entries + 4 * states + 4 * order) // 200


# Terms of a recurrence are reported this many at a time.
TERMS_AT_ONCE = 64


def recurrence_terms(order: int, bits: int) -> int:
    return TERMS_AT_ONCE + order * (5 + bits // 200)


# The automaton of the simples. Row: "simples".

GROWING_BLOCKS = 3
# Measured on random bases: the range of the growth of the work with one slot, and the slots still
# to come after one that doubled the useful states.
_GROWTH, _SLOTS_PER_GAIN = (1.5, 5), 2


def simples_outlook(growth_of_all: float, growth_of_useful: float) -> float:
    """Each slot to come multiplies the work as the last did.

    The more useful states that one added, the more are to come.
    """
    slots_to_come = 1 + _SLOTS_PER_GAIN * (min(growth_of_useful, 2) - 1)
    return float(min(max(growth_of_all, _GROWTH[0]), _GROWTH[1]) ** slots_to_come)


# The signed sum for the simples.


# Its layers hold about this many times the bytes of those of the class.
SIGNED_LAYERS = 5


def blocks(size: int) -> int:
    """Find those of one pattern."""
    return 10 + size**2


def weighing(rows: int, columns: int) -> int:
    """Multiply some states by a weight, and add them to a table."""
    return 25 + rows * (8 + columns) // 150


def convolving(terms: int) -> int:
    return 30 + terms // 1000


# The search for one counter. Row: "one counter".

COUNTER_RULE = 30


def phase(moves: int) -> int:
    return 10 + 8 * moves


# Counting with several counters. Row: "several counters".

# The directions are compared at this many points for each slot of a long run. By then two runs
# are past their greatest stretch.
TRIAL_PER_SLOT = 9
# A size this many times the last is tried out at twice the last, for at most a fifth of the work.
FORESIGHT = 4
# Their memory grows like a power whose exponent still rises, so advice allows for more.
SLOWING_OF_COUNTERS = 0.85
# A smaller band would spend most of its time on calling NumPy.
STATES_OF_A_BAND, BANDS_PER_THREAD = 2_000, 2


# With more runs in a core, its series are too slow to count for a proof.
MOST_SOLVED_RUNS = 3


def closing_outlook(done: int, found: int) -> float:
    """Where the cores are finitely many, those that are done soon catch up with those found."""
    return (found / done) ** 2


def widest_core(long: int) -> int:
    """Where the cores of random bases were finitely many, none had as many slots."""
    return 3 * long + 5


def menu(slots: int) -> int:
    return 20 + 6 * slots


def counted_moves(cores: int, moves: int, runs: int) -> int:
    return 200 + 2 * cores + moves * (8 + runs) // 100


def band_step(moves: int, digits: int) -> int:
    return 100 + moves * (2 + digits) // 600


def threads_for_bands(work_of_one: float, most: float) -> int:
    """On small arrays, threads would mostly wait for Python's lock. Each holds a window."""
    return int(min(most, 4)) if work_of_one > 1_000 else 1


def reading(digits: int) -> int:
    return 100 + digits // 30


def tally_bytes(states: int, moves: int) -> int:
    return 12 * states + 4 * moves


def digits_bytes(of_all_bands: int, of_the_widest: int) -> int:
    """A window and its sums are several times as large as their band."""
    return of_all_bands + 12 * of_the_widest


# Counting by merged states. Row: "merged states".

# A trial that holds less than this says little about larger sizes.
TELLING_BYTES = 100_000
# The states of no class that was tried grew faster than this with each size.
WORST_GROWTH = 6
# The directions are compared from the first size on, up to this share of the whole.
FIRST_TRIAL, CHOOSING_SHARE = 6, 0.65
# While a trial holds little, its work is mostly for its tables, and may favour a direction with
# seven times the states. So they are compared again, if this many sizes are still to come.
CHOOSING_GAP = 8
# No trial is to hold more than this share of the limit, or is needed once a size would take this
# many times the limit even if the growth were only a power.
TRIAL_SHARE, HOPELESS_FACTOR = 0.02, 1e6
# A size is refused if it is expected to take this many times the limit, and is advised if it is
# expected to take this share.
DOUBT, SAFE_SHARE = 1.25, 0.8
# It must also take no more than this share of the time, since the figures for work are rough, and
# be no more than this many times the last size that was tried.
SAFE_SHARE_OF_TIME, FURTHEST_ADVICE = 0.15, 2
# A trial with less work is mostly for its tables. Past it, a size is refused if it is expected to
# take this many times the limit of time.
TELLING_WORK, DOUBT_OF_TIME = 500_000, 10
# From this many states in a layer on, circuits are quicker.
PACKED_STATES = 150


# Packed states, as the compiled table moves them on one thread. Row: "packed states".

# A thread is worth starting for this much work, and takes this many parts of that size in a step.
_WORK_OF_A_PART, PARTS_PER_THREAD = 10_000, 8
# NumPy is about that much slower.
_PORTABLE_FACTOR = 8


def wiring(bits: int, starts: int) -> int:
    return 1000 + 150 * starts + bits // 2


def circuits(wires: int) -> int:
    return 500 + wires // 10


def moving(letters: int, words: int) -> float:
    return letters * (0.012 + 0.004 * words)


def row_bytes(words: int, is_indexed: bool) -> int:
    """An index has entries of four bytes, and is from a third to two thirds full."""
    return 8 * words + 9 * is_indexed


def rows_at_once(work_of_a_row: float, is_portable: bool) -> int:
    return max(
        512, int(_WORK_OF_A_PART / work_of_a_row) // (_PORTABLE_FACTOR if is_portable else 1)
    )


def threads_for(work: float, most: float) -> int:
    return int(max(1, min(most, 4 * work / _WORK_OF_A_PART)))


def shards(states: int, threads: float, is_portable: bool) -> int:
    """Enough that threads seldom wait for one, and that none takes long to grow or to sort."""
    for_threads = min(8 * threads, states / 500)
    return int(max(1, min(256, max(for_threads, states / (20_000 if is_portable else 500_000)))))
