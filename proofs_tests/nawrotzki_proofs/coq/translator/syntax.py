"""The refusal of Python that is outside the subset, and helpers for Python's syntax trees."""

import ast


class Refused(Exception):
    """The translator does not know some piece of Python.

    The argument describes that piece, in words that can follow "cannot translate".
    """

    where = ""  # "file:line", which is filled in while the exception travels up

    def __str__(self) -> str:
        reason = f"cannot translate {self.args[0]}"
        return f"{self.where}: {reason}" if self.where else reason


def quoted(node: ast.AST) -> str:
    """Return the first line of a statement or an expression in backticks, for a message."""
    return f"`{ast.unparse(node).splitlines()[0]}`"


def without_docstring(body: list[ast.stmt]) -> list[ast.stmt]:
    """Return the statements of a module, a class or a function, apart from its docstring."""
    match body:
        case [ast.Expr(value=ast.Constant(value=str())), *rest]:
            return rest
    return body


def plain_parameters(arguments: ast.arguments) -> list[str]:
    """Return the names of the parameters, of which none may be special."""
    if arguments.posonlyargs or arguments.vararg or arguments.kwonlyargs or arguments.kwarg:
        raise Refused("parameters with *, ** or /")
    return [argument.arg for argument in arguments.args]


def first_line(definition: ast.FunctionDef) -> int:
    """Return the line that the function's code object records, which counts its decorators in."""
    if definition.decorator_list:
        return definition.decorator_list[0].lineno
    return definition.lineno
