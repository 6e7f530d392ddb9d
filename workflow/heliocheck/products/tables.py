"""The table that adapting writes. docs/products.md describes it."""

from heliocheck.store.database import Table

INPUT_GROUP = "a product"  # of their rows in `methods` and `rankings`
ONE_YEAR = "one year"  # in `trained_on`

ADAPTATIONS = Table(
    "adaptations",
    "product VARCHAR, channel VARCHAR, technique VARCHAR, trained_on VARCHAR, chosen BOOLEAN, "
    "n INTEGER, rmbe DOUBLE, rrmse DOUBLE",
)

PUBLISHED = (ADAPTATIONS,)

# Passed on to the recommended values only: an adapted channel's hours or days, as bytes.
ADAPTED_VALUES = Table("adapted_values", "product VARCHAR, channel VARCHAR, series BLOB")
