"""Two tables for every scheme: for the consumer's risk alone, and for both risks."""

from lotlife.plans import risks
from lotlife.plans.design import design
from lotlife.plans.schemes import Scheme
from lotlife.studies.shards import Block
from lotlife.tables.cells import Cells, after_life, by_model, lifetimes
from lotlife.tables.single import min_life_ratios


def results(scheme: Scheme, both_risks: bool) -> tuple[str, ...]:
    last = "p_accept" if both_risks else "min_life_ratio"
    return "p", *scheme.found(both_risks), "average_sample_number", "consumer_risk", last


def solve(scheme: Scheme, both_risks: bool, block: Block) -> Cells:
    lives, time = lifetimes(block), after_life(block, "time_ratio")
    bad = lives.failure_probability(time)
    good = lives.failure_probability(time, after_life(block, "life_ratio")) if both_risks else None
    given = {name: block.along(name) for name in (scheme.fixed if good else scheme.given)}
    confidence, alpha = block.along("confidence"), block.along("producer_risk")

    def for_model(poisson: bool) -> Cells:
        plans, status = design(scheme, given, bad, confidence, poisson, good, alpha)
        cells: Cells = {name: plans[name] for name in scheme.found(both_risks)} | {
            "average_sample_number": risks.average_sample_number(scheme, plans, bad, poisson),
            "consumer_risk": risks.verdicts(scheme, plans, bad, poisson)[0],
            "status": status,
        }
        if good:
            return cells | {"p_accept": risks.verdicts(scheme, plans, good, poisson)[0]}
        odds = risks.critical_odds(scheme, plans, alpha, poisson)
        return cells | min_life_ratios(lives, odds, time, status)

    return (by_model(block, for_model) if scheme.has_model else for_model(False)) | {"p": bad.p}
