"""What the results were made from."""

import json
from collections.abc import Iterator

from heliocheck import wording
from heliocheck.report.blocks import Block, Paragraph, Section, TableBlock
from heliocheck.report.results import StationResults


def section(results: StationResults) -> Section:
    rows, files = results.table("provenance"), results.table("files")
    inputs, versions, settings = (
        rows[rows.kind == kind] for kind in ("input", "version", "settings")
    )
    version = dict(zip(versions.name, versions["value"], strict=True))
    counts = files.groupby("path")[["rows_stored", "rows_rejected"]].sum().reindex(inputs.name)
    values = [
        (name, key, value)
        for name, text in zip(settings.name, settings["value"], strict=True)
        for key, value in _flattened(json.loads(text))
    ]
    blocks: list[Block] = [
        Paragraph(
            f"Made from {wording.count(len(inputs), 'file')} by heliocheck {version['heliocheck']} "
            f"(code {version['heliocheck code']}). The command heliocheck verify makes these "
            f"results again and compares them. {results.station.credit}".strip()
        ),
        TableBlock(
            "inputs",
            "Input files",
            {
                "File": inputs.name,
                "Rows stored": counts.rows_stored.astype("Int64"),
                "Rows not read": counts.rows_rejected.astype("Int64"),
                "SHA-256": inputs["value"],
            },
            folded=len(inputs) > 10,
        ),
        TableBlock(
            "settings",
            "Settings, with their defaults",
            dict(zip(("File", "Key", "Value"), zip(*values, strict=True), strict=True)),
            folded=True,
        ),
        TableBlock(
            "versions",
            "Software versions",
            {"Software": versions.name, "Version": versions["value"]},
            folded=True,
        ),
    ]
    return Section("provenance", "Provenance", blocks)


def _flattened(value: object, key: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _flattened(inner, f"{key}.{name}" if key else name)
    elif value not in (None, "", []):
        yield key, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
