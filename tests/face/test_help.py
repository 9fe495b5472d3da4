import inspect
import re

import pytest
from sage.misc import sageinspect

import sage_simplefin
from sage_simplefin import patterns, permutation_classes
from sage_simplefin._face import attach
from sage_simplefin._face.storage import Stored


def public_functions():
    classes = [Stored]
    for known in classes:
        classes += known.__subclasses__()
    found = [getattr(cls, name) for cls in classes for name in vars(cls) if name[0] != "_"]
    found += [*attach.PERMUTATION_METHODS, *attach.AVOIDING_METHODS]
    found += [getattr(sage_simplefin, name) for name in sage_simplefin.__all__]
    found += [getattr(c, name) for c in (patterns, permutation_classes) for name in c.__all__]
    return [f for f in found if inspect.isfunction(f) and f.__module__.startswith("sage_simplefin")]


def defaults(signature):
    return [(p.name, p.default) for p in signature.parameters.values()]


def test_every_argument_is_in_an_input_block():
    functions = public_functions()
    assert {"counts", "unrank", "phi_inverse", "inflation"} <= {f.__name__ for f in functions}
    missing = []
    for function in [*functions, sage_simplefin.PinWord]:
        block = inspect.getdoc(function).partition("INPUT:")[2]
        named = re.findall(r"\w+", " ".join(re.findall(r"^- (``.*?``) --", block, re.MULTILINE)))
        arguments = [name for name in inspect.signature(function).parameters if name != "self"]
        if named != arguments:
            missing.append((function.__qualname__, arguments, named))
    assert not missing


def test_sage_sees_the_true_defaults():
    for function in public_functions():
        shown = sageinspect.sage_formatargspec(*sageinspect.sage_getargspec(function))
        true = inspect.signature(function)
        bare = [p.replace(annotation=p.empty) for p in true.parameters.values()]
        expected = str(inspect.Signature(bare))
        assert shown == (expected.replace("*, ", "") if "**" in expected else expected)


@pytest.mark.skipif(not hasattr(sageinspect, "sage_signature"), reason="? uses Python's own here")
def test_the_question_mark_shows_them():
    for function in [*public_functions(), sage_simplefin.Av(231).heat_map]:
        true = inspect.signature(getattr(function, "__func__", function))
        assert defaults(sageinspect.sage_signature(function)) == defaults(true)
