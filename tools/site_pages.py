"""MkDocs hooks that add the generated parts of the manual's site.

These are the front page, which is the README; the help of each command, which comes from the
parser; and the audit's report, which `make docs` writes before it builds the site.
"""

import os
import subprocess
import sys
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[1]
REPORT = ROOT / "build" / "report.html"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the README and the audit's report to the pages in docs/."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    # On the site, the front page stands beside the other pages.
    front_page = readme.replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=front_page))
    files.append(File.generated(config, "report.html", content=REPORT.read_bytes()))
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    """Put each command's help under its heading in commands.md."""
    if page.file.src_uri != "commands.md":
        return markdown
    lines = []
    for line in markdown.splitlines():
        lines.append(line)
        if line.startswith("## `nawrotzki"):
            subcommand = line.removeprefix("## ").strip("`").split()[1:]
            lines += ["", "```text", help_text(subcommand), "```"]
    return "\n".join(lines)


def help_text(subcommand: list[str]) -> str:
    """Return what `nawrotzki SUBCOMMAND --help` prints."""
    return subprocess.check_output(
        [sys.executable, "-m", "nawrotzki", *subcommand, "--help"],
        env=os.environ | {"COLUMNS": "90", "NO_COLOR": "1"},
        encoding="utf-8",
    ).rstrip()
