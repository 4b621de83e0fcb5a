"""Several plans for one requirement: a trade-off within a scheme, or a comparison of schemes."""

from typing import TYPE_CHECKING

from lotlife.answers.choices import Choices
from lotlife.answers.plan import PlanAnswer
from lotlife.answers.report import Block, Grid, aside, paragraph, warned
from lotlife.wording import UP, figures, listed, percent

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class PlanList(Choices[PlanAnswer]):
    """Plans to choose from. Each item is a `PlanAnswer`."""

    @property
    def _designed(self) -> list[PlanAnswer]:
        return [each for each in self if not each.no_plan]

    def choices(self) -> dict[str, dict[str, object]]:
        return {self._name(each): self._choosing(each) for each in self._designed}

    def _choosing(self, each: PlanAnswer) -> dict[str, object]:
        return {number.name: each[number.name] for number in each.plan.given}

    def plot(self) -> "Figure":
        """Their operating characteristics, as a Matplotlib figure."""
        from lotlife.answers import plots

        return plots.operating_characteristic([each._demonstration for each in self._designed])

    def _name(self, each: PlanAnswer) -> str:
        return ", ".join(f"{number.name} = {each[number.name]}" for number in each.plan.given)

    def _warned(self) -> list[Block]:
        """A warning that is not about all the plans says which it is about."""
        plans = self._designed
        lines = []
        for line in self.warnings:
            names = [self._name(each) for each in plans if line in each.warnings]
            lines.append(line if len(names) in (0, len(plans)) else f"{listed(names)}: {line}")
        return warned(lines)

    def _closing(self) -> list[Block]:
        plans = self._designed
        assumptions = dict.fromkeys(line for each in plans for line in each.assumptions)
        worst = plans[0]._worst_case()
        if self._worst_differs:
            worst = [paragraph("Each holds over the whole range; its worst case is in its row.")]
        if plans[0]._origin:
            worst = [
                paragraph(f"For the first, {plans[0].plan.in_brief()}:"),
                *plans[0]._worst_case(),
            ]
        if varied := plans[0]._sensitivity():
            worst = [paragraph(f"For {plans[0].plan.in_brief()}:"), *varied, *worst]
        return [
            *plans[0]._accelerated(),
            *worst,
            aside("Assumed:", *assumptions),
            *plans[0]._reading(),
        ]

    @property
    def _worst_differs(self) -> bool:
        return len({each._worst_words() for each in self._designed}) > 1

    def report(self) -> list[Block]:
        first, scheme = self[0], type(self[0].plan)
        columns = {
            number.name: [str(each[number.name]) for each in self]
            for number in (*scheme.given, *scheme.found(both_risks=False))
        }
        if first.plan.most_samples != 1:
            columns["average units"] = [f"{each.average_sample_number:.1f}" for each in self]
        if first.test_time:
            columns["test time"] = [each._time() for each in self]
        opening = f"Each {scheme.label} shows {first._goal()}."
        if first.solved_for == "confidence":
            columns[first._belief] = [each._confidence() for each in self]
            opening = (
                f"The {first._belief} with which each shows a {first.measure} of at least "
                f"{first._required()}."
            )
        elif first.solved_for == "reliability":
            columns["reliability"] = [each._required() for each in self]
            opening = (
                f"The least {first.measure} that each shows, with {first._confidence()} "
                f"{first._belief}."
            )
        elif first.prior:
            columns["n without prior"] = [str(each.n_without_prior or "-") for each in self]
        columns["consumer's risk"] = [percent(each.consumer_risk, UP) for each in self]
        if first.model != "binomial":
            columns["real risk"] = [percent(each.real_consumer_risk, UP) for each in self]
        passing = f"{first.measure} to pass {percent(1 - first.producer_risk)}"
        columns[passing] = [each._needed() for each in self]
        if self._worst_differs:
            columns["worst case"] = [each._worst_words() for each in self]
        return [
            paragraph(opening, scheme.general_rule()),
            *self._warned(),
            Grid(list(columns), list(zip(*columns.values(), strict=True))),
            *self._closing(),
        ]


class Comparison(PlanList):
    """One plan of each scheme."""

    def _name(self, each: PlanAnswer) -> str:
        return each.scheme

    def _choosing(self, each: PlanAnswer) -> dict[str, object]:
        return {"scheme": each.scheme} | ({} if each.good else super()._choosing(each))

    def report(self) -> list[Block]:
        first = self._designed[0]
        but = ", unless a warning says otherwise" if self.warnings else ""
        if first.good:
            last, legend = "producer", "Consumer and producer are the real risks."
        else:
            last = f"to pass {percent(1 - first.producer_risk)}"
            legend = (
                f"Consumer is the real risk; the last column is the {first.measure} that a lot "
                "needs. Give a good lot (--good-life) to compare at equal risks."
            )
        headings = ["scheme", "plan", "units", "average", "test time", "consumer", last]
        return [
            paragraph(f"Each plan shows {first._goal()}{but}."),
            *self._warned(),
            Grid(headings, [*map(_compared, self)], left=(0, 1)),
            paragraph(
                legend,
                "The average is in units, for a lot just at the requirement. Each further sample "
                "adds the test time again.",
            ),
            *self._closing(),
        ]


def _compared(each: PlanAnswer) -> list[str]:
    if each.no_plan:
        return [each.scheme, "no plan", *["-"] * 5]
    units, time = str(each.n), each._time()
    if each.most_units != each.n:
        units += f"-{each.most_units}" if each.most_units else "+"
        if each.test_time:
            time += f"-{figures(each.longest_test_time)}" if each.longest_test_time else "+"
    risk = each.real_producer_risk
    return [
        each.scheme,
        each.plan.in_brief(),
        units,
        f"{each.average_sample_number:.1f}",
        time,
        percent(each.real_consumer_risk, UP),
        each._needed() if risk is None else percent(risk, UP),
    ]
