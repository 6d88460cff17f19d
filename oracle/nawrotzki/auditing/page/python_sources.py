"""Find the definitions in Python files, and the definition behind each name that they use.

The files are only parsed. Imports are followed into our own packages and into the modules beside a
user's file, but not into other libraries.
"""

import ast
import inspect
import tokenize
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib import import_module
from itertools import accumulate
from pathlib import Path

from nawrotzki.auditing.page.excerpts import Excerpt, NameUse

CORE_PACKAGES = ("nawrotzki_contracts", "nawrotzki_reference")
_OUR_PACKAGES = (*CORE_PACKAGES, "nawrotzki_proofs", "nawrotzki")
# The reader follows names through these folders. The rest of our code is shown, but not entered.
_MATHEMATICS = (*CORE_PACKAGES, "nawrotzki_proofs/claims")

_Definition = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef


@cache
def _folder_of(package: str) -> Path:
    return Path(inspect.getfile(import_module(package))).resolve().parent


class PythonFile:
    """One parsed file, with what it defines and imports at its top level."""

    def __init__(self, sources: "PythonSources", path: Path) -> None:
        self._sources, self._path = sources, path
        with tokenize.open(path) as stream:
            text = stream.read()
        self._lines = text.split("\n")
        self.statements = list(_top_level(ast.parse(text).body))
        self.title, self._follows_names = self._title_and_role()
        self._excerpts: dict[ast.stmt, Excerpt] = {}
        self._bindings = {name: node for node in self.statements for name in _names_bound(node)}

    def _title_and_role(self) -> tuple[str, bool]:
        """The file's name for the page, and whether the names in it become links."""
        for package in _OUR_PACKAGES:
            if self._path.is_relative_to(_folder_of(package)):
                title = self._path.relative_to(_folder_of(package).parent).as_posix()
                return title, title.startswith(_MATHEMATICS)
        if self._path.is_relative_to(Path.cwd()):
            return self._path.relative_to(Path.cwd()).as_posix(), True
        return self._path.name, True

    def excerpt(self, node: ast.stmt, name: str = "") -> Excerpt:
        """The source of a statement, with its decorators."""
        if node not in self._excerpts:
            lines = _lines_of(node)
            text = "\n".join(self._lines[lines.start - 1 : lines.stop - 1])
            name = name or next(iter(_names_bound(node)), "source")
            find_uses: Callable[[], list[NameUse]] = list
            if self._follows_names:
                find_uses = partial(self._uses, node)
            self._excerpts[node] = Excerpt("python", self.title, lines.start, name, text, find_uses)
        return self._excerpts[node]

    def at_line(self, line: int) -> Excerpt | None:
        """The top-level statement that contains this line."""
        return next((self.excerpt(x) for x in self.statements if line in _lines_of(x)), None)

    def look_up(self, name: str, depth: int = 0) -> "Excerpt | PythonFile | None":
        """The definition or the module that a global name stands for, if we can show it."""
        node = self._bindings.get(name)
        if node is None or depth > 20:  # Two modules may import a name from each other.
            return None
        if not isinstance(node, ast.Import | ast.ImportFrom):
            return self.excerpt(node)
        alias = next(x for x in node.names if _bound_by(x) == name)
        if isinstance(node, ast.Import):
            return self._module(alias.name if alias.asname else name, 0)
        module = self._module(node.module or "", node.level)
        found = module.look_up(alias.name, depth + 1) if module else None
        return found or self._module(f"{node.module or ''}.{alias.name}", node.level)

    def _module(self, dotted_name: str, level: int) -> "PythonFile | None":
        """The file of an imported module. `level` counts the dots of a relative import."""
        parts = [part for part in dotted_name.split(".") if part]
        if level > 0:
            roots = list(self._path.parents[level - 1 : level])
        elif parts[0] in _OUR_PACKAGES:
            roots = [_folder_of(parts[0]).parent]
        elif self.title.startswith(_OUR_PACKAGES):
            roots = []  # Our own packages stand beside other libraries.
        else:
            packages = [x for x in self._path.parents if (x / "__init__.py").is_file()]
            roots = [self._path.parent, *(package.parent for package in packages)]
        for root in roots:
            base = root.joinpath(*parts)
            for path in (base / "__init__.py", base.parent / f"{base.name}.py"):
                if path.is_file():
                    return self._sources.file(path)
        return None

    def _uses(self, statement: ast.stmt) -> list[NameUse]:
        """Each name and attribute in the statement whose definition we can show."""
        lines = _lines_of(statement)
        lengths = (len(self._lines[number - 1]) + 1 for number in lines)
        line_starts = dict(zip(lines, accumulate(lengths, initial=0), strict=False))
        local_names = _local_names(statement)
        uses = []
        for node in ast.walk(statement):
            if not isinstance(node, ast.Name | ast.Attribute):
                continue
            target = self._meaning(node, local_names)
            if isinstance(target, Excerpt) and node.end_lineno:
                # The syntax tree counts columns in bytes.
                before_end = self._lines[node.end_lineno - 1].encode()[: node.end_col_offset]
                end = line_starts[node.end_lineno] + len(before_end.decode(errors="replace"))
                word = node.id if isinstance(node, ast.Name) else node.attr
                uses.append(NameUse(max(end - len(word), 0), end, target))
        return sorted(uses, key=lambda use: use.start)

    def _meaning(self, node: ast.expr, local_names: set[str]) -> "Excerpt | PythonFile | None":
        if isinstance(node, ast.Name):
            return None if node.id in local_names else self.look_up(node.id)
        if not isinstance(node, ast.Attribute):
            return None
        owner = self._meaning(node.value, local_names)
        if isinstance(owner, PythonFile):
            return owner.look_up(node.attr)
        return self._sources.core_members.get(node.attr)


class PythonSources:
    """The Python files that one page shows. Each is parsed once."""

    def __init__(self) -> None:
        self._files: dict[Path, PythonFile | None] = {}
        self.core_functions: dict[Excerpt, ast.FunctionDef] = {}
        members: dict[str, list[Excerpt]] = {}
        for file in self._core_files():
            for node in file.statements:
                if isinstance(node, ast.FunctionDef):
                    self.core_functions[file.excerpt(node)] = node
                elif isinstance(node, ast.ClassDef):
                    for method in [x for x in node.body if isinstance(x, ast.FunctionDef)]:
                        excerpt = file.excerpt(method, f"{node.name}.{method.name}")
                        members.setdefault(method.name, []).append(excerpt)
        # We know no types, so `x.name` gets a link only if a single class of the core has the name.
        self.core_members = {
            name: found[0]
            for name, found in members.items()
            if len(found) == 1 and not hasattr(dict, name) and not hasattr(list, name)
        }

    def _core_files(self) -> Iterator[PythonFile]:
        for package in CORE_PACKAGES:
            for path in sorted(_folder_of(package).rglob("*.py")):
                if file := self.file(path):
                    yield file

    def file(self, path: Path) -> PythonFile | None:
        """The parsed file, or None if it cannot be read."""
        if path not in self._files:
            try:
                self._files[path] = PythonFile(self, path)
            except (OSError, SyntaxError, ValueError):  # The page then says that it has no source.
                self._files[path] = None
        return self._files[path]

    def of_function(self, function: Callable[..., object]) -> Excerpt | None:
        """The top-level statement in which a function is written, if it has a source file."""
        while isinstance(function, partial):
            function = function.func
        code = getattr(inspect.unwrap(function), "__code__", None)
        file = self.file(Path(code.co_filename).resolve()) if code else None
        return file.at_line(code.co_firstlineno) if code and file else None

    def of_core(self, name: str) -> Excerpt | None:
        """The function of the core with this name."""
        return next((excerpt for excerpt in self.core_functions if excerpt.name == name), None)


def _top_level(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """The statements of a module, with those under an `if` such as `if TYPE_CHECKING`."""
    for node in body:
        if isinstance(node, ast.If):
            yield from _top_level(node.body + node.orelse)
        else:
            yield node


def _lines_of(node: ast.stmt) -> range:
    decorators = node.decorator_list if isinstance(node, _Definition) else []
    first = min([node.lineno, *(decorator.lineno for decorator in decorators)])
    return range(first, (node.end_lineno or first) + 1)


def _bound_by(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def _names_bound(node: ast.stmt) -> list[str]:
    """The global names that a top-level statement defines or imports."""
    if isinstance(node, _Definition):
        return [node.name]
    if isinstance(node, ast.Import | ast.ImportFrom):
        return [_bound_by(alias) for alias in node.names]
    if isinstance(node, ast.Assign | ast.AnnAssign):
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        names = [x for target in targets for x in ast.walk(target) if isinstance(x, ast.Name)]
        return [name.id for name in names if isinstance(name.ctx, ast.Store)]
    return []


def _local_names(statement: ast.stmt) -> set[str]:
    """The names that are bound anywhere inside a statement, and so may hide a global name."""
    names = set()
    for node in ast.walk(statement):
        if isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif isinstance(node, _Definition) and not isinstance(statement, ast.ClassDef):
            names.add(node.name)
    return names
