"""The manual's examples run, and what it states of the product is so."""

import json
import re
import shlex

import pytest
import typer

import qasmshadow
from qasmshadow.cli.main import app
from scripts.workloads import row, workloads
from tests.helpers.command_line import command
from tests.helpers.specs import ROOT, TEMPLATES

REFERENCE = ROOT / "docs" / "reference"
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[ROOT / page], re.S)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_first_command_compiles_and_the_second_is_what_ci_runs():
    main_job, tests, *_ = blocks("README.md", "sh")
    arguments = main_job.split(".venv/bin/qasmshadow ")[1].split()
    assert command("", *(ROOT / word if "/" in word else word for word in arguments)).status == 0
    assert tests.strip() in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize("page", ["README.md", "docs/how-to/handoff.md"])
def test_shell_examples(page):
    for line in blocks(page, "sh")[-1].splitlines():
        program, *arguments = shlex.split(line, comments=True)
        assert program == "qasmshadow" and command("", *arguments).status == 0, line


@pytest.mark.parametrize(
    ("page", "printed"),
    [
        ("README.md", ["± 0.01 from", "X0 is between 0.8"]),
        ("docs/how-to/python.md", ["This plan needs"]),
        ("docs/how-to/datasets.md", ["[["]),
        ("docs/how-to/mitigation.md", ["about the ideal state"]),
        ("docs/how-to/shadows.md", ["S2(4,5,6,7)"]),
    ],
)
def test_python_examples(page, printed, capsys):
    for example in blocks(page, "python"):
        exec(example, {})
    output = capsys.readouterr().out
    assert all(words in output for words in printed), output


def test_spec_examples():
    assert blocks("README.md", "json") == [(TEMPLATES / "ghz.json").read_text()]
    assert len(qasmshadow.plan(json.loads(blocks("docs/reference/spec.md", "json")[0])).pointers) == 2


def test_the_headline_figures():
    page = PAGES[ROOT / "docs" / "explanation" / "workloads.md"].splitlines()
    headline = [line for line in PAGES[ROOT / "README.md"].splitlines() if re.match(r"\|[^|]*\| 0\.", line)]
    assert len(headline) == 5 and set(headline) <= set(page)
    quick = [(name, spec) for name, spec in workloads() if name[:2] in ("H₂", "He", "16", "64")]
    assert len(quick) == 4 and {row(name, spec) for name, spec in quick} <= set(page)


def test_the_figures_of_each_method_stand_on_the_page_that_it_links():
    table = PAGES[ROOT / "README.md"].split("## Which method is the cheapest")[1].split("\n\n")[1]
    rows = re.findall(r"\]\((.*?)\).*\|(.*)\|", table)
    assert len(rows) == 5
    for page, example in rows:
        assert numbers_in(example) <= numbers_in(PAGES[ROOT / page]), example


def numbers_in(text):
    return set(re.findall(r"[0-9]+(?:[.,][0-9]+)*", text))


def test_every_key_of_a_spec_is_documented():
    manual = PAGES[REFERENCE / "spec.md"] + PAGES[REFERENCE / "operators.md"]
    schema = qasmshadow.schema()
    keys = {key for entry in [schema, *schema["$defs"].values()] for key in entry.get("properties", ())}
    names = keys | set(schema["properties"]["algorithm"]["enum"])
    assert {name for name in names if not is_named(name, manual)} == set()


def test_every_key_of_a_manifest_is_documented(tmp_path):
    spec = {
        "state": {"qasm": "input float t; qubit[2] q; ry(t) q[0]; cx q[0], q[1];"},
        "parameters": ["t"],
        "observables": [{"local_paulis": 1}, {"pauli": "Z0 Z1", "epsilon": 0.2}],
        "algorithm": "groups",
        "mitigation": ["readout"],
        "epsilon": 0.1,
    }
    qasmshadow.compile(spec).bind([0.3]).write("out.qasm")
    keys = set()
    for path in [tmp_path / "out.qasm.json", *(ROOT / "generated").glob("*.json")]:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        firsts = [manifest[key][0] for key in ("programs", "observables", "effects")]
        keys = keys.union(manifest, manifest["sizes"], *firsts)
    page = PAGES[REFERENCE / "manifest.md"]
    assert {key for key in keys if not is_named(key, page)} == set()
    assert f'`"{manifest["format"]}"`, `{manifest["format_version"]}`' in page


def is_named(key, text):
    return f"`{key}`" in text or f'"{key}"' in text


def test_every_command_option_and_template_is_documented():
    manual = "".join(PAGES.values())
    for name, each in typer.main.get_command(app).commands.items():
        assert f"`{name}" in PAGES[REFERENCE / "commands.md"]
        for option in (parameter.opts for parameter in each.params if parameter.opts[0].startswith("-")):
            assert any(re.search(rf"[` \[]{flag}\b", manual) for flag in option), option
    assert all(f"`{name}`" in PAGES[REFERENCE / "commands.md"] for name in qasmshadow.templates())


def anchors(page):
    """As GitHub makes them of headings."""
    headings = re.findall(r"^#+ (.*)", PAGES[page].lower(), re.M)
    return {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", text):
            target = (page.parent / name).resolve() if name else page
            assert target.exists(), f"{page.name}: {name}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {anchor}"


def test_the_readme_leads_to_every_page_of_the_four_parts():
    for page in set(PAGES) - {ROOT / "README.md"}:
        name = page.relative_to(ROOT).as_posix()
        assert re.match(r"docs/(tutorial.md|how-to/|explanation/|reference/)", name)
        assert f"({name})" in PAGES[ROOT / "README.md"]


def test_the_files_that_pages_and_docstrings_name_exist():
    for page, text in PAGES.items():
        for name in re.findall(r"[\w/]+/\w+\.py\b", text):
            assert (ROOT / name).exists() or (ROOT / "qasmshadow" / name).exists(), f"{page.name}: {name}"
    for source in [*(ROOT / "qasmshadow").rglob("*.py"), *(ROOT / "scripts").glob("*.py")]:
        for name in re.findall(r"docs/[\w/-]+\.md", source.read_text(encoding="utf-8")):
            assert (ROOT / name).exists(), f"{source.name}: {name}"
