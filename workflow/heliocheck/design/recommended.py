"""The route that is read off the recommended sky, and so has intervals."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from heliocheck.arrays import Floats, floats, ratio
from heliocheck.design.route import RECOMMENDED, Route
from heliocheck.methods import ground
from heliocheck.methods.typical_year import typical_months
from heliocheck.recommending.answer import Answer
from heliocheck.recommending.long_term import long_term_interval
from heliocheck.recommending.notes import notes_on_any_plane
from heliocheck.recommending.recommend import Recommendation
from heliocheck.transposition.surface import Surface


@dataclass(frozen=True)
class RecommendedRoute(Route):
    """A surface gets here what the table `long_term` gives a plane that is not measured."""

    answer: Answer
    usually_anisotropic: ClassVar[bool] = True

    @property
    def notes(self) -> Sequence[tuple[str, str]]:
        used = self.answer.ghi.standing_for_the_climate(self.answer.record.calendar)
        return list(notes_on_any_plane(self.answer, used))

    def intervals(self, surfaces: Surface, periods: Sequence[Sequence[int]]) -> Floats:
        each = zip(self.answer.on_surfaces(surfaces), periods, strict=True)
        ends = [long_term_interval(self.answer.record, values, months) for values, months in each]
        return floats(ends).T


def recommended_routes(recommendation: Recommendation) -> list[Route]:
    """The recommended route, or none where there is no global."""
    answer = recommendation.fullest("ghi")
    return [_route(answer)] if answer else []


def _route(answer: Answer) -> Route:
    calendar = answer.record.calendar
    used, month = answer.ghi.standing_for_the_climate(calendar), calendar.month - 1
    years = np.bincount(month[used], minlength=12)

    def summed(by_month: np.ndarray) -> Floats:
        return floats(np.bincount(month[used], by_month[used], 12))

    def mean(by_month: Floats) -> Floats:
        return ratio(summed(by_month), years)

    def usual_method(number: int) -> str:
        counts = Counter(answer.on_level.method[used & (month == number)])
        return max(counts, key=counts.__getitem__, default="")

    months = replace(
        typical_months(answer.station.latitude),
        ghi=mean(answer.ghi.value),
        dhi=mean(answer.dhi.value),
        albedo=ground.mean_albedo(answer.periods.albedo, answer.ghi.value, mean),
    )
    return RecommendedRoute(
        RECOMMENDED,
        [usual_method(number) for number in range(12)],
        months,
        answer.sky.summed_into(month, ratio(used, years[month]), 12),
        summed(calendar.days_in_month) * (np.nan if answer.record.long_term else 1),
        summed(answer.ghi.provisional) > 0,
        np.zeros(12, dtype=bool),
        answer,
    )
