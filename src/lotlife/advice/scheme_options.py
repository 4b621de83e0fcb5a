"""What `plan` and `oc` share about schemes: which options apply, and what each assumes."""

from lotlife.advice.product import (
    Answer,
    Product,
)
from lotlife.errors import InputError
from lotlife.plans.schemes import Numbers, Scheme


def flag(name: str) -> str:
    return f"-{name}" if len(name) == 1 and name != "n" else f"--{name.replace('_', '-')}"


def require_applicable(
    scheme: Scheme,
    given: Numbers,
    product: Product,
    allowed: tuple[str, ...],
    needed: tuple[str, ...],
) -> None:
    for name in sorted(given.keys() - set(allowed)):
        raise InputError(
            f"{flag(name)} does not apply to a {scheme.label}, which takes "
            f"{', '.join(map(flag, allowed))}"
        )
    for name in (name for name in needed if name not in given):
        raise InputError(f"a {scheme.label} needs {flag(name)}")
    if product.poisson and not scheme.has_model:
        raise InputError("a finite lot's count is hypergeometric; --model poisson does not apply")


def with_scheme_assumptions(answer: Answer, scheme: Scheme) -> Answer:
    if not scheme.has_model:
        answer["model"] = "hypergeometric"
        answer["assumptions"][-1] = "Units are drawn at random from the lot (hypergeometric count)."
    if scheme.assumes:
        answer["assumptions"].append(f"A {scheme.label} assumes {scheme.assumes}.")
    return answer
