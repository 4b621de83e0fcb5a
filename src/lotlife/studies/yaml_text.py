"""Reading YAML safely: every scalar stays text, and every value remembers its line.

Types come from the study's schema, not from YAML's guesses, which read `1e-3` as text and `010`
as 8. The document is built from parser events, so that its size and depth can be limited.
"""

import codecs
from pathlib import Path
from typing import Any

import yaml

from lotlife.errors import InputError, quoted

MAX_BYTES = 1_000_000
MAX_VALUES = 200_000
MAX_DEPTH = 12

Place = tuple[str | int, ...]


def key_path(place: Place) -> str:
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step[:40]}" for step in place)
    return "".join(steps).lstrip(".")


class YamlDocument:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lines: dict[Place, int] = {}
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        self._events = yaml.parse(self._text(), Loader=loader)
        try:
            self.data = self._root()
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            cause = " ".join(filter(None, [error.problem, error.context]))
            raise self._error(mark.line + 1 if mark else 1, f"broken YAML: {cause}") from None
        except yaml.YAMLError as error:
            raise InputError(f"{path}: broken YAML: {str(error).splitlines()[0]}") from None

    def error_at(self, place: Place, cause: object) -> InputError:
        """An error that names the file, the line and the key."""
        known = (place[:length] for length in range(len(place), -1, -1))
        line = next((self._lines[part] for part in known if part in self._lines), 1)
        key = key_path(place)
        return self._error(line, f"{key}: {cause}" if key and key.isprintable() else cause)

    def _error(self, line: int, cause: object) -> InputError:
        return InputError(f"{self.path}, line {line}: {cause}")

    def _text(self) -> str:
        try:
            with self.path.open("rb") as file:
                raw = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror}") from None
        if len(raw) > MAX_BYTES:
            raise InputError(f"{self.path}: larger than the limit of {MAX_BYTES:,} bytes")
        wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            return raw.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeDecodeError as error:
            line = raw[: error.start].count(b"\n") + 1
            raise self._error(line, "the text is not UTF-8; save the file as UTF-8") from None

    def _root(self) -> Any:
        data, documents = None, 0
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                found = self._value(next(self._events), ())
                documents += found is not None
                if documents > 1:
                    raise self._error(_line(event), "a second YAML document; keep one in a file")
                data = data if found is None else found
        return data

    def _value(self, event: Any, place: Place) -> Any:
        self._lines.setdefault(place, _line(event))
        before = self._values
        self._values += 1
        if len(place) > MAX_DEPTH:
            raise self._error(_line(event), f"nested more than {MAX_DEPTH} deep")
        value: Any
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(_line(event), f"unknown alias {quoted(event.anchor)}")
            value, size = self._anchors[str(event.anchor)]
            self._values += size
        elif event.tag and not event.tag.endswith((":str", ":int", ":float", ":seq", ":map")):
            raise self._error(_line(event), f"the YAML tag {quoted(event.tag)} is not allowed")
        elif isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in ("", "~", "null") else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = []
            while not isinstance(item := next(self._events), yaml.SequenceEndEvent):
                value.append(self._value(item, (*place, len(value))))
        else:
            value = self._mapping(place)
        if self._values > MAX_VALUES:
            cause = f"more than {MAX_VALUES:,} values, once aliases are expanded"
            raise self._error(_line(event), cause)
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _mapping(self, place: Place) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        while not isinstance(key := next(self._events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise self._error(_line(key), "a key must be a plain word")
            if key.value in mapping:
                first = self._lines[(*place, key.value)]
                cause = f"the key {quoted(key.value)} is repeated (first on line {first})"
                raise self._error(_line(key), cause)
            self._lines[(*place, key.value)] = _line(key)
            mapping[key.value] = self._value(next(self._events), (*place, key.value))
        if isinstance(mapping.get("<<"), dict):
            return mapping.pop("<<") | mapping
        return mapping


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
