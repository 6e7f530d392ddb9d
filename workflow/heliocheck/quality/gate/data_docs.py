"""Great Expectations' own pages for the gate's suites and their results."""

from collections.abc import Mapping
from pathlib import Path

from heliocheck import atomic
from heliocheck.quality.gate.judge import judgement_of
from heliocheck.quality.gate.validator import expectation_suite, new_context
from heliocheck.records.record import screened_records
from heliocheck.settings.quality import Quality

_SITE = "heliocheck"


def write_data_docs(stations: Mapping[str, tuple[Quality, Path]], folder: Path) -> None:
    """`stations` gives each id its thresholds and screened database. Open `folder`/index.html."""
    suites = {
        f"{station_id} {suite.name}": suite
        for station_id, (quality, screened) in stations.items()
        for record in screened_records(screened)
        for suite, _ in judgement_of(record, quality).suites.values()
    }
    context, whole_frame = new_context()
    from great_expectations import RunIdentifier, ValidationDefinition

    for name, suite in suites.items():
        stored = context.suites.add(expectation_suite(name, suite.rules))
        definition = ValidationDefinition(name=name, data=whole_frame, suite=stored)
        context.validation_definitions.add(definition).run(
            batch_parameters={"dataframe": suite.frame}, run_id=RunIdentifier(run_name=name)
        )
    with atomic.replacing(folder) as draft:
        store = {
            "class_name": "TupleFilesystemStoreBackend",
            "base_directory": str(draft.resolve()),
        }
        site = {
            "class_name": "SiteBuilder",
            "store_backend": store,
            "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
            "show_how_to_buttons": False,
        }
        context.add_data_docs_site(_SITE, site)
        context.build_data_docs(site_names=[_SITE])
