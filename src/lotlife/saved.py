"""The saved plan: a JSON file of the keywords that `oc` and `decide` would otherwise be given."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from lotlife.design.demonstration import Demonstration
from lotlife.details import Details
from lotlife.errors import InputError
from lotlife.options.keywords import Keywords
from lotlife.plans.plan import Plan
from lotlife.plans.register import find_scheme
from lotlife.plans.timed.fixed import TotalTimePlan
from lotlife.plans.timed.plan import TimePlan
from lotlife.plans.timed.sequential import SequentialTimePlan
from lotlife.records.carrying import carried_files
from lotlife.sources import VERSION
from lotlife.store.outputs import Name, require_replaceable, write_output

FORMAT, FORMAT_VERSION = "lotlife plan", 2
MAX_BYTES, MAX_DOCUMENT_BYTES = 2_000_000, 50_000_000

Content = dict[str, Any]  # as JSON


@dataclass(frozen=True)
class SavedPlan:
    name: str
    plan: Plan | TimePlan
    terms: Keywords
    details: Details
    content: Content

    @property
    def identifier(self) -> str:
        return identifier_of(self.content)

    @classmethod
    def of(cls, name: str, content: Content) -> "SavedPlan":
        try:
            numbers = dict(content["plan"])
            scheme = numbers.pop("scheme")
            if "accept_times" in numbers:
                plan: Plan | TimePlan = SequentialTimePlan(**numbers)
            elif scheme == TotalTimePlan.scheme:
                plan = TotalTimePlan(**numbers)
            else:
                plan = find_scheme(scheme).as_saved(numbers)
            # Version 1 differs only in having no `time_unit` among its terms.
            details = Details.of(content.get("details", {}))
            return cls(name, plan, Keywords(content["terms"]), details, content)
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise unusable(name, error) from None


def unusable(name: str, cause: Exception) -> InputError:
    return InputError(f"{name}: damaged: it holds no usable plan ({cause})", "plan")


def terms_to_save(asked: Keywords, demonstration: Demonstration) -> dict[str, object]:
    """In one spelling, so that two sets of terms can be compared."""
    terms = asked.terms | demonstration.settled_terms()
    return {name: value for name, value in terms.items() if value is not None}


def content_of(
    plan: Any,
    terms: Mapping[str, object],
    words: Sequence[str],
    warnings: Sequence[str],
    details: Details,
) -> Content:
    content = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "lotlife": VERSION,
        "plan": {"scheme": plan.scheme, **asdict(plan)},
        "terms": terms,
        "in_words": list(words),
        "warnings": list(warnings),
    }
    return with_details(content, details)


def with_details(content: Content, details: Details) -> Content:
    kept = {key: value for key, value in content.items() if key not in ("details", "sha256")}
    kept |= {"details": details.filled()} if details.filled() else {}
    return json.loads(json.dumps(kept | {"sha256": _checksum(kept)}))


def identifier_of(content: Content) -> str:
    """From the plan's numbers and terms alone, so that no wording, detail or release changes it."""
    digits = _checksum({key: content[key] for key in ("plan", "terms")}).upper()
    return f"{digits[:4]}-{digits[4:8]}"


def as_bytes(content: Content) -> bytes:
    """A byte of a name that is not UTF-8 becomes the escape that JSON reads it back from."""
    text = json.dumps(content, indent=1, ensure_ascii=False) + "\n"
    return text.encode(errors="backslashreplace")


def _checksum(content: Content) -> str:
    """Of the values, not the bytes, so that mail and editors may change spacing and line ends."""

    def plain(value: object) -> object:
        if isinstance(value, dict):
            return {key: plain(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [*map(plain, value)]
        return int(value) if isinstance(value, float) and value.is_integer() else value

    return hashlib.sha256(json.dumps(plain(content), sort_keys=True).encode()).hexdigest()


def require_room(path: Name) -> None:
    """A plan replaces only another saved plan, or an empty file."""
    require_replaceable(path, "save")
    try:
        with Path(path).open("rb") as file:
            raw = file.read(MAX_BYTES)
        if not raw or json.loads(raw)["format"] == FORMAT:
            return
    except FileNotFoundError:
        return
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        pass
    raise InputError(f"{path}: exists, and is not a saved plan; choose another name", "save")


def save(path: Name, saved: Content, inputs: Sequence[Name]) -> None:
    require_room(path)
    write_output(path, "save", as_bytes(saved), inputs)


def load(path: Name) -> SavedPlan:
    try:
        with Path(path).open("rb") as file:
            return parsed(file.read(MAX_DOCUMENT_BYTES + 1), str(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}", "plan") from None


def parsed(raw: bytes, name: str) -> SavedPlan:
    """A saved plan, or a test plan, report or record sheet that carries one."""
    try:
        files = carried_files(raw) if len(raw) <= MAX_DOCUMENT_BYTES else None
    except InputError as error:
        raise InputError(f"{name}: {error.marked}", "plan") from None
    if files is None:
        return _from_json(raw, name)
    plans = [_from_json(file, name) for file in files if FORMAT.encode() in file]
    if len({each.identifier for each in plans}) == 1:
        return plans[0]
    cause = (
        "carries several plans; give the document of just one"
        if plans
        else "carries no saved plan; give the test plan's file as lotlife wrote it, since a scan "
        "or a reprint loses the attachment"
    )
    raise InputError(f"{name}: {cause}", "plan")


def _from_json(raw: bytes, name: str) -> SavedPlan:
    def refusal(cause: str) -> InputError:
        return InputError(f"{name}: {cause}", "plan")

    if len(raw) > MAX_BYTES:
        raise refusal(f"not a saved plan: larger than the limit of {MAX_BYTES // 10**6} MB")
    try:
        saved = json.loads(raw)
        if not isinstance(saved, dict) or saved.get("format") != FORMAT:
            raise refusal("not a saved plan, a test plan or a record sheet that lotlife wrote")
        version = saved.get("format_version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise refusal(f"format version {version} is from a newer lotlife; upgrade")
        if saved.get("sha256") != _checksum({k: v for k, v in saved.items() if k != "sha256"}):
            raise refusal("damaged, or edited since it was saved; design and save the plan again")
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}: damaged, or not a saved plan", "plan"
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise refusal("damaged, or not a saved plan") from None
    return SavedPlan.of(name, saved)
