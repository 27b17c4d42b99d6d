"""An analysis as typed at a command or in the form, and the reader's arguments for it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from survperm.core import InputError
from survperm.io.files import EVERY_COLUMN, Role, fold

_CODE_LIST = re.compile(r"((code:)?-?[\d.]+|NA)([, ]+((code:)?-?[\d.]+|NA))+")


@dataclass(frozen=True)
class Request:
    """The fields are the commands' options, and the form's controls."""

    path: str
    outcome: Sequence[str]
    group: str
    compares: bool = False  # every outcome and pair of groups, rather than one test
    weights: str | None = None
    clusters: Sequence[str] = ()  # several columns make one, here and in strata
    strata: Sequence[str] = ()
    covariates: Sequence[str] = ()
    categorical: Sequence[str] = ()
    where: Sequence[str] = ()
    levels: Sequence[str] = ()
    reference: str | None = None
    ranks: bool = False
    method: str | None = None  # the paper's test, and a second opinion if that warns
    alternative: str = "two-sided"
    n_resamples: int | None = None
    seed: int | None = None
    missing: Sequence[str] = ()
    keep: Sequence[str] = ()
    yes: Sequence[str] = ()
    sheet: str | None = None
    header_row: int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None

    def outcomes(self) -> list[str]:
        """Those that are tested. One test takes the last, as commands do with an option."""
        return list(dict.fromkeys(self.outcome if self.compares else self.outcome[-1:]))

    def kinds(self) -> list[str]:
        """The outcomes that are declared categorical, so that their answers' shares are tested."""
        declared = set(map(fold, self.categorical))
        return [name for name in self.outcomes() if fold(name) in declared]

    def for_shares(self, names: Sequence[str]) -> "Request":
        """The same question, with these outcomes taken as kinds of answer."""
        categorical = [*self.categorical, *names]
        return replace(
            self, outcome=self.outcomes(), categorical=categorical, compares=True, ranks=False
        )

    def typed(self, option: str) -> list[str]:
        """An option's values, as text. It is empty if the option is not set."""
        value = getattr(self, option)
        if value is None or value is False:
            return []
        return [str(value)] if isinstance(value, str | int) else list(value)

    def design(self) -> dict[str, str | tuple[str, ...] | None]:
        """The weights, clusters and strata, as the reader is asked for them."""
        several = {"clusters": self.clusters, "strata": self.strata}
        return {"weights": self.weights} | {
            job: tuple(names) if names[1:] else next(iter(names), None)
            for job, names in several.items()
        }

    def covariate_roles(self) -> dict[str, Role]:
        """Every covariate. One declared categorical need not be listed twice."""
        roles: dict[str, Role] = dict.fromkeys(self.covariates, "auto")
        outcomes = set(map(fold, self.outcomes()))
        for name in (name for name in self.categorical if fold(name) not in outcomes):
            alike = [known for known in roles if fold(known) == fold(name)]
            roles[alike[0] if alike and name not in alike else name] = "label"
        return roles

    def reader_options(self) -> dict[str, Any]:
        """The keyword arguments of `read_survey`."""
        columns = self._columns()
        names = {fold(name) for name in columns}
        options: dict[str, Any] = {"columns": columns}
        options |= {name: self._codes(name, names) for name in ("missing", "keep", "yes")}
        groups = [*self.levels, *([] if self.reference is None else [self.reference])]
        options |= {"levels": groups and {self.group: groups}, "where": list(self.where)}
        options = {name: value for name, value in options.items() if value}
        layout = ("sheet", "header_row", "encoding", "separator", "decimal")
        return options | {name: v for name in layout if (v := getattr(self, name)) is not None}

    def _columns(self) -> dict[Any, Role]:
        """A column with two jobs takes the stricter role, which is listed first."""
        weights, clusters, strata = self.design().values()
        jobs: list[tuple[object, Role]] = [
            (name, "label" if name in self.kinds() else "number") for name in self.outcomes()
        ]
        jobs += [(weights, "weight"), (clusters, "identifier"), (strata, "identifier")]
        jobs += [(self.group, "label"), *self.covariate_roles().items()]
        roles: dict[Any, Role] = {}
        for name, role in jobs:
            if name is not None:
                roles.setdefault(name, role)
        return roles

    def _codes(self, option: str, names: Collection[str]) -> dict[str, list[str]]:
        """From entries such as '-9', 'age=99' and 'age=98,99'. A name or a value may hold = too."""
        codes: dict[str, list[str]] = {}
        for entry in getattr(self, option):
            signs = [sign.start() for sign in re.finditer("=", entry)]
            known = [at for at in signs if fold(entry[:at]) in names]
            at = max(known if known or option == "yes" else signs, default=-1)
            column, typed = entry[: max(at, 0)].strip(), entry[at + 1 :].strip()
            if not typed:
                raise InputError(f"`{option}` needs a value, as in -9 or age=99, not {entry!r}.")
            is_list = option != "yes" and _CODE_LIST.fullmatch(typed)
            listed = re.split("[, ]+", typed) if is_list else [typed]
            codes.setdefault(column or EVERY_COLUMN, []).extend(listed)
        return codes
