"""Which studies a build is about, and where the papers' printed values are."""

from collections.abc import Sequence
from pathlib import Path

from lotlife.errors import InputError, unknown
from lotlife.sources import SHIPPED
from lotlife.studies.yaml_text import YamlDocument


def config_folder() -> Path:
    """./config if it is a lotlife configuration, else the one that ships with lotlife."""
    local = Path("config")
    ours = (local / "config.yaml").is_file() and (local / "studies").is_dir()
    return local if ours else SHIPPED / "config"


def study_path(given: Path, config: Path) -> Path:
    """A study file, or the bare name of one in config/studies, such as `atlas`."""
    if given.is_file() or given.suffix or len(given.parts) != 1:
        return given
    folders = SHIPPED / "config" / "studies", config / "studies"
    known = {path.stem: path for folder in folders for path in sorted(folder.glob("*.yaml"))}
    if given.name not in known:
        raise InputError(f"{given}: no such file, and {unknown('shipped study', given, known)}")
    return known[given.name]


def study_paths(given: Sequence[Path], config: Path) -> list[Path]:
    if given:
        return [study_path(path, config) for path in given]
    document = YamlDocument(config / "config.yaml")
    data = document.data if isinstance(document.data, dict) else {}
    listed = data.get("studies")  # other keys belong to other people's rules
    if not (listed and isinstance(listed, list) and all(isinstance(x, str) for x in listed)):
        raise document.error_at(("studies",), "expected a list of study files")
    return [config / path for path in listed]


def papers_folder(config: Path) -> Path:
    return (config if (config / "papers").is_dir() else SHIPPED / "config").resolve() / "papers"
