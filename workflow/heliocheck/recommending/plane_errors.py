"""The 90 % interval of any surface under the recommended sky."""

from dataclasses import dataclass

import numpy as np

from heliocheck.arrays import Floats, ratio
from heliocheck.evidence.track_records import Evidence, Task
from heliocheck.transposition.sky import Sky
from heliocheck.transposition.surface import Surface
from heliocheck.transposition.transpose import transpose


@dataclass(frozen=True)
class PlaneErrors:
    """Three independent errors: those of global, of diffuse and of the transposition itself.

    The first two are carried to the surface by mean-day skies that differ by them.
    """

    usual: Sky
    brighter: Sky  # with global at the upper end of its interval, and diffuse following it
    clearer: Sky  # with diffuse lower by its own error
    transposed_as: dict[Task, np.ndarray]  # the months that have each task's errors
    noon_deg: Floats
    snow_light: Floats  # MJ/m² a day that unrecorded snow could add to the ground's reflection
    evidence: Evidence

    def margins(self, surfaces: Surface, value: Floats) -> tuple[Floats, Floats]:
        """From `value` down and up to the ends of its interval. Snow can only add.

        `value` and the results are in MJ/m² a day, with a row a surface and a column a month.
        """
        usual, brighter, clearer = (
            transpose(sky, surfaces).total for sky in (self.usual, self.brighter, self.clearer)
        )
        of_global, of_diffuse = (ratio(other, usual, 1.0) - 1 for other in (brighter, clearer))
        of_transposition = sum(
            months * self.evidence[task].half_width(self.noon_deg, surfaces)
            for task, months in self.transposed_as.items()
        )
        below = value * np.sqrt(of_global**2 + of_diffuse**2 + of_transposition**2)
        return below, np.hypot(below, np.outer(surfaces.ground_view, self.snow_light))
