"""The signatures and docstrings of the calculator's functions, from its table."""

import ast
import inspect
import re
import textwrap

from ._errors import in_keywords
from ._functions import Function
from ._options import Options
from ._printing import represented

_OPTIONS = """\
`modulus`, `extension`, `gaussian` and `field` choose the field, and `timeout`, `threads`, `seed` and `limits` govern
the work: see help(scinde)."""


def signature(function: Function) -> inspect.Signature:
    kind = inspect.Parameter
    parameters = [
        kind(name, kind.POSITIONAL_OR_KEYWORD, default=None if is_optional else kind.empty)
        for name, is_optional, is_keyword in function._parameters
        if not is_keyword
    ]
    parameters += [kind("others", kind.VAR_POSITIONAL)] * function._is_variadic
    keywords: dict[str, object] = {name: None for name, _, is_keyword in function._parameters if is_keyword}
    if function._takes_variable and len(parameters) == 1:
        parameters.append(kind("x", kind.POSITIONAL_OR_KEYWORD, default=None))
    elif function._takes_variable:
        keywords["x"] = None
    keywords |= {name: False if is_flag else None for name, is_flag, _ in function._settings}
    keywords |= dict.fromkeys(Options.__annotations__)
    return inspect.Signature(parameters + [kind(name, kind.KEYWORD_ONLY, default=x) for name, x in keywords.items()])


def example(function: Function) -> str:
    """The table's example as a Python expression."""
    _, text, options, _ = function._manual
    values = re.findall(r"--(\w+) (\S+)", options)
    keywords = [f"modulus={value}" if option == "mod" else f'extension="{value}"' for option, value in values]

    def written(node: ast.expr) -> str:
        source = ast.get_source_segment(text, node) or ""
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            arguments = list(map(written, node.args))
            for index, (name, _, is_keyword) in enumerate(Function(node.func.id)._parameters[: len(arguments)]):
                arguments[index] = f"{name}=" * is_keyword + arguments[index]
            return f"scinde.{node.func.id}({', '.join([*arguments, *keywords])})"
        if isinstance(node, ast.List):
            return f"[{', '.join(map(written, node.elts))}]"
        return source.replace("^", "**") if re.fullmatch(r"[-+*^ \d]+", source) else f'"{source}"'

    [*definitions, last] = ast.parse(text).body
    if not definitions and isinstance(last, ast.Expr) and isinstance(last.value, ast.Call):
        return written(last.value)
    return f'scinde.eval("{text}")'


def docstring(function: Function) -> str:
    import scinde

    paragraphs = [in_keywords(function._manual[0])]
    paragraphs += [f"`{name}`: {in_keywords(words)}." for name, _, words in function._settings]
    if function._takes_variable:
        paragraphs.append("`x`: The variable, which may also follow f as it does in SymPy.")
    if {"f", "g"} & {name for name, _, _ in function._parameters}:
        paragraphs.append(
            "A polynomial is a text, a Poly, a SymPy expression, or its coefficients from the constant up."
        )
    paragraphs = [textwrap.fill(paragraph, 100) for paragraph in (*paragraphs, _OPTIONS)]
    call = example(function)
    result = represented(eval(call, {"scinde": scinde}))
    return "\n\n".join([*paragraphs, f">>> {call}\n{result}\n"])
