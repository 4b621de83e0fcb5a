import lotlife
from lotlife.plans import searches


def test_the_bulk_dependent_state_search_finds_what_the_rounds_do(monkeypatch):
    study = {
        "tables": "dependent_state_run_two_point",
        "reliability": [0.1, 0.5, 0.9, 0.999],
        "good_reliability": [0.75, 0.95, 0.9999],
        "confidence": [0.5, 0.75, 0.99],  # with p = 0.5, the first two give exact ties
        "producer_risk": [0.0625, 0.25],
    }
    quick = lotlife.compile_study(study)
    monkeypatch.setattr(searches, "_WORTH_COMPILING", 10**9)
    assert quick == lotlife.compile_study(study)
