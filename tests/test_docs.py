"""The examples in the README and the docs run, and what they teach is what is public."""

import re
import shlex
import shutil
from dataclasses import fields

import pytest

import layoutopt
from layoutopt.cli.main import main
from layoutopt.paths import APP_FOLDER
from layoutopt.solvers.methods import METHODS

PAGES = [APP_FOLDER / "README.md", *sorted((APP_FOLDER / "docs").glob("*.md"))]
TEXTS = {page.name: page.read_text(encoding="utf-8") for page in PAGES}


@pytest.mark.parametrize("page", TEXTS)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    shutil.copytree(APP_FOLDER / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in re.findall(r"```(python|sh)\n(.*?)```", TEXTS[page], re.DOTALL):
        if language == "python":
            exec(code, names)
        for line in code.replace("\\\n", "").splitlines():
            if line.startswith("layoutopt ") and not line.startswith("layoutopt app"):
                with pytest.raises(SystemExit, match=r"^0$"):
                    main(shlex.split(line, comments=True)[1:])
    folder = next(path.parent for path in PAGES if path.name == page)
    prose = re.sub(r"`[^`]*`", "", TEXTS[page])
    assert [link for link in re.findall(r"\]\((?!http)([^)#]+)", prose) if not (folder / link).exists()] == []


def test_the_docs_teach_every_public_name_and_parameter():
    assert set(re.findall(r"\blayoutopt\.(\w+)", TEXTS["library.md"])) - {"__all__"} == set(layoutopt.__all__)
    for method in METHODS.values():
        assert all(
            f"`{parameter.name}` {parameter.default:g}" in TEXTS["methods.md"] for parameter in fields(method.Params)
        )
