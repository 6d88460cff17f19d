"""The translator refuses what it does not know, and states what must hold. No Coq is needed."""

import importlib.util
import inspect
import re
import textwrap

import pytest

import nawrotzki_reference
from nawrotzki_proofs.coq import probes, proving, sources
from nawrotzki_proofs.coq.translator import calls
from nawrotzki_proofs.coq.translator.primitives import PRIMITIVES
from nawrotzki_proofs.coq.translator.program import Program
from nawrotzki_proofs.coq.translator.syntax import Refused
from support import ROOT

HEAD = """from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from nawrotzki_contracts import FiniteOrder, Mass, Matrix, Measure, Points
from nawrotzki_reference.enforce import ensure, require
"""
HEAD_LINES = len(HEAD.splitlines())


@pytest.fixture
def translate(tmp_path):
    """Translate some modules together, given the source of each after HEAD."""

    def module_of(source):
        path = tmp_path / f"m{len(list(tmp_path.glob('*.py')))}.py"
        path.write_text(HEAD + textwrap.dedent(source).lstrip("\n"))
        spec = importlib.util.spec_from_file_location(path.stem, path)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module

    return lambda *sources: Program([module_of(source) for source in sources])


def body(*lines, head="def f(mu: Measure, R: Points, n: int) -> Mass:"):
    """Write a function that has these lines."""
    return "\n    ".join([head, *lines]) + "\n"


RAISING = body("if n:", "    raise ValueError(n, 'n')", "return n", head="def g(n: int) -> int:")
ZEROS, ROWS = "t = [0] * n", "t: list[list[int]] = [[] for _ in mu]"
EACH = "for i in range(n):"
CACHED = "@lru_cache(maxsize=4)\n"

# Each case has a module's source, the refused line (counted after HEAD), and words of the message.
OUTSIDE = {
    "a loop": (body("while n:", "    return 1", "return 0"), 2, "while n"),
    "an assignment in place": (body("n += 1", "return n"), 2, "n += 1"),
    "a second binding": (body("x = 1", "x = 2", "return x"), 3, "second"),
    "a name of the module, bound": (body("sum = 1", "return sum"), 2, "binding of sum"),
    "try": (body("try:", "    return mu[n]", "except IndexError:", "    return 0"), 2, "try"),
    "a float": (body("return 0.5"), 2, "0.5"),
    "a quotient that may be a float": (body("return mu[0] / n"), 2, "`/` on (Mass, int)"),
    "a negative index": (body("return mu[-2]"), 2, "-2"),
    "identity": (body("return 1 if n is n else 0"), 2, "`n is n`"),
    "an unknown built-in": (body("return round(mu[0])"), 2, "round"),
    "a measure that is compared with a list": (
        body("return 1 if mu == [x for x in mu] else 0"),
        2,
        "`==` on (Measure[Mass], list[Mass])",
    ),
    "a remainder by a variable": (body("return 1 % n"), 2, "not a positive literal"),
    "an effect": (body("print(n)", "return n"), 2, "print"),
    "no return": (body("x = n"), 2, "without `return`"),
    "recursion": (body("return f(mu, R, n)"), 2, "recursion"),
    "the order of a set": (body("return [x for x in R][0]"), 2, "[]"),
    "a search in a set": (
        body("for x in R:", "    if x:", "        return x", "return 0"),
        2,
        "not known",
    ),
    "an iterator read twice": (body("g = (x for x in mu)", "return sum(g) + sum(g)"), 3, "`g`"),
    "an iterator in a loop": (
        body("g = (x for x in mu)", "return sum(sum(g) for _ in mu)"),
        3,
        "`g`",
    ),
    "a zip that may cut": (body("return sum(x * y for x, y in zip(mu, mu))"), 2, "zip"),
    "the truth of a mass": (body("return 1 if mu[0] else 0"), 2, "bool"),
    "no type": (body("return x", head="def f(x) -> Mass:"), 1, "without a type"),
    "an unknown type": (body("return 0", head="def f(x: float) -> Mass:"), 1, "float"),
    "an unknown decorator": ("@cache\n" + body("return 0"), 1, "@cache"),
    "a contract that is off": (
        '@ensure(lambda result: True, "x", enabled=False)\n' + body("return 0"),
        1,
        "decorator",
    ),
    "a global": ("LIMIT = 3\n" + body("return LIMIT"), 1, "LIMIT"),
    "a patch": (body("return 0") + "f.__doc__ = 'x'\n", 3, "in a module"),
    "a wrapper": (body("return 0") + "f = lru_cache(f)\n", 3, "in a module"),
    "a second definition": (body("return 0") + body("return 1"), 1, "def f"),
    "a renamed import": ("from builtins import max as min\n", 1, "max as min"),
    "a zip that is not strict": (
        body("return sum(x * y for x, y in zip(mu, mu, strict=False))"),
        2,
        "zip",
    ),
    "stored generators, which all see the last y": (
        body("gs = [(x * y for x in mu) for y in mu]", "return sum(sum(g) for g in gs)"),
        2,
        "inside another value",
    ),
    "a record that holds an iterator": (
        "from typing import NamedTuple\nclass A(NamedTuple):\n    xs: Iterable[int]\n",
        2,
        "iterator",
    ),
    "a raise that a list would hide": (
        RAISING + body("return len([g(x) for x in R])"),
        6,
        "inside another value",
    ),
    "a raise that a tuple would hide": (
        RAISING + body("_, x = g(n), 1", "return x"),
        6,
        "inside another value",
    ),
    "an index that a slice would hide": (body("return len((mu[n], 1)[2:])"), 2, "2:"),
    "an exception that may fail to be made": (body("raise ValueError(mu[n])"), 2, "computed"),
    "a cache that hands out one list": (
        CACHED + body("return [n]", head="def f(n: int) -> list[int]:"),
        1,
        "lru_cache",
    ),
    "a cache of what may have no hash": (
        CACHED + body("return len(L)", head="def f(L: Sequence[int]) -> int:"),
        1,
        "lru_cache",
    ),
    "a set for a frozenset": (body("return {n}", head="def f(n: int) -> Points:"), 2, "set[int]"),
    "a set in a set": (body("return len({set(R)})"), 2, "`set()` on"),
    "two defaults of one parameter": (
        body("return x", head="def f(x: Mass = 0) -> Mass:")
        + body("return x", head="def g(x: Mass = 1) -> Mass:"),
        3,
        "second default of x",
    ),
    "a default of another type": (
        body("return x", head="def f(x: Mass = None) -> Mass:"),
        1,
        "Mass",
    ),
    "an import of everything": ("from math import *\n", 1, "import of *"),
    "a class that an import replaces": (
        "class Fraction(Exception):\n    'Ours.'\nfrom fractions import Fraction\n",
        1,
        "class Fraction",
    ),
    "a change to an argument": (body(EACH, "    mu[i] = 0", "return 0"), 2, "for i in"),
    "a table that is not new": (body("t = mu", EACH, "    t[i] = 0", "return 0"), 2, "not new"),
    "a change to another list": (body(ZEROS, EACH, "    mu[i] = 0", "return 0"), 4, "change to mu"),
    "a table that changes later": (
        body("t = [0 for _ in mu]", "g = (x for x in t)", EACH, "    t[i] = 1", "return sum(g)"),
        3,
        "not new",
    ),
    "a loop over its own table": (body(ZEROS, "for i in t:", "    t[i] = 1", "return 0"), 3, "`t`"),
    "a table filled from a set": (
        body(ZEROS, "for i in R:", "    t[0] = i", "return 0"),
        3,
        "known",
    ),
    "a binding in a table's loop": (
        body(ZEROS, EACH, "    x = t", "    t[i] = 1", "return 0"),
        4,
        "x = t",
    ),
    "a loop that stops early": (
        body(ZEROS, EACH, "    t[i] = 1", "    break", "return 0"),
        5,
        "break",
    ),
    "rows that are one list": (
        body("t: list[list[int]] = [[]] * n", EACH, "    t[i].append(i)", "return 0"),
        2,
        "not new",
    ),
    "a row that is stored twice": (
        body(ROWS, EACH, "    t[i] = t[0]", "return 0"),
        4,
        "t[i] = t[0]",
    ),
    "a mass in a table of ints": (
        body(ZEROS, EACH, "    t[i] = mu[i]", "return 0"),
        4,
        "Mass where",
    ),
    "a class with a method": ("class A:\n    def f(self): ...\n", 1, "class"),
}


@pytest.mark.parametrize(("source", "line", "words"), OUTSIDE.values(), ids=OUTSIDE)
def test_what_is_outside_the_subset_is_refused_by_file_and_line(translate, source, line, words):
    with pytest.raises(Refused) as refusal:
        translate(source)
    assert f"m0.py:{HEAD_LINES + line}: cannot translate" in str(refusal.value)
    assert words in str(refusal.value)


def test_a_built_in_is_known_by_what_it_is_and_not_by_its_name(translate):
    own = "def min(x: Mass, y: Mass) -> Mass:\n    return x\n"
    assert "Qmin" not in translate(own + body("return min(mu[0], mu[1])")).text
    assert "Qmin" in translate(body("return min(mu[0], mu[1])")).text


@pytest.mark.parametrize(
    ("expression", "condition"),
    [
        ("mu[n]", "(n <? length mu)%nat"),
        ("min(mu)", "Py.nonempty mu"),
        ("n - 1", "(1%nat <=? n)%nat"),
        ("mu.of(R)", "Py.subset R (Py.range (length mu))"),
        ("mu[n] if n > 0 else 0", "(if (0 <? n)%nat then (n <? length mu)%nat else true)"),
    ],
)
def test_where_python_raises_there_is_a_condition(translate, expression, condition):
    text = translate(body(f"return {expression}")).text
    assert text.split("Definition f'ok")[1].split(":=")[1].strip() == f"{condition}."


def test_each_contract_is_a_theorem_and_each_call_must_meet_it(translate):
    program = translate("""
        @require(lambda n: n > 0, "positive")
        @ensure(lambda result: result > 0, "still positive *) Axiom x : False. (*")
        def f(order: FiniteOrder, mu: Measure, n: int) -> int:
            return n
        def g(order: FiniteOrder, mu: Measure) -> int:
            return f(order, mu, 0)
    """)
    assert [x.name for x in program.obligations] == ["f'is_safe", "f'ensures_1"]
    assert "length mu = FiniteOrder.size order" in program.text
    assert "f'ok order mu 0%nat" in program.text.split("Definition g'ok")[1]
    assert "*) Axiom" not in program.text


def test_a_package_cannot_export_something_else_under_a_proved_name(translate):
    proved = body("return n", head="def floor(n: int) -> int:")
    with pytest.raises(Refused, match=r"m1\.py:5: cannot translate a second meaning of floor"):
        translate("from math import floor\n", proved)


def test_a_default_is_stated_though_no_translated_call_uses_it(translate):
    text = translate(body("return x", head="def f(n: int, x: Mass = 2) -> Mass:")).text
    assert "Definition x'default : Q := 2." in text and "n'default" not in text


def test_the_digest_of_a_trusted_module_follows_its_code_alone():
    plain = sources.digest(body("return mu[n]"))
    assert plain == sources.digest(body('"""The mass."""', "return (mu[n])  # of n"))
    assert plain != sources.digest(body("return mu[n % 1000]"))


def test_a_module_of_the_core_that_raises_is_a_failure(tmp_path, monkeypatch):
    (tmp_path / "new.py").write_text("1 / 0\n")
    monkeypatch.setattr(nawrotzki_reference, "__path__", [str(tmp_path)])
    program, files = proving.translated()
    assert program is None and "ZeroDivisionError" in files[proving.GENERATED].message


def test_comments_and_docstrings_change_nothing(translate):
    plain = translate(body("return mu[n]")).text
    commented = translate(body('"""The mass."""', "# of n", "return mu[n]  # here")).text
    assert plain == commented.replace("m1.py", "m0.py")


def test_every_function_and_postcondition_of_the_reference_is_translated():
    core = sources.core()
    public = {name: getattr(nawrotzki_reference, name) for name in nawrotzki_reference.__all__}
    functions = {name: x for name, x in public.items() if not inspect.isclass(x)}
    assert set(functions) - set(core.functions) == {"switch_on", "upward_closed_sets"}
    for name, function in core.objects.items():
        stated = [x for x in core.obligations if x.name.startswith(f"{name}'ensures")]
        assert len(stated) == len(getattr(function, "__postconditions__", []))


def test_the_probes_use_every_primitive(monkeypatch):
    try_overload = calls._try_overload
    used = []

    def try_and_record(overload, *arguments):
        term = try_overload(overload, *arguments)
        if term is not None:
            used.append(overload)
        return term

    monkeypatch.setattr(calls, "_try_overload", try_and_record)
    Program([probes])
    unused = [
        (name, overload.parameters)
        for name, overloads in PRIMITIVES.items()
        for overload in overloads
        if not any(overload is other for other in used)
    ]
    assert unused == []


def test_the_example_in_the_manual(translate):
    page = (ROOT / "docs/proofs.md").read_text()
    *_, python, gallina = re.findall(r"^```text\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)
    translated = " ".join(translate(python).text.split())
    assert [line for line in gallina.splitlines() if line not in translated] == []
