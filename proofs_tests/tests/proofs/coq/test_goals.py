"""A user's claim becomes a goal that means what the claim does, or is refused. No Coq is needed."""

import pytest

import nawrotzki_contracts
from nawrotzki_proofs.coq import sources
from nawrotzki_proofs.coq.conjectures import goal_texts
from nawrotzki_proofs.coq.translator.goals import Goals
from nawrotzki_proofs.coq.translator.syntax import Refused

HEAD = """import nawrotzki_reference as paper
from nawrotzki_contracts import *
from nawrotzki_proofs import *
from nawrotzki_reference import alpha as step, N_k
"""
TRUE = 'conclude("c", True)'
USES_HELPER = 'conclude("c", below(n))'
HELPER = "def below(n: int, limit: int = 1) -> bool:\n    return n < limit\n"


def source(*lines, parameters="order, mu, nu, n, m", before="", after=""):
    """Write a file with one claim, `mine`, that has these lines."""
    body = "".join(f"    {line}\n" for line in lines)
    return f"{HEAD}{before}\n@claim('mine')\ndef mine({parameters}):\n{body}{after}"


@pytest.fixture(scope="module")
def core():
    return sources.core()


@pytest.fixture
def load(file):
    """Run a file of claims, and return its claim."""

    def run(text, optimize=0):
        names = {"__name__": "mine"}
        exec(compile(text, file(text, "mine.py"), "exec", optimize=optimize), names)
        return names["mine"]

    return run


@pytest.fixture
def goal(load, core):
    """Translate a file's claim, and return Goals.v in one line."""

    def translate(text, optimize=0):
        goals = Goals(core)
        goals.add("mine", load(text, optimize))
        return " ".join(goals.text.split())

    return translate


def test_each_parameter_has_its_range_and_no_more(goal):
    parameters = "poset: FiniteOrder, p: Measure, x: Mass, unit, Lambda, n, L, pairs, k, i: int"
    assert goal(source('conclude("c", x < 0)', parameters=parameters)).endswith(
        "Finite.is_order poset -> Finite.measure_on poset p -> 0 < unit -> "
        "Finite.matrix_on poset Lambda -> (n < FiniteOrder.size poset)%nat -> "
        "Finite.set_on poset L -> Finite.pairs_on poset pairs -> (1 <= k)%nat -> "
        "(* c *) (x <? 0) = true."
    )


def test_an_annotation_gives_the_range_whatever_the_name(goal):
    text = goal(source('conclude("c", m < 0)', parameters="m: 'Mass'"))
    assert text.endswith("(m : Q), Finite.is_order order -> (* c *) (m <? 0) = true.")


def test_a_map_sends_each_point_to_a_point(goal):
    assert goal(source('conclude("c", f[n] == n)', parameters="f: Map, n")).endswith(
        "length f = FiniteOrder.size order -> "
        "Forall (fun n' => n' < FiniteOrder.size order)%nat f -> "
        "(n < FiniteOrder.size order)%nat -> (n <? length f)%nat = true /\\ ( "
        "(* c *) (Py.item f n =? n)%nat = true)."
    )


@pytest.mark.parametrize(("parameters", "total"), [("K: Kernel, unit", "unit"), ("K: Kernel", "1")])
def test_the_rows_of_a_kernel_sum_to_the_unit(goal, parameters, total):
    assert (
        "Finite.matrix_on order K -> (forall n', (n' < FiniteOrder.size order)%nat -> "
        f"Conditions.distribution (FiniteOrder.size order) {total} (Matrix.entry K n')) ->"
    ) in goal(source(TRUE, parameters=parameters))


def test_measures_can_be_compared(goal):
    text = goal(source('assume("a", mu != nu)', 'conclude("c", mu == nu)'))
    assert text.endswith("negb (Measure.equal mu nu) = true -> (* c *) Measure.equal mu nu = true.")


def test_a_helper_gets_its_default_and_may_have_annotations_in_quotes(goal):
    text = goal(source(USES_HELPER, before=HELPER.replace("n: int", "n: 'Point'")))
    assert "Definition below (n : nat) (limit : nat) : bool" in text
    assert text.endswith("below n 1%nat = true.")


@pytest.mark.parametrize("optimize", [0, 1, 2])
def test_an_assert_is_refused_even_where_python_drops_it(goal, optimize):
    with pytest.raises(Refused, match="`assert n == m`"):
        goal(source("assert n == m", TRUE), optimize)
    assert goal(source('"""The statement."""', TRUE), optimize).endswith("true = true.")


# Each case has a file, and words of the message that refuses it.
OUTSIDE_THE_SUBSET = {
    "a loop": (source("while n:", f"    {TRUE}"), "mine.py:8: cannot translate `while n:`"),
    "no conclusion": (source('assume("a", n == m)'), "does not call `conclude`"),
    "a generator": (source(TRUE, "if n:", "    return", "    yield"), "generator"),
    "a hypothesis in a loop": (
        source("for l in order.points:", '    assume("a", l > 0)', TRUE),
        "in a loop",
    ),
    "a name that may raise": (source('conclude(f"{mu[9]}", True)'), "a name that is computed"),
    "a conclusion that is no Boolean": (source('conclude("c", (x for x in mu))'), "where bool"),
    "a global value": (source('conclude("c", LIMIT > 0)', before="LIMIT = 1"), "`LIMIT`"),
    "a second function of one name": (
        source('conclude("c", cut(n))', before="def cut(n: int) -> bool:\n    return True"),
        "a second function called cut",
    ),
    "recursion": (
        source(USES_HELPER, before="def below(n: int) -> bool:\n    return below(n)"),
        "recursion",
    ),
    "a variable that would hide a function": (
        source("alpha = 1", 'conclude("c", step(order, nu, paper.diagonal(mu), n, m) >= 0)'),
        "binding of alpha",
    ),
    "a type that is not known": (
        source(USES_HELPER, before=HELPER.replace("n: int", "n: float")),
        "the type float",
    ),
    "a type of one's own under a name of ours": (
        source(USES_HELPER, before="Mass = float\n" + HELPER.replace("n: int", "n: Mass")),
        "the type Mass",
    ),
    "very many paths": (source(*["if n:", f"    {TRUE}"] * 40), "statements on all its paths"),
    "very many statements": (source(*[TRUE] * 1000), "so long"),
}
OTHER_THAN_ITS_SOURCE = {
    "a function in the place of the core's": (
        source(
            'conclude("c", dominated(order, mu, nu))',
            before="def wrap(f):\n    return lambda *x: True\ndominated = wrap(dominated)\n",
        ),
        "<lambda>",
    ),
    "a wrapper that passes for the function": (
        source(
            USES_HELPER,
            before=f"import functools\n{HELPER}"
            "def wrap(f):\n    return functools.wraps(f)(lambda n: not f(n))\n"
            "below = wrap(below)\n",
        ),
        "below, which is a wrapper",
    ),
    "a closure": (
        source(
            USES_HELPER,
            before="def make(limit):\n    def below(n: int) -> bool:\n        return n < limit\n"
            "    return below\nbelow = make(1)\n",
        ),
        "variables of an enclosing function",
    ),
    "a cached function": (
        source(USES_HELPER, before=f"import functools\n{HELPER}below = functools.cache(below)"),
        "a call of `below`",
    ),
    "another default": (
        source(USES_HELPER, before=HELPER, after="below.__defaults__ = (0,)"),
        "defaults are not those that its `def` shows",
    ),
    "an equal default of another type": (
        source(USES_HELPER, before=HELPER, after="below.__defaults__ = (1.0,)"),
        "defaults are not those",
    ),
    "a default that was taken away": (
        source(USES_HELPER, before=HELPER, after="below.__defaults__ = None"),
        "defaults are not those",
    ),
    "a helper that another function replaces": (
        source(USES_HELPER, before=HELPER, after="def f():\n    global below\n    below = bool"),
        "a `global` statement",
    ),
    "a name that is local by dead code": (
        source('conclude("c", nonnegative(mu))', "if n:", "    return", "    nonnegative = 1"),
        "`nonnegative`",
    ),
    "other code": (
        source(TRUE, after="mine.body.__code__ = mine.body.__code__.replace(co_consts=('c', 0))"),
        "no `def` in mine.py is its source",
    ),
    "the signature of another function": (
        f"{HEAD}def body(n=0):\n    {TRUE}\nbody.__wrapped__ = lambda m: None\n"
        "mine = claim('mine')(body)",
        "parameters are not those that its `def` shows",
    ),
    "a conclude of one's own": (
        source(TRUE, before="def conclude(name, holds):\n    raise ValueError"),
        "does not call `conclude`",
    ),
    "a string that names a primitive": (
        source('conclude("c", length(mu) >= 0)', before="length = 'len()'"),
        "a call of `length`",
    ),
}
REFUSED = OUTSIDE_THE_SUBSET | OTHER_THAN_ITS_SOURCE


@pytest.mark.parametrize(("text", "words"), REFUSED.values(), ids=REFUSED)
def test_what_the_goal_could_not_mean_is_refused(goal, text, words):
    with pytest.raises(Refused) as refusal:
        goal(text)
    assert words in str(refusal.value)


@pytest.mark.parametrize("edited", [source('conclude("c", True)'), "def ("])
def test_a_file_that_was_edited_after_it_ran_is_refused(load, file, core, edited):
    claim = load(source('conclude("c", False)'))
    file(edited, "mine.py")
    with pytest.raises(Refused, match="source"):
        Goals(core).add("mine", claim)


@pytest.mark.parametrize(
    ("owner", "attribute", "value", "name"),
    [
        (nawrotzki_contracts.is_distribution, "__defaults__", (2,), "is_distribution"),
        (nawrotzki_contracts.Measure, "of", lambda self, points: 0, "Measure.of"),
    ],
)
def test_no_goal_is_made_about_a_patched_core(goal, monkeypatch, owner, attribute, value, name):
    monkeypatch.setattr(owner, attribute, value)
    with pytest.raises(Refused, match=f"{name} is patched"):
        goal(source(TRUE))


def test_a_refused_claim_leaves_none_of_its_helpers_behind(load, core):
    goals = Goals(core)
    before = goals.text
    with pytest.raises(Refused):
        goals.add("mine", load(source(USES_HELPER, "print(n)", before=HELPER)))
    assert goals.text == before


def test_the_text_of_a_goal_can_be_had_without_a_file_of_proofs(load):
    refused = load(source("print(n)", TRUE))
    assert "`print(n)`" in str(goal_texts([refused])[refused])
    claim = load(source(TRUE))
    assert "Definition mine'goal : Prop" in goal_texts([claim])[claim]
