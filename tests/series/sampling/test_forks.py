"""Forked workers draw different members, unless they set a seed."""

import multiprocessing
import subprocess
import sys
from functools import partial
from textwrap import dedent

import pytest
from sage.combinat.permutation import Permutation
from sage.misc.prandom import getrandbits
from sage.misc.randstate import current_randstate, seed, set_random_seed
from sage.rings.integer_ring import ZZ

from sage_simplefin import Av
from sage_simplefin._face.sets.seeds import generator

pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")


def in_a_fork(function):
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    worker = context.Process(target=lambda: sender.send(repr(function())))
    worker.start()
    sender.close()
    answer = receiver.recv()
    worker.join()
    return answer


def seeded(number, draw):
    set_random_seed(number)
    return draw()


def several(members, *size):
    """So many that two lists agree by chance less than once in a billion times."""
    return lambda: [members.random_element(*size) for _ in range(20)]


def heat_map():
    av = Av(231)
    return lambda: av.heat_map(20, 3)[0].xy_data_array.tolist()


DRAWS = {
    "by rank": lambda: several(Av(231), 12),
    "by bounds": lambda: partial(Av(231).random_element, 301),
    "with a tolerance": lambda: partial(Av(231).random_element, 1100, tolerance=0.2),
    "no pattern": lambda: several(Av([]), 12),
    "a finite class": lambda: several(Av(123, 321)),
    "one size": lambda: several(Av(231).graded_component(12)),
    "simples": lambda: several(Av(321).simples(7)),
    "pin words": lambda: several(Permutation(range(1, 9)).pin_words()),
    "a subset": lambda: several(Av(231).only("even"), 6),
    "a finite subset": lambda: several(Av(123, 321).only("even")),
    "a heat map": heat_map,
}


@pytest.mark.parametrize(
    "kind",
    [pytest.param(k, marks=[pytest.mark.exhaustive] * (k == "a heat map")) for k in DRAWS],
)
def test_workers_differ_unless_they_set_a_seed(kind):
    draw = DRAWS[kind]()
    in_the_parent = repr(seeded(1, draw))
    set_random_seed(1)
    assert len({in_a_fork(draw), in_a_fork(draw), in_the_parent}) == 3
    assert in_a_fork(partial(seeded, 1, draw)) == in_the_parent == repr(draw())


def test_the_workers_of_a_worker_differ():
    draw = several(Av(231), 12)

    def worker():
        draw()
        return len({in_a_fork(draw), in_a_fork(draw), repr(draw())})

    assert in_a_fork(worker) == "3"


def test_a_worker_may_leave_the_seed_that_it_was_forked_in():
    draw = several(Av(231), 12)

    def worker():
        state.__exit__(None, None, None)
        return draw()

    with seed(1) as state:
        assert in_a_fork(worker) != in_a_fork(worker)


def test_sages_own_state_is_left_alone():
    def others():
        return ZZ.random_element(2**100), getrandbits(100)

    def worker():
        Av(231).random_element(12)
        return others()

    expected = repr(seeded(1, others))
    set_random_seed(1)
    assert in_a_fork(worker) == expected == repr(others())
    assert generator() is current_randstate().python_random()


@pytest.mark.exhaustive
def test_workers_that_are_the_first_to_import():
    script = """
        try:
            import sage.all
        except ModuleNotFoundError:
            import passagemath_combinat
        from sage.misc.randstate import set_random_seed
        from sage.parallel.decorate import parallel

        @parallel(1)
        def draw(seed):
            if seed:
                set_random_seed(seed)
            from sage_simplefin import Av
            return str(Av(231).random_element(40))

        print(*(len({member for _, member in draw([seed, seed])}) for seed in (0, 1)))
    """
    command = [sys.executable, "-c", dedent(script)]
    assert subprocess.check_output(command, text=True, timeout=300) == "2 1\n"
