"""A month's albedo stays weighted by global when some days have none."""

import numpy as np
import pytest

from heliocheck.methods.ground import mean_albedo

SNOW_THEN_GRASS = np.array([0.7, 0.7, 0.2, 0.2])


@pytest.mark.parametrize(
    ("ghi", "expected"),
    [
        ([2, 2, 8, 8], (1.4 + 1.4 + 1.6 + 1.6) / 20),
        ([2, 2, 8, np.nan], (1.4 + 1.4 + 1.6 + 0.2 * 4) / 16),  # 4 is the others' mean
        ([np.nan] * 4, 0.45),
        ([0, 0, 0, np.nan], 0.45),
    ],
)
def test_a_day_without_global_has_the_others_mean_weight(ghi, expected):
    assert mean_albedo(SNOW_THEN_GRASS, np.array(ghi, float), np.mean) == pytest.approx(expected)
