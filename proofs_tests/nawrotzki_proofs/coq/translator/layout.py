"""Write the small parts of Gallina text: names, parentheses, comments and line breaks."""

import re
import textwrap
from collections.abc import Iterable

from nawrotzki_proofs.coq.translator.syntax import Refused

# Coq's keywords and constructors, and each word that the output uses without a module's name.
_RESERVED = """
    at cofix end exists exists2 fix forall fun let match mod then using where by
    Prop Set SProp Type O S I Some pair nil cons left right tt true false Eq Lt Gt
    bool nat list option Q string
    map filter concat find forallb firstn rev combine list_prod length negb implb Qabs Qmin Qmax
    NoDup Forall partial_order mass_function
""".split()  # noqa: SIM905

_INNERMOST_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_APPLICATION = re.compile(r"(?!if |let |fun |match )[\w.'% ]+")


def coq_name(name: str) -> str:
    """Return the Gallina name for a Python name. A reserved one gets a prime, as no other has."""
    if not name.isascii():
        raise Refused(f"the name {name}, which is not ASCII")
    return f"{name}'" if name in _RESERVED else name


def as_argument(text: str) -> str:
    """Add parentheses if the text needs them as the argument of a function."""
    return f"({text})" if " " in _top_level(text) else text


def as_operand(text: str) -> str:
    """Add parentheses if the text needs them beside an infix operator."""
    return text if _APPLICATION.fullmatch(_top_level(text)) else f"({text})"


def _top_level(text: str) -> str:
    """Replace everything in brackets, and the brackets themselves, by an underscore."""
    while _INNERMOST_BRACKETS.search(text):
        text = _INNERMOST_BRACKETS.sub("_", text)
    return text


def conjunction(conditions: Iterable[str]) -> str:
    """Join Boolean expressions with `&&`, each of them once."""
    operands = [as_operand(condition) for condition in dict.fromkeys(conditions)]
    return " && ".join(operands) if operands else "true"


def comment(text: str) -> str:
    """Make a comment of any text. Stars and quotes are dropped, so the text cannot end it."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    harmless = re.sub(r'[*"\s]+', " ", printable)
    return f"(* {harmless} *)"


def wrap_lines(definition: str) -> str:
    """Indent a definition, and break its lines at 100 characters."""
    wrapper = textwrap.TextWrapper(
        96, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
    lines = []
    for line in definition.splitlines():
        # A signature quotes its Python header as a string, which a line break would change.
        is_header = line.startswith('def "')
        lines.append(line if is_header else wrapper.fill(line))
    return re.sub(r"\n(?!Definition|End)", "\n  ", "\n".join(lines))
