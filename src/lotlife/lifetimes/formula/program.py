"""A formula as a list of steps, each a primitive operation on earlier steps."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

Value = TypeVar("Value")


class Step(NamedTuple):
    operation: str  # "number" and "name" have text; the rest have operands
    operands: tuple[int, ...] = ()
    text: str = ""


class Program:
    """Steps are referred to by position. A repeated subexpression is stored, and run, once."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.varies: list[bool] = []  # whether each step depends on x
        self._positions: dict[Step, int] = {}
        self._schedules: dict[int, list[int]] = {}

    def _add(self, step: Step) -> int:
        if step not in self._positions:
            self._positions[step] = len(self.steps)
            self.steps.append(step)
            self.varies.append(step.text == "x" or any(self.varies[i] for i in step.operands))
        return self._positions[step]

    def number(self, text: str) -> int:
        return self._add(Step("number", text=text))

    def name(self, text: str) -> int:
        return self._add(Step("name", text=text))

    def apply(self, operation: str, *operands: int) -> int:
        """Add a step, in a form that loses less to rounding where there is one."""
        first, last = operands[0], self.steps[operands[-1]]
        if operation == "*" and self.number("1") in operands:
            return operands[1] if first == self.number("1") else first
        if operation == last.operation == "-" and last.operands[0] == first:
            return last.operands[1]  # 1 − (1 − u), as when a family is built on another's CDF
        if operation == "/" and last.operation == "+" and first in last.operands:
            # In a / (a + b) the errors of the two a's cancel, which a running bound cannot see.
            other = last.operands[1] if first == last.operands[0] else last.operands[0]
            return self._add(Step("share", (first, other)))
        if operation == "^" and last.operation == "number" and last.text in ("2", "3", "4"):
            power = first
            for _ in range(int(last.text) - 1):
                power = self.apply("*", power, first)
            return power
        return self._add(Step(operation, operands))

    def schedule(self, result: int) -> list[int]:
        """The steps that `result` needs, in order."""
        if result not in self._schedules:
            needed = {result}
            for position in range(result, -1, -1):
                if position in needed:
                    needed.update(self.steps[position].operands)
            self._schedules[result] = sorted(needed)
        return self._schedules[result]

    def run(
        self,
        result: int,
        operations: Mapping[str, Callable[..., Value]],
        names: Mapping[str, Value],
    ) -> Value:
        """Evaluate in whichever arithmetic `operations` implements."""
        values: dict[int, Value] = {}
        for position in self.schedule(result):
            operation, operands, text = self.steps[position]
            if operation == "name":
                values[position] = names[text]
            elif operation == "number":
                values[position] = operations["number"](text)
            else:
                values[position] = operations[operation](*(values[i] for i in operands))
        return values[result]
