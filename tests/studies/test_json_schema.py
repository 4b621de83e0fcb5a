import json

import jsonschema
import pytest
import yaml

from lotlife.studies.json_schema import study_schema


def test_the_published_schema_is_current_and_takes_every_shipped_study(checkout):
    schema = json.loads((checkout / "config/study.schema.json").read_text())
    assert schema == study_schema()
    for path in checkout.glob("config/studies/*.yaml"):
        jsonschema.validate(yaml.safe_load(path.read_text()), schema)
    jsonschema.validate({"confidence": ["95%", "1e-3"], "formats": "PDF", "life": "b1"}, schema)


@pytest.mark.parametrize(
    "wrong",
    [
        {"confidense": 0.9},
        {"tables": ["plan"]},
        {"c": {"from": 1}},
        {"c": "two"},
        {"distributions": "weibul"},
        {"use_temperature": 55},
    ],
)
def test_it_marks_slips(wrong):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(wrong, study_schema())
