"""What users can rely on, as data. Run this under a release to record it: `surface.py > FILE`."""

import base64
import inspect
import io
import json
import pickle
import re
from contextlib import redirect_stdout, suppress
from importlib import import_module

import nawrotzki as nz
from nawrotzki.cli import main

MODULES = [
    "nawrotzki",
    "nawrotzki.strategies",
    "nawrotzki_contracts",
    "nawrotzki_reference",
    "nawrotzki_proofs",
]
HARNESSES = ["nawrotzki_proofs.harnesses", "nawrotzki_proofs.false_twins"]
SUBCOMMANDS = ["couple", "check", "approximate", "audit", "conform", "serve", "vectors"]


def parameters(thing):
    """[name, kind, default] for each parameter. A default that is no plain value is "..."."""

    def default(value):
        plain = value is None or isinstance(value, int | str | tuple)
        return None if value is inspect.Parameter.empty else repr(value) if plain else "..."

    if callable(thing) and (inspect.isroutine(thing) or inspect.isclass(thing)):
        with suppress(ValueError):  # built in
            found = inspect.signature(thing).parameters.values()
            return [[x.name, x.kind.name, default(x.default)] for x in found]
    return []


def names():
    found = {}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            path, thing = f"{module.__name__}.{name}", getattr(module, name)
            found[path] = parameters(thing)
            for owner in reversed(getattr(thing, "__mro__", ())):
                if owner.__module__.startswith("nawrotzki"):
                    for member in [*vars(owner), *inspect.get_annotations(owner)]:
                        if not member.startswith("_"):
                            found[f"{path}.{member}"] = parameters(getattr(thing, member, None))
    for module in map(import_module, HARNESSES):
        for name, thing in inspect.getmembers(module, inspect.isfunction):
            if thing.__module__ == module.__name__ and not name.startswith("_"):
                found[f"{module.__name__}.{name}"] = parameters(thing)
    return found


def printed(*words):
    with redirect_stdout(io.StringIO()) as out, suppress(SystemExit):
        main(words)
    return out.getvalue()


def flags():
    """Each flag, and each choice that its help lists in braces."""
    found = []
    for words in [[], *([name] for name in SUBCOMMANDS)]:
        text = printed(*words, "--help")
        for flag, choices in re.findall(r"^  (?:-h, )?(--?[\w-]+)(?: \{(.*?)\})?", text, re.M):
            found += [" ".join([*words, flag, x]).strip() for x in choices.split(",")]
    return found


def claims():
    return [claim["id"] for claim in json.loads(printed("audit", "--list", "--json"))["claims"]]


def objects():
    """One of each thing that a user may have pickled."""
    order = nz.Order.from_pairs([("a", "b")])
    point = nz.Countable(int.__le__, lambda n: int(n == 0), lambda n: int(n == 1))
    return {
        "order": order,
        "verdict": nz.decide(order, [1, 0], [0, 1]),
        "refusal": nz.decide(order, [0, 1], [1, 0]),
        "steps": nz.trace(order, [1, 0], [0, 1]),
        "report": nz.check(order, [1, 0], [0, 1], {"a"}),
        "valid": nz.check(order, [0, 1], [1, 0], {"b"}),
        "error": nz.LimitExceeded("too large"),
        "approximation": point.approximant(1),
    }


def failed_run():
    try:
        nz.conform(lambda order, mu, nu: {}, stages=["small"])
    except AssertionError as error:
        return error.args[0]


if __name__ == "__main__":
    stored = objects() | {"run": failed_run(), "functions": [nz.checked, nz.conform, nz.couple]}
    pickles = {name: base64.b64encode(pickle.dumps(x)).decode() for name, x in stored.items()}
    print(json.dumps({"names": names(), "flags": flags(), "claims": claims(), "pickles": pickles}))
