import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from textwrap import dedent
from threading import Barrier, Event, Lock, Thread, active_count, get_ident

import pytest
from cysignals.pysignals import getossignal, setossignal
from cysignals.signals import AlarmInterrupt, init_cysignals

from sage_simplefin import Av
from sage_simplefin._support.work.guests import as_guest, make_way
from sage_simplefin._support.work.progress import watched
from sage_simplefin._support.work.reports import report
from sage_simplefin._support.work.threads import side_by_side, usable_cores


@pytest.mark.parametrize("basis", ["2413, 3142", "231, 312, 321", "1234, 2143, 2413"])
@pytest.mark.exhaustive
def test_everything_works_outside_the_main_thread(basis):
    def ask():
        av = Av(basis)
        av.random_element(1100, tolerance=0.1), av.counts(400)
        return repr(av.summary(100)), av.recurrence(), float(av.growth_rate())

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(ask).result() == ask()


def test_threads_share_a_class():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    av = Av("1324, 4321")
    questions = [lambda: len(av.simples().list()), lambda: av.counts(14)[14], av.growth_rate] * 2
    try:
        with ThreadPoolExecutor(6) as pool:
            assert list(pool.map(lambda ask: ask(), questions)) == [542, 1208988, 1] * 2
    finally:
        sys.setswitchinterval(interval)
    assert av.simples().cardinality() == 542


def ask_all_at_once():
    sys.setswitchinterval(1e-6)
    questions = [
        lambda av: av.growth_rate(60).endpoints(),
        lambda av: av.random_element(1100, tolerance=0.2) in av,
        lambda av: av.minimal_polynomial(),
        lambda av: repr(av.asymptotics()),
        lambda av: repr(av.recurrence()),
        lambda av: av.closed_form(),
        lambda av: av.counts(200),
        lambda av: repr(av.summary(100)),
    ]
    bases, start = ["2413, 3142", "123, 3142"] * 2, Barrier(4)

    def ask(question, av):
        start.wait()
        return question(av)

    classes = list(map(Av, bases))
    with ThreadPoolExecutor(4) as pool:
        answers = [list(pool.map(ask, [question] * 4, classes)) for question in questions]
    alone = [[question(Av(basis)) for basis in bases] for question in questions]
    assert repr(answers) == repr(alone)


@pytest.mark.exhaustive
def test_threads_meet_sages_arithmetic_for_the_first_time():
    """Only a new process has not yet worked out how Sage's rings combine."""
    done = subprocess.run([sys.executable, __file__], text=True, capture_output=True)
    assert done.returncode == 0, done.stderr


if __name__ == "__main__":
    ask_all_at_once()


def test_the_threads_that_there_are(monkeypatch):
    start, allowed = Thread.start, [1]

    def refusing(thread):
        if not allowed:
            raise RuntimeError("can't start new thread")
        allowed.pop()
        start(thread)

    monkeypatch.setattr(Thread, "start", refusing)
    for _ in range(2):
        assert side_by_side(abs, range(0, -50, -1), 16) == list(range(50))
    allowed.append(1)
    with pytest.raises(ZeroDivisionError):
        side_by_side(lambda n: 1 / n, range(-50, 50), 2)


def test_no_thread_outlives_its_parts():
    caller, before, begun, done = get_ident(), active_count(), Event(), []

    def part(number):
        if get_ident() == caller:
            begun.wait()
            raise KeyboardInterrupt
        begun.set()
        time.sleep(0.05)
        done.append(number)

    with pytest.raises(KeyboardInterrupt):
        side_by_side(part, range(1000), 2)
    assert 0 < len(done) < 999 and active_count() == before


def test_the_error_of_another_thread_is_raised():
    caller, failed = get_ident(), Event()

    def part(number):
        if get_ident() != caller:
            failed.set()
            raise RuntimeError("in the other thread")
        failed.wait()

    with pytest.raises(RuntimeError, match="in the other thread"):
        side_by_side(part, range(4), 2)


def test_the_cores_are_those_that_the_process_may_use():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(allowed)])
    try:
        assert usable_cores() == 1
    finally:
        os.sched_setaffinity(0, allowed)


def output_of(script):
    start = "import os, signal, threading, time; from sage_simplefin import Av, limits\n"
    done = subprocess.run(
        [sys.executable, "-c", start + dedent(script)], text=True, capture_output=True, timeout=300
    )
    assert done.returncode == 0 and not done.stderr, done.stderr
    return done.stdout.strip()


@pytest.mark.exhaustive
def test_a_thread_that_outlives_the_script():
    script = """
        limits.threads = 2
        threading.Thread(target=lambda: print(Av(1324).counts(24)[-1])).start()
    """
    assert output_of(script) == str(Av(1324).counts(24)[-1])


@pytest.mark.exhaustive
def test_the_import_leaves_signals_alone():
    script = """
        import signal
        import cysignals.signals
        from cysignals.pysignals import getossignal
        try:
            import sage.all
        except ModuleNotFoundError:
            import passagemath_combinat

        def state():
            handlers = [(signal.getsignal(n), getossignal(n)) for n in signal.valid_signals()]
            return dict(vars(cysignals.signals)), handlers

        before = state()
        import sage_simplefin
        assert state() == before

        from concurrent.futures import ThreadPoolExecutor
        ThreadPoolExecutor().submit(sage_simplefin.Av(231).counts, 9).result()
        assert state() == before
    """
    subprocess.run([sys.executable, "-c", dedent(script)], check=True, timeout=300)


def test_a_new_cell_gets_the_handler_of_cysignals_itself():
    init_cysignals()
    assert signal.getsignal(signal.SIGINT).__module__ == "cysignals.signals"


INTERRUPTS = [(signal.SIGINT, KeyboardInterrupt), (signal.SIGALRM, AlarmInterrupt)]


@contextmanager
def busy_guests(number=1):
    """Yield a function that waits until each has made a whole step. None may be interrupted."""
    init_cysignals()
    three, leave, steps = Av(21).counts(0)[0] * 3, Event(), [0] * number

    def guest(place):
        while not leave.is_set():
            # Sage looks for interrupts in this product.
            three**20_000 * three**30_000
            report("a test", 1)
            steps[place] += 1

    def wait():
        before = list(steps)
        while any(now < old + 2 for now, old in zip(steps, before)):
            assert not any(future.done() for future in futures)
            time.sleep(0.001)

    with ThreadPoolExecutor(number) as pool:
        futures = [pool.submit(watched, lambda n=n: guest(n)) for n in range(number)]
        try:
            wait()
            yield wait
        finally:
            leave.set()
    assert [future.exception() for future in futures] == [None] * number


def check_interrupts(pause=lambda: time.sleep(20)):
    for number, kind in INTERRUPTS:
        with pytest.raises(kind) as caught:
            os.kill(os.getpid(), number)
            pause()
        assert caught.type is kind


@pytest.mark.parametrize("number", [1, 3])
def test_an_interrupt_is_for_the_main_thread(number):
    init_cysignals()
    before = getossignal(signal.SIGINT)
    with busy_guests(number) as wait:
        assert getossignal(signal.SIGINT) != before
        for pause in (lambda: time.sleep(20), lambda: Event().wait(20)):
            check_interrupts(pause)
            wait()
    assert getossignal(signal.SIGINT) == before
    check_interrupts()


def test_a_guest_stays_safe_in_the_next_cell():
    with busy_guests() as wait:
        noting = getossignal(signal.SIGINT)
        # What Sage's kernel does after one cell, and before the next.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        wait()
        assert getossignal(signal.SIGINT) != noting
        init_cysignals()
        wait()
        assert getossignal(signal.SIGINT) == noting
        check_interrupts()


def test_a_handler_that_was_put_aside_still_works():
    with busy_guests():
        # What ``os.system`` does around its command.
        aside = setossignal(signal.SIGINT, signal.SIG_IGN)
    setossignal(signal.SIGINT, aside)
    check_interrupts()
    with busy_guests() as wait:
        wait()


def test_the_last_guest_leaves_no_interrupt_behind():
    init_cysignals()
    three, inside = Av(21).counts(0)[0] * 3, Event()

    def guest():
        with as_guest():
            inside.set()
            time.sleep(0.1)
        return three**20_000 * three**30_000

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(guest)
        inside.wait()
        with pytest.raises(AlarmInterrupt):
            signal.raise_signal(signal.SIGALRM)
            # The main thread cannot raise it until the command ends.
            os.system("sleep 0.3")
            time.sleep(20)
    assert future.exception() is None


def test_a_guest_that_waits_for_the_main_thread_delays_no_interrupt():
    init_cysignals()
    lock, inside = Lock(), Event()

    def guest():
        with as_guest():
            inside.set()
            with lock:
                pass

    def work():
        for _ in range(20_000):
            make_way()
            time.sleep(0.001)

    with ThreadPoolExecutor(1) as pool, lock:
        pool.submit(guest)
        inside.wait()
        check_interrupts(work)


def test_a_guest_that_stands_still_blocks_no_other_for_good(monkeypatch):
    monkeypatch.setattr("sage_simplefin._support.work.guests._PATIENCE_SECONDS", 0.01)
    init_cysignals()
    lock, inside, sent = Lock(), Barrier(3), Event()

    def holder():
        with lock, as_guest():
            inside.wait()
            sent.wait()
            make_way()

    def waiter():
        with as_guest():
            inside.wait()
            with lock:
                pass

    with ThreadPoolExecutor(2) as pool:
        futures = [pool.submit(holder), pool.submit(waiter)]
        inside.wait()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
            sent.set()
            time.sleep(20)
    assert [future.exception() for future in futures] == [None, None]


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_fork_beside_a_guest_has_its_own_interrupts():
    with busy_guests() as wait:
        if not (pid := os.fork()):
            try:
                check_interrupts()
                with busy_guests():
                    check_interrupts()
                os._exit(0)
            finally:
                os._exit(1)
        assert os.waitpid(pid, 0)[1] == 0
        wait()


@pytest.mark.exhaustive
def test_many_interrupts_beside_a_busy_thread():
    script = """
        import subprocess
        def loop():
            while not caught[150:]:
                Av(2413, 3142).only("down_up").asymptotics()
        # One sender for all: Python drops an interrupt that comes while it frees a Popen.
        command = f"while read delay; do sleep $delay; kill -INT {os.getpid()}; done"
        sender = subprocess.Popen(["sh", "-c", command], stdin=subprocess.PIPE, bufsize=0)
        caught, thread = [], threading.Thread(target=loop)
        thread.start()
        for trial in range(151):
            try:
                sender.stdin.write(f"0.0{trial}\\n".encode())
                for _ in range(1000):
                    time.sleep(0.01)
            except KeyboardInterrupt:
                caught.append(trial)
        sender.communicate()
        caught += range(151)
        thread.join()
        print(len(caught) - 151)
    """
    assert output_of(script) == "151"


NEARLY_CANCELLING = "231, 9 8 4 2 1 3 7 6 5 11 10, 10 8 6 2 1 5 4 3 7 9 11 12"


def test_no_algebraic_number_is_tested_for_zero(monkeypatch):
    """Sage would call PARI, which in a thread ends the process."""

    def forbidden(number):
        pytest.fail("an algebraic number was made exact")

    monkeypatch.setattr("sage.rings.qqbar.AlgebraicNumber_base.exactify", forbidden)
    av = Av(NEARLY_CANCELLING)
    found = av.asymptotics()
    assert repr(found.constant) and "c_n ~" in repr(av.summary(100))
    size, reals = 3000, av.growth_rate(prec=100).center().parent()
    predicted = reals(found.constant) * reals(found.growth_rate) ** size * size**found.exponent
    assert float(av.counts(size)[size] / predicted) == pytest.approx(1, 1e-2)
