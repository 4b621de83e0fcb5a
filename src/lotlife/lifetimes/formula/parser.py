"""The formula language: numbers, names, + - * / ^, brackets and a fixed list of functions."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal

from lotlife.errors import InputError, quoted, unknown
from lotlife.lifetimes.formula.program import Program

MAX_LENGTH = 1000
MAX_DEPTH = 40

# Each function's number of arguments, and its meaning in terms of others (none: a primitive).
FUNCTIONS: dict[str, tuple[int, str | None]] = {
    "exp": (1, None),
    "expm1": (1, "exp(a) - 1"),
    "log": (1, None),
    "ln": (1, "log(a)"),
    "log1p": (1, "log(1 + a)"),
    "log2": (1, "log(a) / log(2)"),
    "log10": (1, "log(a) / log(10)"),
    "sqrt": (1, "a^0.5"),
    "pow": (2, "a^b"),
    "abs": (1, "max(a, -a)"),
    "max": (2, None),
    "min": (2, "-max(-a, -b)"),
    "sin": (1, None),
    "cos": (1, "1 - 2 * sin(a / 2)^2"),
    "tan": (1, "sin(a) / cos(a)"),
    "asin": (1, "2 * atan(a / (1 + sqrt((1 - a) * (1 + a))))"),
    "acos": (1, "2 * asin(sqrt((1 - a) / 2))"),
    "atan": (1, None),
    "arcsin": (1, "asin(a)"),
    "arccos": (1, "acos(a)"),
    "arctan": (1, "atan(a)"),
    "sinh": (1, "(exp(a) - exp(-a)) / 2"),
    "cosh": (1, "(exp(a) + exp(-a)) / 2"),
    "tanh": (1, "(1 - exp(-2 * a)) / (1 + exp(-2 * a))"),
    "erf": (1, None),
    "erfc": (1, "1 - erf(a)"),
    "normcdf": (1, "(1 + erf(a / sqrt(2))) / 2"),
    "Phi": (1, "normcdf(a)"),
    "ndtr": (1, "normcdf(a)"),
    "gamma": (1, "exp(lgamma(a))"),
    "lgamma": (1, None),
    "beta": (2, "exp(lgamma(a) + lgamma(b) - lgamma(a + b))"),
    "gammainc": (2, None),
    "gammaincc": (2, "1 - gammainc(a, b)"),
    "betainc": (3, None),
}
# How many leading arguments are shapes, and so may not depend on x.
_SHAPE_ARGUMENTS = {"gamma": 1, "lgamma": 1, "beta": 2, "gammainc": 1, "betainc": 2}

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?|[^\W\d_]\w*|\*\*|\S")
_AS_PRINTED = str.maketrans("−–×·", "--**")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Parser:
    """Recursive descent. `bound` maps names to existing steps; other names are collected."""

    def __init__(self, program: Program, text: str, bound: Mapping[str, int]) -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(f"the formula has {len(text):,} characters; the limit is {MAX_LENGTH}")
        found = _TOKEN.finditer(text.translate(_AS_PRINTED))
        self.tokens = [(match[0], match.start() + 1) for match in found] + [("", len(text) + 1)]
        self.program, self.bound = program, bound
        self.free: list[str] = []
        self.at = self.depth = 0

    def parse(self) -> int:
        result = self._sum()
        self._expect("")
        return result

    def _take(self, *wanted: str) -> str | None:
        token = self.tokens[self.at][0]
        if token not in wanted:
            return None
        self.at += 1
        return token

    def _unexpected(self, wanted: str) -> InputError:
        token, column = self.tokens[self.at]
        found = quoted(token) if token else "the end"
        hint = " (write * for a product)" if wanted == "an operator" and token != ")" else ""
        return InputError(f"at character {column}: expected {wanted}, found {found}{hint}")

    def _expect(self, token: str) -> None:
        if self._take(token) is None:
            raise self._unexpected(f"'{token}'" if token else "an operator")

    def _sum(self) -> int:
        result = self._product()
        while operator := self._take("+", "-"):
            result = self.program.apply(operator, result, self._product())
        return result

    def _product(self) -> int:
        result = self._signed()
        while operator := self._take("*", "/"):
            result = self.program.apply(operator, result, self._signed())
        return result

    def _signed(self) -> int:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(f"the formula nests more than {MAX_DEPTH} deep")
        if sign := self._take("+", "-"):
            result = self._signed()
            if sign == "-":
                result = self.program.apply("negate", result)
        else:
            is_e = self.tokens[self.at][0] == "e" and "e" not in self.bound
            result = self._atom()
            if self._take("^", "**"):
                exponent = self._signed()
                step = ("exp", exponent) if is_e else ("^", result, exponent)
                result = self.program.apply(*step)
        self.depth -= 1
        return result

    def _atom(self) -> int:
        token, column = self.tokens[self.at]
        if self._take(*_CLOSING):
            result = self._sum()
            self._expect(_CLOSING[token])
            return result
        if re.match(r"\.?[0-9]", token):
            if Decimal(token) and not 1e-300 < float(token) < math.inf:
                raise InputError(f"at character {column}: {quoted(token)} is out of range")
            self.at += 1
            return self.program.number(format(Decimal(token), "g"))
        if not token[:1].isalpha():
            raise self._unexpected("a number, a name or a bracket")
        self.at += 1
        if self._take("("):
            try:
                return self._call(token)
            except LookupError as problem:
                raise InputError(f"at character {column}: {problem.args[0]}") from None
        if token in self.bound:
            return self.bound[token]
        if token == "pi":
            return self.program.number(token)
        if token == "e":
            return self.program.apply("exp", self.program.number("1"))
        if token != "x" and token not in self.free:
            self.free.append(token)
        return self.program.name(token)

    def _call(self, name: str) -> int:
        if name not in FUNCTIONS:
            if name == "x" or name in self.bound:
                raise LookupError(f"{quoted(name)} is not a function (write * for a product)")
            raise LookupError(unknown("function", name, FUNCTIONS))
        arguments = [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        self._expect(")")
        count, meaning = FUNCTIONS[name]
        if len(arguments) != count:
            raise LookupError(f"{name} takes {count} argument{'s' * (count > 1)}")
        shapes = _SHAPE_ARGUMENTS.get(name, 0)
        if any(self.program.varies[i] for i in arguments[:shapes]):
            where = "only be the last argument" if shapes < count else "not be an argument"
            raise LookupError(f"x may {where} of {name}")
        if meaning is None:
            return self.program.apply(name, *arguments)
        return Parser(self.program, meaning, dict(zip("ab", arguments, strict=False))).parse()
