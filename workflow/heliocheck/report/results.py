"""A station's stored results, as its page reads them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import pandas as pd

from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.store.stage_tables import StageTables

Made = TypeVar("Made")


@dataclass(frozen=True)
class StationResults:
    station_id: str
    station: Station
    config: Config
    tables: StageTables
    _kept: dict[object, Any] = field(default_factory=dict)

    def table(self, name: str) -> pd.DataFrame:
        """The station's rows of a table, as they are published."""
        return self.tables[name]

    def shared(self, make: Callable[["StationResults"], Made]) -> Made:
        """`make(self)`, made once for all the sections that ask."""
        if make not in self._kept:
            self._kept[make] = make(self)
        return self._kept[make]
