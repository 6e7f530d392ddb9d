"""A station's recommended values, from its records and what the other stages found."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from heliocheck.calibration.tables import FILLED_BY_FITS
from heliocheck.evidence.track_records import Evidence, shipped_evidence
from heliocheck.methods.estimator import Estimator
from heliocheck.methods.typical_year import typical_months
from heliocheck.products.tables import ADAPTED_VALUES
from heliocheck.recommending import tables
from heliocheck.recommending.answer import Answer
from heliocheck.recommending.by_month import corrections_in, departures_in, estimates_in
from heliocheck.recommending.candidates import Candidates, OtherStages
from heliocheck.recommending.filled import with_reasons
from heliocheck.recommending.long_term import long_term_rows
from heliocheck.recommending.method_names import MethodNames
from heliocheck.recommending.notes import notes_on
from heliocheck.records.products import Product, with_products
from heliocheck.records.record import Record, judged_records
from heliocheck.records.tables import FINDINGS
from heliocheck.settings.config import Config
from heliocheck.settings.station import Station
from heliocheck.store import database
from heliocheck.store.database import Table
from heliocheck.store.stage_tables import StageTables


@dataclass(frozen=True)
class Recommendation:
    """A station's answers, one for each of its records, and their tables."""

    station: Station
    config: Config
    records: list[Record]  # the dated one first
    products: list[Product]
    others: OtherStages
    evidence: Evidence

    @classmethod
    def of_stages(
        cls,
        station: Station,
        config: Config,
        stages: tuple[Path, Path, Path],
        of_network: Mapping[str, pd.DataFrame],
    ) -> "Recommendation":
        """From the files of screen, gate and estimate, and the network's rows about the station."""
        screened, judged, estimated = stages
        records, products = with_products(judged_records(screened, judged), screened, station)
        names = FILLED_BY_FITS.name, ADAPTED_VALUES.name
        filled, adapted = database.read_tables(estimated, names).values()
        corrections = corrections_in(StageTables([screened, judged])[FINDINGS.name])
        others = OtherStages(
            filled, estimates_in(of_network), departures_in(of_network), adapted, corrections
        )
        return cls(station, config, records, products, others, shipped_evidence())

    @cached_property
    def answers(self) -> list[Answer]:
        found = []
        for record in self.records:
            products = [one for one in self.products if one.record.long_term == record.long_term]
            estimator = Estimator(self.station, record, self.config.quality)
            given = products, self.others, self.evidence, self.config.methods
            found.append(Answer(Candidates(estimator, *given)))
        return found

    def fullest(self, channel: str) -> Answer | None:
        """The answer that has the channel in most months of the year."""

        def months(answer: Answer) -> int:
            return len(np.unique(answer.record.calendar.month[answer.channels[channel].known]))

        return max(filter(months, self.answers), key=months, default=None)

    def frames(self, names: MethodNames) -> dict[Table, pd.DataFrame]:
        """The rows of this package's tables."""
        monthly, long_term, notes = [], [], []
        dark = typical_months(self.station.latitude).extraterrestrial == 0
        for answer in self.answers:
            for channel, named in names.named(answer).items():
                if named.known.any():
                    rows = answer.record.month_keys().assign(
                        channel=channel,
                        low=np.maximum(named.value - named.below, 0),
                        high=named.value + named.above,
                        **vars(named),
                    )
                    monthly.append(rows[named.known])
                if answer is not self.fullest(channel):
                    continue
                values = answer.channels[channel]
                notes += [(channel, *note) for note in notes_on(answer, channel, values)]
                if channel != "dhi":
                    found = long_term_rows(answer.record, channel, values, dark)
                    long_term += [row | {"channel": channel} for row in found]
        recommended = pd.concat(monthly or [pd.DataFrame()])
        frames = {
            tables.RECOMMENDED: recommended,
            tables.LONG_TERM: pd.DataFrame(long_term),
            tables.NOTES: pd.DataFrame(notes, columns=tables.NOTES.column_names),
            tables.FILLED: with_reasons(self.others.filled, recommended, self.others.departures),
        }
        return {table: rows.reindex(columns=table.column_names) for table, rows in frames.items()}
