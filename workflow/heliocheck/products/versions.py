"""A product's two versions that methods start from: as it came, and adapted to the station."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from heliocheck.arrays import Floats
from heliocheck.methods.estimator import Estimator
from heliocheck.products.closure import completed
from heliocheck.products.series import Steps
from heliocheck.records.products import Product
from heliocheck.settings.source import ADAPTED


def steps_of(product: Product, station: Estimator) -> Steps:
    """The product's hours or days. `station` is the estimator on the measurements."""
    return Steps(station.holding(product.record), all(map(product.is_hourly, product.channels)))


def with_direct(product: Product, station: Estimator) -> Product:
    """The product with the direct radiation that its global and diffuse imply, if it lacks it."""
    steps = steps_of(product, station)
    parts = completed(steps, product.channels)
    return replace(product, record=steps.record_with(parts, "dhi")) if parts else product


def adapted_version(product: Product, steps: Steps, values: dict[str, Floats]) -> Product:
    """The product with these adapted values on its own steps, and without its other channels."""
    record = steps.record_with(values, next(iter(values)))
    others = set(product.channels) - values.keys()
    record = replace(
        record,
        channels={name: one for name, one in record.channels.items() if name not in others},
        hours=record.hours.drop(columns=others, errors="ignore"),
    )
    return Product(product.name + ADAPTED, record)


def stored_values(product: Product, values: dict[str, Floats]) -> Iterator[tuple[str, str, bytes]]:
    """The adapted values as rows of the table ADAPTED_VALUES."""
    for channel, series in values.items():
        yield product.name, channel, series.astype("<f8").tobytes()


def both_versions(product: Product, station: Estimator, stored: pd.DataFrame) -> list[Product]:
    """The product as it came and, if `stored` has rows of ADAPTED_VALUES for it, as adapted."""
    product = with_direct(product, station)
    if product.record.long_term or product.name not in set(stored.get("product", ())):
        return [product]
    rows = stored[stored["product"] == product.name]
    values = {row.channel: np.frombuffer(row.series, "<f8") for row in rows.itertuples()}
    return [product, adapted_version(product, steps_of(product, station), values)]
