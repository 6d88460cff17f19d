"""Each function that a file puts under a contract is audited, or is named as not audited."""

import pytest

from audited import finding
from nawrotzki.auditing import selection

START = """
import functools
from abc import ABC, abstractmethod
import nawrotzki as nz

def right(order, mu, nu):
    return nz.decide(order, mu, nu)

def wrong(order, mu, nu):
    return {}

def opaque(function):
    return lambda *arguments: function(*arguments)

class Counted:
    def __init__(self, function):
        self.function = function
    def __call__(self, *arguments):
        return self.function(*arguments)

def forgiving(function):
    @functools.wraps(function)
    def wrapper(*arguments, **keywords):
        try:
            return function(*arguments, **keywords)
        except AssertionError:
            return None
    return wrapper
"""

FILES = {
    "under other decorators": (
        """
a = opaque(opaque(nz.checked(wrong)))
b = Counted(nz.checked(wrong))
c = forgiving(nz.checked(wrong))
d = opaque(nz.checked(right))
""",
        {"a": "refuted", "b": "refuted", "c": "refuted", "d": "tested"},
    ),
    "made by a factory": (
        """
def make(function):
    @nz.checked
    def solve(order, mu, nu):
        return function(order, mu, nu)
    return solve

SOLVERS = {"good": make(right), "bad": make(wrong)}
make(right), make(wrong)
""",
        {
            "SOLVERS['good']": "tested",
            "SOLVERS['bad']": "refuted",
            "make.solve": "tested",
            "make.solve#2": "refuted",
        },
    ),
    "with its name used again": (
        "solve = nz.checked(wrong)\nsolve = alias = nz.checked(right)",
        {"solve": "tested", "wrong": "refuted"},
    ),
    "with parameters in any place": (
        """
a = nz.checked(lambda mu, nu, order: right(order, mu, nu))
b = nz.checked(lambda order, *, nu, mu: right(order, mu, nu))
c = nz.checked(lambda order, mu, nu: (right(order, mu, nu), 0), answer=lambda result: result[0])
""",
        {"a": "tested", "b": "tested", "c": "tested"},
    ),
    "in an abstract base": (
        """
class Base(ABC):
    @opaque
    @nz.checked
    def couple(self, order, mu, nu):
        return self.solve(order, mu, nu)
    @abstractmethod
    def solve(self, order, mu, nu): ...

class Good(Base):
    solve = staticmethod(right)

class Bad(Base):
    solve = staticmethod(wrong)
""",
        {"Good.couple": "tested", "Bad.couple": "refuted"},
    ),
    "in a class that needs arguments": (
        """
class Outer:
    class Solver:
        def __init__(self, function):
            self.function = function
        @nz.checked
        def __call__(self, order, mu, nu):
            return self.function(order, mu, nu)
    static = staticmethod(nz.checked(right))
    of_class = classmethod(nz.checked(lambda cls, order, mu, nu: {}))

good, bad = Outer.Solver(right), Outer.Solver(wrong)
""",
        {
            "good.__call__": "tested",
            "bad.__call__": "refuted",
            "Outer.static": "tested",
            "Outer.of_class": "refuted",
        },
    ),
    "in a base that only raises": (
        """
class Base:
    @nz.checked
    def couple(self, order, mu, nu):
        return self.solve(order, mu, nu)
    def solve(self, order, mu, nu):
        raise NotImplementedError("Override this.")

class Bad(Base):
    solve = staticmethod(wrong)
""",
        {"Bad.couple": "refuted"},
    ),
    "in partials": (
        """
ALL = [functools.partial(f, how=how) for f in [nz.checked(
    lambda order, mu, nu, how: how(order, mu, nu))] for how in (right, wrong)]
""",
        {"ALL[0]": "tested", "ALL[1]": "refuted"},
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_checked_function_is_audited(file, kind):
    source, expected = FILES[kind]
    claims = selection.claims_in_file(str(file(START + source, "mine.py")))
    assert {x.id: finding(x, 30, ["hypothesis"]).status for x in claims} == expected


NOT_AUDITED = {
    "never": ("def make():\n    @nz.checked\n    def never(order, mu, nu): ...", "does not run"),
    "wrong": (
        "if __name__ == '__main__':\n"
        "    from nawrotzki import checked as c\n"
        "    strict = c(canonical=True)\n"
        "    strict(wrong)",
        "does not run",
    ),
    "more": ("more = nz.checked(lambda order, mu, nu, extra: {})", 'its parameter "extra"'),
    "Base.f": (
        "class Base(ABC):\n    @nz.checked\n    @abstractmethod\n"
        "    def f(self, order, mu, nu): ...",
        "Base is abstract",
    ),
    "Base.g": (
        "class Base(ABC):\n    @nz.checked\n    @abstractmethod\n"
        "    def g(self, order, mu, nu): ...\n"
        "class Sub(Base):\n    def g(self, order, mu, nu): ...",
        "no class of this file",
    ),
    "Team.f": (
        "class Team:\n    def __init__(self, x): ...\n"
        "    @nz.checked\n    def f(self, order, mu, nu): ...",
        "Team needs arguments",
    ),
    "Team.advance": (
        "class Team:\n    def __init__(self, x): ...\n"
        "    @nz.checked_step(given=lambda self, a, b: (self.order, self.nu, self.table, a, b))\n"
        "    def advance(self, a, b): ...",
        "def advance_wrapper(order, nu, matrix, n, m):",
    ),
}


@pytest.mark.parametrize("id", NOT_AUDITED)
def test_a_function_that_cannot_be_called_is_named_and_does_not_pass(file, id):
    source, words = NOT_AUDITED[id]
    (claim,) = selection.claims_in_file(str(file(START + source, "mine.py")))
    assert claim.id == id
    assert claim.refused.startswith("not audited") and words in claim.refused
    assert not finding(claim).as_expected


def test_what_another_module_decorates_is_audited_only_if_the_file_names_it(file):
    file(START + "a = opaque(nz.checked(wrong))\nb = nz.checked(wrong)", "theirs.py")
    claims = selection.claims_in_file(str(file("from theirs import a", "mine.py")))
    assert [claim.id for claim in claims] == ["a"]


def test_z3_does_not_prove_a_result_that_answer_replaces(file):
    source = START + "f = nz.checked(right, answer=lambda result: {})"
    (claim,) = selection.claims_in_file(str(file(source, "mine.py")))
    assert claim.z3 == (0, 0)
