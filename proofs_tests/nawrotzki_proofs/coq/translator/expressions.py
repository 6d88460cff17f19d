"""Expressions, each translated with the conditions under which it does not raise."""

import ast
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from nawrotzki_contracts.masses import Matrix
from nawrotzki_proofs.coq.translator.calls import Callee, call, primitive
from nawrotzki_proofs.coq.translator.terms import (
    BOOL,
    INT,
    MASS,
    NAMED,
    PAIR,
    PLACES,
    Refused,
    Term,
    Type,
    atom,
    convert,
    fits,
    join,
    listed,
    needs,
    operand,
    tupled,
)

# Coq's keywords and constructors, and each word that the output uses without a module's name.
_RESERVED = """at cofix end exists exists2 fix forall fun let match mod then using where by Prop Set
    SProp Type O S I Some pair nil cons left right tt true false Eq Lt Gt bool nat list option Q
    map filter concat find forallb firstn rev combine list_prod length negb implb Qabs Qmin
    Qmax string NoDup Forall partial_order mass_function""".split()  # noqa: SIM905
_NEGATED: Mapping[type, type] = {ast.NotEq: ast.Eq, ast.NotIn: ast.In}


def coq_name(name: str) -> str:
    """No name of Python has a prime, so these never clash."""
    if not name.isascii():
        raise Refused(f"the name {name}")
    return f"{name}'" if name in _RESERVED else name


@dataclass
class Scope:
    """The names in reach. No name is bound twice, so no value ever changes."""

    file: str
    globals: Mapping[str, object]
    callee: Callable[[object], Callee | None]
    records: Mapping[str, Callee]
    locals: dict[str, Type] = field(default_factory=dict)

    @contextmanager
    def at(self, node: ast.stmt | ast.expr) -> Iterator[None]:
        try:
            yield
        except Refused as refusal:
            refusal.where = refusal.where or f"{self.file}:{node.lineno}"
            raise

    def nested(self) -> "Scope":
        """For code that may run twice, and so must not read an iterator from outside."""
        return replace(self, locals={x: t for x, t in self.locals.items() if not t.one_shot})

    def bind(self, target: ast.expr, kind: Type) -> str:
        match target:
            case ast.Name("_"):
                self.locals.pop("_", None)
                return "_"
            case ast.Name(name) if name not in self.locals and name not in self.globals:
                self.locals[name] = kind
                return coq_name(name)
            case ast.Tuple(names) if kind.kind == "tuple" and len(names) == len(kind.parts):
                return f"({', '.join(map(self.bind, names, kind.parts))})"
        raise Refused(f"a second or ill-shaped binding of {ast.unparse(target)}")

    def means(self, node: ast.expr) -> object:
        """The object that a global name stands for."""
        return self.globals.get(node.id) if isinstance(node, ast.Name) else None

    def term(self, node: ast.expr) -> Term:
        with self.at(node):
            term = self._term(node)
            for part in term.type.parts if term.type.kind != "Raises" else ():
                # A stored generator would see later values of the variables of its loop.
                if part.kind == "Raises" or (part.one_shot and term.type.kind != "tuple"):
                    raise Refused("an iterator, or a call that may `raise`, inside another value")
            return term

    def test(self, node: ast.expr) -> Term:
        with self.at(node):
            return self.apply(bool, [self.term(node)])

    def _term(self, node: ast.expr) -> Term:
        match node:
            case ast.Name(name) if name in self.locals:
                kind = self.locals.pop(name) if self.locals[name].one_shot else self.locals[name]
                return Term(coq_name(name), kind)
            case ast.Constant(bool(value)):
                return Term(str(value).lower(), BOOL)
            case ast.Constant(int(value)):
                return Term(f"{value}%nat", INT)
            case ast.Constant(str(value)) if re.fullmatch(r"[a-z-]+", value):
                return Term(f'"{value}"%string', Type("str"))
            case ast.Tuple(items):
                return tupled([self.term(item) for item in items])
            case ast.List(items):
                return self._list(items)
            case ast.Set(items):
                return self.apply(set, [self._list(items)])
            case ast.Dict(keys, values) if keys:
                return self._dict(keys, values)
            case ast.ListComp(item, loops):
                return self._loops(item, loops, "list", "Collection")
            case ast.GeneratorExp(item, loops):
                return self._loops(item, loops, "Iterator", "Iterable")
            case ast.DictComp(key, value, [loop]):
                item = ast.copy_location(ast.Tuple([key, value]), node)
                # If the key is the whole loop variable, equal keys have equal values in any order.
                free = ast.unparse(key) == ast.unparse(loop.target)
                return _bindings(self._loops(item, [loop], "list", "list" if free else "Iterable"))
            case ast.BinOp(left, op, right) if not isinstance(op, ast.Mod) or (
                isinstance(right, ast.Constant) and right.value
            ):
                return self.apply(type(op), [self.term(left), self.term(right)])
            case ast.Compare(left, [relation], [right]):
                sign = type(relation)
                holds = self.apply(_NEGATED.get(sign, sign), [self.term(left), self.term(right)])
                return _not(holds) if sign in _NEGATED else holds
            case ast.Compare(left, [first, second], [ast.Name() as middle, right]):
                halves = (
                    ast.Compare(left, [first], [middle]),
                    ast.Compare(middle, [second], [right]),
                )
                return _connect(True, [self.term(ast.copy_location(x, node)) for x in halves])
            case ast.UnaryOp(ast.Not(), inner):
                return _not(self.test(inner))
            case ast.BoolOp(connective, parts):
                terms = [convert(self.term(part), BOOL) for part in parts]
                return _connect(isinstance(connective, ast.And), terms)
            case ast.IfExp(test, yes, no):
                return self.choice(test, lambda s: s.term(yes), lambda s: s.term(no))
            case ast.Attribute(owner, name):
                return self._attribute(self.term(owner), name)
            case ast.Subscript(owner, index):
                return self._subscript(self.term(owner), index)
            case ast.Call():
                return self._call(node)
        raise Refused(f"`{ast.unparse(node)}`")

    def choice(
        self, test: ast.expr, yes: Callable[["Scope"], Term], no: Callable[["Scope"], Term]
    ) -> Term:
        """A conditional. `x is None` and `isinstance(x, Matrix)` narrow the type of x."""
        match test:
            case ast.Compare(ast.Name(x), [ast.Is()], [ast.Constant(None)]) if (
                self.locals.get(x, INT).kind == "Optional"
            ):
                asked, types = self.term(test.left), (self.locals[x], *self.locals[x].parts)
                shape = "match {0} with None => {1} | Some {0} => {2} end"
            case ast.Call(function, [ast.Name(x) as name, kind], []) if (
                self.means(function) is isinstance
                and self.means(kind) is Matrix
                and self.locals.get(x) == Type("Masses")
            ):
                asked, types = self.term(name), (NAMED["Matrix"], NAMED["Measure"])
                shape = "match {0} with Masses.matrix {0} => {1} | Masses.measure {0} => {2} end"
            case _:
                x, asked, shape = "", self.test(test), "if {0} then {1} else {2}"
        terms = []
        for side, branch in enumerate((yes, no)):
            inner = replace(self, locals={**self.locals, x: types[side]}) if x else self
            terms.append(branch(inner.nested()))
        common = join(term.type for term in terms)
        text = shape.format(asked.text, *(convert(term, common).text for term in terms))
        guarded = (shape.format(asked.text, *(term.ok for term in terms)),) if needs(terms) else ()
        return Term(text, common, asked.needs + guarded)

    def elements(self, node: ast.expr) -> tuple[Term, bool]:
        """What a loop runs over, and whether its order is known."""
        term = convert(self.term(node), Type("Iterable", (Type("T"),)))
        return term, fits(term.type, Type("Iterator", term.type.parts), {})

    def _loops(
        self, item: ast.expr, loops: list[ast.comprehension], ordered: str, unordered: str
    ) -> Term:
        loop, *later = loops
        (source, known), inner = self.elements(loop.iter), self.nested()
        if loop.is_async:
            raise Refused("async")
        x = inner.bind(loop.target, source.type.parts[0])
        test = _connect(True, [inner.test(node) for node in loop.ifs]) if loop.ifs else None
        body = inner._loops(item, later, ordered, unordered) if later else inner.term(item)
        head = f" for {x} in {operand(source.text)}"
        chosen = f"{head} if {test.text}]" if test else f"{head}]"
        conditions = source.needs + (test.ok_in("Py.all [", f"{head}]") if test else ())
        conditions += body.ok_in("Py.all [", chosen)
        text = f"[{operand(body.text)}{chosen}"
        if later:
            kind = body.type.kind if known else unordered
            return Term(f"concat {text}", Type(kind, body.type.parts), conditions)
        return Term(text, Type(ordered if known else unordered, (body.type,)), conditions)

    def _list(self, nodes: list[ast.expr]) -> Term:
        if not any(isinstance(node, ast.Starred) for node in nodes):
            return listed(map(self.term, nodes), "list")
        runs = [
            self.elements(x.value) if isinstance(x, ast.Starred) else self.term(x) for x in nodes
        ]
        item = join(run.type if isinstance(run, Term) else run[0].type.parts[0] for run in runs)
        known = all(isinstance(run, Term) or run[1] for run in runs)
        parts = [
            listed([convert(run, item)], "list")
            if isinstance(run, Term)
            else convert(run[0], Type("Iterable", (item,)))
            for run in runs
        ]
        text = " ++ ".join(operand(part.text) for part in parts)
        return Term(text, Type("list" if known else "Collection", (item,)), needs(parts))

    def _dict(self, keys: list[ast.expr | None], values: list[ast.expr]) -> Term:
        terms = [self.term(value) for value in values]
        if all(keys):
            items = [tupled([self.term(k), v]) for k, v in zip(keys, terms, strict=True) if k]
            return _bindings(listed(items, "list"))
        if any(keys) or len(terms) != 2:
            raise Refused("a dict other than {key: value, ...} and {**old, **new}")
        old, new = (atom(convert(term, Type("dict")).text) for term in terms)
        return Term(f"Py.merge {old} {new}", Type("dict"), needs(terms))

    def _attribute(self, owner: Term, name: str) -> Term:
        record = self.records.get(owner.type.kind)
        if record and name in record.parameters:
            text = f"{owner.type.kind}.{coq_name(name)} {atom(owner.text)}"
            return Term(text, record.parameters[name], owner.needs)
        return self.apply(f".{name}", [owner])

    def _subscript(self, owner: Term, index: ast.expr) -> Term:
        match index:
            case ast.UnaryOp(ast.USub(), ast.Constant(int(1))):
                return self.apply("[-1]", [owner])
            case ast.Slice(None, ast.expr() as stop, None):
                return self.apply("[:]", [owner, self.term(stop)])
            case ast.Slice(ast.expr() as first, ast.expr() as stop, None):
                return self.apply("[:]", [owner, self.term(first), self.term(stop)])
            case ast.Slice(ast.Constant(int(start)), None, None) if (
                owner.type.kind == "tuple" and start < len(owner.type.parts)
            ):
                return tupled(_components(owner)[start:])
            case ast.Constant(int(i)) if owner.type.kind == "tuple" and i < len(owner.type.parts):
                return _components(owner)[i]
        return self.apply("[]", [owner, self.term(index)])

    def _call(self, node: ast.Call) -> Term:
        keywords = [keyword.arg for keyword in node.keywords]
        nodes = [*node.args, *(keyword.value for keyword in node.keywords)]
        arguments = [x if isinstance(x, ast.Lambda) else self.term(x) for x in nodes]
        if any(k.arg == "strict" and ast.unparse(k.value) != "True" for k in node.keywords):
            raise Refused("a zip that may cut")
        if isinstance(node.func, ast.Attribute):
            owner, name = self.term(node.func.value), node.func.attr
            if owner.type.kind not in self.records:
                return self.apply(f".{name}()", [owner, *arguments], keywords)
            function = self._attribute(owner, name)
        elif (target := self.means(node.func)) is None:
            function = self.term(node.func)
        elif callee := self.callee(target):
            return call(callee, arguments, keywords)
        else:
            return self.apply(target, arguments, keywords)
        if function.type.kind != "Callable":
            raise Refused(f"a call of {function.type}")
        *types, result = function.type.parts
        given = Callee(function.text, {str(i): t for i, t in enumerate(types)}, (), result)
        value = call(given, arguments, keywords)
        return replace(value, needs=function.needs + value.needs)

    def apply(
        self, key: object, given: Sequence[Term | ast.Lambda], keywords: Sequence[str | None] = ()
    ) -> Term:
        return primitive(key, given, keywords, self._lambda)

    def _lambda(self, node: ast.Lambda, kind: Type) -> tuple[Term, str]:
        inner, names = self.nested(), plain_parameters(node.args)
        if kind.kind != "Callable" or node.args.defaults or len(names) != len(kind.parts) - 1:
            raise Refused("this lambda")
        head = " ".join(inner.bind(ast.Name(x), t) for x, t in zip(names, kind.parts, strict=False))
        body = convert(inner.term(node.body), kind.parts[-1])
        return Term(f"fun {head} => {body.text}", kind), f"(fun {head} => {body.ok})"


def plain_parameters(arguments: ast.arguments) -> list[str]:
    if arguments.posonlyargs or arguments.vararg or arguments.kwonlyargs or arguments.kwarg:
        raise Refused("parameters with *, ** or /")
    return [argument.arg for argument in arguments.args]


def _components(term: Term) -> list[Term]:
    parts = term.type.parts
    patterns = [
        ", ".join("x" if i == j else "_" for j in range(len(parts))) for i in range(len(parts))
    ]
    return [
        Term(f"let '({pattern}) := {term.text} in x", part, term.needs)
        for pattern, part in zip(patterns, parts, strict=True)
    ]


def _bindings(items: Term) -> Term:
    if items.type == Type("list", (Type("tuple", (PAIR, INT)),)):
        return Term(f"rev {atom(items.text)}", PLACES, items.needs)
    items = convert(items, Type("list", (Type("tuple", (PAIR, MASS)),)))
    return Term(f"Py.dict {atom(items.text)}", Type("dict"), items.needs)


def _not(term: Term) -> Term:
    return Term(f"negb {atom(term.text)}", BOOL, term.needs)


def _connect(conjunction: bool, terms: list[Term]) -> Term:
    """`and` or `or`. An operand's conditions count only where Python gets to it."""
    first, *others = terms
    if not others:
        return first
    rest, sign = _connect(conjunction, others), "&&" if conjunction else "||"
    reached = first if conjunction else _not(first)
    text = f"{operand(first.text)} {sign} {operand(rest.text)}"
    return Term(text, BOOL, first.needs + rest.ok_in(f"implb {atom(reached.text)} (", ")"))
