"""Several plans, of which one is still to be chosen."""

from os import PathLike
from typing import TYPE_CHECKING, Generic, NoReturn

from lotlife.answers import documents
from lotlife.answers.base import Answers, Item
from lotlife.answers.paper import Picture
from lotlife.errors import InputError, option

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Choices(Answers[Item], Generic[Item]):
    _command: str = ""  # that gives the same answer

    def choices(self) -> dict[str, dict[str, object]]:
        """For each plan, by a short name, the keywords that would give it alone."""
        raise NotImplementedError

    def plot(self) -> "Figure":
        raise NotImplementedError

    def pictures(self) -> list[Picture]:
        return [documents.picture(self.plot(), documents.CURVE)]

    def _refuse(self, keyword: str) -> NoReturn:
        choosing = " and ".join(map(option, next(iter(self.choices().values()))))
        raise InputError(
            f"{option(keyword)} takes one plan, and these are {len(self)}; choose one with "
            f"{choosing}"
        )

    def save(self, path: str | PathLike[str]) -> NoReturn:
        self._refuse("save")

    def save_report(self, path: str | PathLike[str]) -> NoReturn:
        self._refuse("report")
