"""One question over many classes, in other processes. The manual's recipes run as they stand."""

import copy
import pickle
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from sage_simplefin import Av, NoRoute, OutOfTime, TooLarge, limits

MANUAL = Path(__file__).parents[3] / "doc" / "using" / "surveys.rst"


def run(script, folder):
    (folder / "script.py").write_text(script)
    done = subprocess.run([sys.executable, "script.py"], cwd=folder, text=True, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def blocks(language):
    pattern = rf"^\.\. code-block:: {language}\n\n((?:    .*\n|\n)+)"
    found = re.findall(pattern, MANUAL.read_text(), re.MULTILINE)
    return [textwrap.dedent(block).strip() + "\n" for block in found]


def test_limits_are_pickled_by_name_and_copied_by_value():
    limits.search = 77
    assert pickle.loads(pickle.dumps(limits)) is limits
    for snapshot in (copy.copy(limits), copy.deepcopy(limits)):
        snapshot.seconds = 5
        sent = pickle.loads(pickle.dumps(snapshot))
        assert (sent.search, sent.seconds, limits.seconds) == (77, 5, 600)


def test_refusals_can_be_told_apart_after_a_journey():
    def refusal(ask):
        with pytest.raises(ValueError) as caught:
            ask()
        sent = pickle.loads(pickle.dumps(caught.value))
        assert str(sent) == str(caught.value)
        return type(sent)

    limits.search = 1000
    hard = Av(1324)
    for ask in (hard.asymptotics, hard.equations, hard.recurrence, lambda: hard.growth_rate(20)):
        assert refusal(ask) is NoRoute
    assert refusal(lambda: Av(231).counts(10**7)) is TooLarge
    limits.seconds = 1e-9
    assert refusal(lambda: Av(1324).counts(18)) is OutOfTime


@pytest.mark.exhaustive
@pytest.mark.parametrize("recipe", ["ProcessPoolExecutor", "LocalCluster"])
def test_the_recipes_of_the_manual(recipe, tmp_path):
    if recipe == "LocalCluster":
        pytest.importorskip("distributed")
    question, *recipes = blocks("python")
    (main,) = [block for block in recipes if recipe in block]
    assert run(question + main, tmp_path) == blocks("text")[0]


@pytest.mark.exhaustive
def test_a_dask_cluster(tmp_path):
    pytest.importorskip("distributed")
    script = """
        from dask.distributed import Client, LocalCluster

        def inside(basis):
            from sage_simplefin import Av, limits
            limits.search = 200_000
            av = Av(basis)
            return av.summary(60), av.asymptotics(), av.growth_rate(), av.counts(30)

        if __name__ == "__main__":
            options = dict(n_workers=1, dashboard_address=None)
            with LocalCluster(**options) as cluster, Client(cluster) as client:
                error = client.submit(inside, "231").exception()
                assert isinstance(error, ImportError) and "preload" in str(error), error

            from sage_simplefin import NoRoute, limits

            def set_search(value):
                import sage_simplefin
                limits.search = value
                return sage_simplefin.limits.search

            options["preload"] = ["sage_simplefin"]
            with LocalCluster(**options) as cluster, Client(cluster) as client:
                assert client.submit(set_search, 4321).result() == 4321
                bases = ["2413, 3142", "321", "123, 3142", "1342, 2413"]
                for sent, basis in zip(client.gather(client.map(inside, bases)), bases):
                    assert repr(sent) == repr(inside(basis))
                assert isinstance(client.submit(inside, "").exception(), ValueError)
                assert isinstance(client.submit(inside, "Av()").exception(), NoRoute)
            print("done")
    """
    assert run(textwrap.dedent(script), tmp_path) == "done\n"


@pytest.mark.exhaustive
def test_a_first_import_in_a_thread_says_what_to_do(tmp_path):
    script = """
        from concurrent.futures import ThreadPoolExecutor
        print(ThreadPoolExecutor().submit(__import__, "sage_simplefin").exception())
        from sage_simplefin import Av
        print(Av(231).counts(4))
    """
    advice, counts = run(textwrap.dedent(script), tmp_path).splitlines()
    assert "main thread" in advice and "preload" in advice and counts == "[1, 1, 2, 5, 14]"
