"""The derivative of a formula with respect to x, as further steps of its program."""

from lotlife.lifetimes.formula.parser import Parser
from lotlife.lifetimes.formula.program import Program

# The partial derivative by each operand a, b, c of a step whose value is v.
_PARTIALS = {
    "+": ("1", "1"),
    "-": ("1", "-1"),
    "*": ("b", "a"),
    "/": ("1 / b", "-v / b"),
    "^": ("b * a^(b - 1)", "v * log(a)"),
    "share": ("b / (a + b) / (a + b)", "-v / (a + b)"),
    "negate": ("-1",),
    "exp": ("v",),
    "log": ("1 / a",),
    "sin": ("cos(a)",),
    "atan": ("1 / (1 + a^2)",),
    "erf": ("2 * exp(-a^2) / sqrt(pi)",),
    "gammainc": ("", "exp((a - 1) * log(b) - b - lgamma(a))"),
    "betainc": ("", "", "c^(a - 1) * (1 - c)^(b - 1) / beta(a, b)"),
}


def differentiate(program: Program, result: int) -> int:
    slopes: dict[int, int] = {}
    for position in program.schedule(result):
        if not program.varies[position]:
            continue
        operation, operands, _ = program.steps[position]
        if operation == "name":
            slopes[position] = program.number("1")
        elif operation == "max":
            choices = [slopes.get(operand, program.number("0")) for operand in operands]
            slopes[position] = program.apply("if_greater", *operands, *choices)
        else:
            names = dict(zip("abc", operands, strict=False), v=position)
            terms = [
                program.apply("chain", Parser(program, partial, names).parse(), slopes[operand])
                for partial, operand in zip(_PARTIALS[operation], operands, strict=True)
                if operand in slopes
            ]
            slopes[position] = terms[0] if len(terms) == 1 else program.apply("+", *terms)
    return slopes.get(result, program.number("0"))
