"""A folder of the report. It keeps a list of what lotlife wrote there, and touches nothing else."""

import hashlib
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lotlife.store.files import (
    checksum,
    not_ours,
    read_json,
    remove_leftovers,
    replacing,
    write_json,
)
from lotlife.store.results import Results, folder_name

# The file that each format is written to.
FILES = {"pdf": "tables.pdf", "xlsx": "tables.xlsx", "latex": "tables.tex", "markdown": "tables.md"}

_LIST = ".lotlife-files.json"


@dataclass(frozen=True)
class ReportFolder:
    path: Path

    def _listed(self) -> dict[str, str | None]:
        return read_json(self.path / _LIST) or {}

    def files(self) -> list[Path]:
        return [self.path / name for name in self._listed() or self._linked()]

    def intact(self) -> bool:
        listed = self._listed()
        return bool(listed) and all(
            sha256 and checksum(self.path / name) == sha256 for name, sha256 in listed.items()
        )

    def require_room(self, *patterns: str) -> None:
        """Refuse if a file that we may write, by these glob patterns, is someone else's."""
        if (self.path / _LIST).exists() and read_json(self.path / _LIST) is None:
            return  # the list is damaged, but shows that the report here is ours
        listed = self._listed() or self._linked()
        for file in (file for pattern in patterns for file in sorted(self.path.glob(pattern))):
            if file.relative_to(self.path).as_posix() not in listed:
                raise not_ours(file)

    def _linked(self) -> dict[str, str | None]:
        """For when the list is gone: our own index page, and the files that it links to."""
        try:
            page = (self.path / "index.html").read_text("utf-8")
        except (OSError, UnicodeError):
            return {}
        if "<footer>Made by lotlife " not in page:
            return {}
        links = re.findall(r'(?:href|src)="((?:csv/|figures/)?[\w-]+\.\w+)"', page)
        return dict.fromkeys(["index.html", *links])

    def replace_with(self, files: dict[str, bytes]) -> None:
        self.require_room(*files)
        before = self._listed() or self._linked()
        # Claim the names first, so that a killed run leaves no file that the next cannot own.
        write_json(self.path / _LIST, dict.fromkeys([*before, *files]))
        for name in before.keys() - files.keys():
            (self.path / name).unlink(missing_ok=True)
            with suppress(OSError):
                (self.path / name).parent.rmdir()
        for folder in {(self.path / name).parent for name in files}:
            remove_leftovers(folder)
        for name, content in files.items():
            with replacing(self.path / name) as temporary:
                temporary.write_bytes(content)
        sums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
        write_json(self.path / _LIST, sums)


def study_folder(results: Results, study: str) -> ReportFolder:
    return ReportFolder(results.report / "studies" / folder_name(study))


def study_files(formats: list[str], paper: bool) -> list[str]:
    """Patterns for all that a study's folder may come to hold."""
    patterns = ["index.html", *(FILES[key] for key in formats if key in FILES)]
    if formats:
        patterns += ["figures/figure-[0-9].*", "figures/figure-[0-9][0-9].*"]
    if formats and paper:
        patterns.append("errata.html")
    if "csv" in formats:
        patterns += [f"csv/table-{'?' * digits}.csv" for digits in (1, 2, 3)]
    return patterns
