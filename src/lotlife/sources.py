"""Where lotlife's own files are, and digests of them, so that caches and results follow edits."""

import hashlib
from functools import cache
from pathlib import Path

VERSION = "1.1.0"

PACKAGE = Path(__file__).resolve().parent

# The folder with the Snakefile, workflow/ and config/: inside a wheel, or the checkout.
SHIPPED = PACKAGE / "_shipped" if (PACKAGE / "_shipped").is_dir() else PACKAGE.parents[1]

SNAKEFILE = str(SHIPPED / "Snakefile")


@cache
def source_digest(*packages: str) -> str:
    """A digest of the code and templates of these subpackages, and of the top-level modules."""
    files = list(PACKAGE.glob("*.py"))
    for name in packages:
        files += [
            path
            for path in (PACKAGE / name).rglob("[!.]*")
            if path.is_file() and "__pycache__" not in path.parts
        ]
    digest = hashlib.sha256()
    for path in sorted(files):
        digest.update(path.relative_to(PACKAGE).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:16]
