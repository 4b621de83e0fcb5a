"""The study file's JSON Schema, for editors. `python -m lotlife.studies.json_schema` prints it.

It checks keys, words and forms; only lotlife itself checks ranges and combinations.
"""

import json
from collections.abc import Iterable
from typing import Any

from lotlife import arguments
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.plans.schemes import mil_std_105
from lotlife.studies.schema import FORMAT_ALIASES, FORMATS, StudyFile
from lotlife.tables.register import TABLES

Schema = dict[str, Any]

_TEXT = {"type": ["string", "number"]}
_AXIS = {"$ref": "#/definitions/axis"}


def _one_or_many(item: Schema, least: int = 1) -> Schema:
    return {"anyOf": [item, {"type": "array", "items": item, "minItems": least}]}


def _word(choices: Iterable[str]) -> Schema:
    """The list is what an editor offers; the pattern lets any capitals pass, as lotlife does."""
    words = list(choices)
    either_case = (
        "".join(f"[{x.lower()}{x.upper()}]" if x.isalpha() else x for x in word) for word in words
    )
    return {
        "anyOf": [{"enum": words}, {"type": "string", "pattern": f"^({'|'.join(either_case)})$"}]
    }


def _keys(properties: Schema, *required: str) -> Schema:
    needed = {"required": list(required)} if required else {}
    return {"type": "object", "properties": properties, "additionalProperties": False} | needed


def _distribution() -> Schema:
    name = {"anyOf": [{"enum": list(BUILT_IN)}, _TEXT]}
    entry = {
        "name": name,
        "cdf": {"type": "string", "description": "Your own CDF, in x and the shapes."},
        "scipy": {"type": "string", "description": "A continuous family of scipy.stats."},
        "shape": {"type": ["object", "null"], "additionalProperties": _AXIS},
    }
    return {"anyOf": [{"enum": list(BUILT_IN)}, _keys(entry, "name")]}


def study_schema() -> Schema:
    temperature = {"type": "string", "pattern": "[CFKcfk]$"}
    life = {
        "anyOf": [
            _word(["mean", "median", "scale", "B10"]),
            {"type": "string", "pattern": "^[Bb][0-9.]"},
        ]
    }
    special: dict[str, Schema] = {
        "title": _TEXT,
        "paper": {"type": "string"},
        "distributions": _one_or_many(_distribution()),
        "tables": _one_or_many(_word(TABLES)),
        "formats": _one_or_many(_word([*FORMATS, *FORMAT_ALIASES]), least=0),
        "life": _one_or_many(life),
        "model": _one_or_many(_word(arguments.COUNT_LAWS)),
        "use_temperature": _one_or_many(temperature),
        "test_temperature": _one_or_many(temperature),
        "inspection": _one_or_many(_word(mil_std_105.INSPECTIONS)),
        "code_letter": _one_or_many(_word(mil_std_105.CODE_LETTERS)),
    }
    properties = {}
    for key in StudyFile.model_fields:
        users = [name for name, spec in TABLES.items() if key in spec.axes]
        described = {"description": f"An axis of: {', '.join(users)}."} if users else {}
        properties[key] = special.get(key, {"allOf": [_AXIS]}) | described
    number = {"$ref": "#/definitions/number"}
    steps = _keys({"from": number, "to": number, "step": number}, "from", "to")
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "lotlife study",
        **_keys(properties),
        "definitions": {
            "number": {"type": ["number", "string"], "pattern": r"^[-+]?[0-9.][-+0-9._eE]* ?%?$"},
            "axis": _one_or_many({"anyOf": [number, steps]}),
        },
    }


if __name__ == "__main__":
    print(json.dumps(study_schema(), indent=1))
