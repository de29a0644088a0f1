"""The manual's code runs, and its links lead somewhere. docs/contributing/development.md lists the marks on blocks."""

import os
import re
import shlex
import shutil
import subprocess
from functools import cache
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import matplotlib.pyplot as plt
import pytest
from conftest import PROGRAM, ROOT, command

import eigendrift as ed

DOCS, SITE = ROOT / "docs", ROOT / "dist" / "manual"
PAGES = [ROOT / "README.md", *sorted(set(DOCS.rglob("*.md")) - {DOCS / "SUMMARY.md"})]
BLOCK = re.compile(r"^```(.*)\n((?s:.*?))^```$", re.MULTILINE)
NUMBER = re.compile(r"([-+]?\d+\.?\d*)")
# The files that the manual supposes its reader to have.
READERS_FILES = {
    "cell.ode": "xpp/stuart-landau.ode",
    "cell.csv": "series/files/tide.csv",
    "network.xml": "notations/ring.xml",
    "equations.tex": "notations/spring.tex",
}


def text_of(path):
    return path.read_text(encoding="utf-8")


def matches(shown, printed):
    """Whether two lines have the same words, and numbers that agree to 5% or their last digit. An error bar after
    `±` is left out, since it varies between processors."""
    shown, printed = (NUMBER.split(line.partition("±")[0].replace(" ", "")) for line in (shown, printed))
    return shown[::2] == printed[::2] and all(
        float(found)
        == pytest.approx(float(number), rel=0.05, abs=1.01 * 0.1 ** len(number.partition(".")[2]))
        for number, found in zip(shown[1::2], printed[1::2], strict=True)
    )


def shell(script, fails):
    path = os.pathsep.join([str(Path(PROGRAM).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-ec", script], capture_output=True, encoding="utf-8", env=os.environ | {"PATH": path}
    )
    assert done.returncode in ((1, 2) if fails else (0,)), script + done.stderr
    return done.stdout + done.stderr


def parse_only(script):
    """The program checks each option that comes before `--help`."""
    for line in re.findall(r"^ *eigendrift (.*)", script.replace("\\\n", " "), re.MULTILINE):
        command(*shlex.split(re.sub(r"\$\w+", "1", line).partition(" -- ")[0]), "--help")


@pytest.mark.filterwarnings("ignore::eigendrift.ResultWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_code_of_a_page_runs_and_prints_what_it_shows(page, capsys, request):
    for name, source in READERS_FILES.items():
        shutil.copy(ROOT / "tests" / source, name)
    names, printed = {}, ""
    for marks, code in ((marks.split(), code) for marks, code in BLOCK.findall(text_of(page))):
        for name in (mark.removeprefix("file=") for mark in marks if mark.startswith("file=")):
            Path(name).write_text(code, encoding="utf-8")
        match marks:
            case ["python"]:
                exec(compile(code, page, "exec"), names)
                printed = capsys.readouterr().out
            case ["sh", "skip"]:
                parse_only(code)
            case ["sh", "slow"] if not request.config.getoption("slow"):
                parse_only(code)
            case ["sh", *rest]:
                printed = shell(code, fails="fails" in rest)
            case ["sde", *_]:
                Path("checked.sde").write_text(code, encoding="utf-8")
                assert "warning" not in command("check", "checked.sde")
            case ["output"]:
                for line in code.splitlines():
                    assert any(matches(line, own) for own in printed.splitlines()), (
                        f"{line}\nis not in\n{printed}"
                    )
            case _:
                assert marks[:1] in (["text"], ["console"], ["matlab"], ["js"], ["ts"]), f"{marks}: {code}"
    plt.close("all")
    for picture in Path().glob("*.png"):
        assert f"pictures/{picture.name})" in text_of(page)
        if request.config.getoption("pictures"):
            shutil.copy(picture, DOCS / "pictures")


def test_a_wrong_line_of_output_is_noticed():
    assert matches("λ1 = -0.10+2.00j", "λ1 = -0.11+2.04j")
    assert not matches("λ1 = -0.10+2.00j", "λ1 = -0.13+2.00j") and not matches("period 3", "quality 3")
    with pytest.raises(AssertionError):
        parse_only("eigendrift run a --choose timestep=1")


class Document(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.links = set(), []
        self.feed(text_of(path))

    def handle_starttag(self, _, attributes):
        self.ids.update(value for name, value in attributes if name == "id")
        self.links.extend(value for name, value in attributes if name in ("href", "src"))


document = cache(Document)


def rendered(page):
    return SITE / page.relative_to(DOCS).with_suffix(".html")


def is_there(path, anchor):
    # The page itself is built by another task.
    return (
        path == SITE.parent / "index.html" or path.exists() and (not anchor or anchor in document(path).ids)
    )


def test_every_page_is_in_the_site_and_every_link_leads_somewhere():
    broken = []
    for page in map(rendered, PAGES[1:]):
        for link in (urlsplit(link) for link in document(page).links if not urlsplit(link).scheme):
            if not is_there(
                (page.parent / unquote(link.path)).resolve() if link.path else page, unquote(link.fragment)
            ):
                broken.append(f"{page.relative_to(SITE)}: {link.geturl()}")
    assert broken == []


def test_the_readme_and_the_source_name_only_pages_that_exist():
    folders = "src", "www", "xtask", "tests", "examples", "python", ".github"
    kinds = ".rs", ".ts", ".tsx", ".js", ".mjs", ".py", ".md", ".yml"
    files = [PAGES[0], *(it for name in folders for it in (ROOT / name).rglob("*") if it.suffix in kinds)]
    named = {it for file in files for it in re.findall(r"\bdocs/([\w/-]+\.\w+)(?:#([\w-]+))?", text_of(file))}
    assert len(named) > 20
    assert [
        it for it in named if not is_there(rendered(DOCS / it[0]) if it[1] else DOCS / it[0], it[1])
    ] == []


def test_the_manual_names_only_tasks_that_exist():
    variants = re.findall(r"Task::(\w+)", text_of(ROOT / "xtask/src/main.rs"))
    tasks = {re.sub("(?<=.)([A-Z])", r"-\1", name).lower() for name in variants} - {"parse"}
    assert {name for page in PAGES for name in re.findall(r"cargo xtask ([a-z-]+)", text_of(page))} == tasks


def test_each_warning_has_an_entry_and_each_entry_a_warning():
    entries = set(re.findall(r"^### `(.+)`", text_of(DOCS / "reference/warnings.md"), re.MULTILINE))
    assert entries <= document(SITE / "reference/warnings.html").ids
    sources = [*(ROOT / "src").rglob("*.rs"), *(ROOT / "python/eigendrift").glob("*.py")]
    texts = [
        text_of(path).partition("#[cfg(test)]\nmod tests")[0] for path in sources if path.name != "tests.rs"
    ]
    assert {code for code in entries if not any(f'"{code}"' in text for text in texts)} == set()
    # A code is the first text in a call or a tuple, in a file that deals in warnings.
    raising = (text for text in texts if re.search(r"Warning \{|\.warn\(|\bwarning\(|\.split\(&rows", text))
    codes = {
        code
        for text in raising
        for code in re.findall(r'(?:\(\s*|code: |&\w+, )"([a-z]+(?:-[a-z]+)*)"(?:,|\.into\(\), mess)', text)
    }
    assert len(codes) > 50 and codes - entries == set()


def test_the_python_reference_names_every_member():
    reference = text_of(DOCS / "reference/python.md")
    classes = ed.Run, ed.Sweep, ed.Response, ed.Series, ed.Population, ed.Figure
    members = {name for it in classes for name in [*vars(it), *it.__annotations__] if name[0] != "_"}
    assert [
        name
        for name in [*members, *set(ed.__all__) - {"Figure"}]
        if not re.search(rf"[`.]{name}\b", reference)
    ] == []
