"""The docstrings, the manual and the notebook say what the package does."""

import doctest
import inspect
import re
from pathlib import Path

import nbclient
import nbformat
import pytest
import scinde
from scinde._functions import FUNCTIONS

ROOT = Path(__file__).parents[2]


def check(text, name):
    examples = doctest.DocTestParser().get_doctest(text, {"scinde": scinde}, name, name, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def docstrings():
    public = {name: getattr(scinde, name) for name in (*scinde.__all__, *FUNCTIONS, "restore")}
    classes = [kind for kind in public.values() if isinstance(kind, type)]
    members = {
        f"{kind.__name__}.{name}": member for kind in classes for name, member in vars(kind).items() if name[0] != "_"
    }
    everything = {"scinde": scinde, **public, **members}
    return {name: text for name, thing in everything.items() if ">>>" in (text := inspect.getdoc(thing) or "")}


DOCSTRINGS = docstrings()


@pytest.mark.parametrize("name", DOCSTRINGS)
def test_docstring(name):
    check(DOCSTRINGS[name], name)


def test_everything_public_but_the_exceptions_has_an_example():
    lacking = [getattr(scinde, name) for name in scinde.__all__ if name not in DOCSTRINGS]
    assert all(issubclass(thing, Exception) for thing in lacking)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_manual(page):
    check("\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)), page)


def test_the_notebook_shows_mathematics_and_pictures():
    notebook = nbformat.read(ROOT / "python/examples/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=600).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    shown = [kind for output in outputs for kind in output.get("data", {})]
    assert [shown.count(kind) for kind in ("text/latex", "image/svg+xml", "text/markdown")] == [9, 3, 1]
