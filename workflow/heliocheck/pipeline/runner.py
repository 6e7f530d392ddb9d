"""Run one stage for one station, and write its receipt."""

import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from heliocheck import atomic
from heliocheck.pipeline import last_ingest
from heliocheck.pipeline.faults import guarded
from heliocheck.pipeline.hashes import FileHashes, touches
from heliocheck.pipeline.lock import exclusive
from heliocheck.pipeline.plan import StationInputs, network_digest, plugins_json
from heliocheck.pipeline.receipts import Basis, Receipt, read_receipt, write_receipt
from heliocheck.pipeline.stages import PAGE, SELF_CHECKING, STAGES, Job, config_in, station_json
from heliocheck.project import Project

_READINGS = 3  # of files that keep changing, as a logger's may


@dataclass(frozen=True)
class Order:
    """What a rule's command line asks of its job."""

    project: Project
    params: Basis
    log: Path
    hashes: FileHashes
    threads: int = 1


def run_stage(
    order: Order, station_id: str, stage: str, after: Sequence[Path], outputs: Sequence[Path]
) -> None:
    """A station's failure is handed down the stages, so that the other stations finish."""
    path = order.project.receipt(stage, station_id)
    with exclusive(path.with_name(f".{stage}.lock")):  # a killed run's job may still be writing
        if stage in SELF_CHECKING and still_holds(order, station_id, stage, after):
            print("Nothing that it uses has changed, so its results stand.", file=sys.stderr)
            return
        receipt = inherited(order.params, after)
        if receipt.status == "ok":
            began = time.monotonic()
            receipt = _attempt(order, station_id, stage, receipt.basis)
            _announce(f"{station_id}: {stage}", receipt, time.monotonic() - began)
        outputs = [*outputs, *(path.with_name(name) for name in SELF_CHECKING.get(stage, ()))]
        if receipt.status != "ok":
            for output in outputs:  # Snakemake goes on only if they exist
                atomic.remove(output)
                output.mkdir() if output.name == PAGE else output.touch()
        write_receipt(path, receipt, outputs, order.hashes)
        if (stage, receipt.status) == ("ingest", "ok"):
            last_ingest.keep(order.project, station_id)


def still_holds(order: Order, station_id: str, stage: str, after: Sequence[Path]) -> bool:
    """Whether the stage's files are whole, and were made from just what it would use now."""
    path, now = order.project.receipt(stage, station_id), inherited(order.params, after)
    if now.status == "ok":
        now = _with_own_files(order, station_id, stage, now.basis)
    last = read_receipt(path)
    if not (last and last.is_final and last.basis == now.basis):
        return False
    return not last.damaged(path, order.hashes)


def inherited(params: Basis, after: Sequence[Path]) -> Receipt:
    """The basis of the stages before, with the rule's own; and their failure, if there is one."""
    receipt = Receipt({})
    for path in after:
        before = read_receipt(path) or _overtaken({}, str(path))
        basis = before.basis | {f"receipt {path.stem}": before.id}
        if receipt.status == "ok":
            receipt = replace(receipt, status=before.status, message=before.message)
        receipt = _extended(receipt, basis)
    return _extended(receipt, params)


def _extended(receipt: Receipt, more: Basis) -> Receipt:
    """Stages that saw different values of one setting must not pass for one result."""
    basis = more | receipt.basis
    if differing := [name for name in more if basis[name] != more[name]]:
        return _overtaken(basis, differing[0])
    return replace(receipt, basis=basis)


def _overtaken(basis: Basis, what: str) -> Receipt:
    return Receipt(basis, "overtaken", f"{what} changed during the run. Run again.")


def _attempt(order: Order, station_id: str, stage: str, given: Basis) -> Receipt:
    """The files that the stage reads must stay untouched from their hashing to its end."""
    for _ in range(_READINGS):
        before = _touches(order.project, station_id, stage, given)
        receipt = _with_own_files(order, station_id, stage, given)
        if receipt.status == "ok":
            receipt = _guarded(
                Job(order.project, station_id, receipt.basis, order.threads), stage, order.log
            )
        if (now := _touches(order.project, station_id, stage, given)) == before:
            return receipt
    return _overtaken(given, str(min(dict(now.items() ^ before.items()))))


def _touches(project: Project, station_id: str, stage: str, given: Basis) -> dict[Path, str]:
    paths = [Path(name) for name in config_in(given).methods.plugins if stage != "report"]
    if stage == "ingest":
        paths += [path for files in StationInputs.of(project, station_id).files for path in files]
    return {path: touches(path) for path in paths}


def _with_own_files(order: Order, station_id: str, stage: str, given: Basis) -> Receipt:
    """Only ingest and screen open station.yaml. Later stages have it from their receipts."""
    if "methods" in order.params:
        plugins = plugins_json(config_in(given).methods.plugins, order.hashes)
        return _extended(Receipt(given), {"plug-ins": plugins})
    if stage == "design":
        said = network_digest(read_receipt(order.project.receipt("network")), station_id)
        return _extended(Receipt(given), {"network": said})
    if stage not in ("ingest", "screen"):
        return Receipt(given)
    path, inputs = (
        order.project.station_file(station_id),
        StationInputs.of(order.project, station_id),
    )
    if not inputs.station:  # it had no problem when the run began
        return _overtaken(given, str(path.parent))
    own = {"station.yaml": station_json(inputs.station), "sources": inputs.sources}
    if stage == "ingest":
        own["data"] = inputs.data(path.parent, order.hashes)
        order.hashes.remember()
    return _extended(Receipt(given), own)


def _guarded(job: Job, stage: str, log: Path) -> Receipt:
    # The logbook and the like do not matter to reading, and so must not make it rerun.
    basis = {k: v for k, v in job.basis.items() if (stage, k) != ("ingest", "station.yaml")}
    return guarded(partial(STAGES[stage], job), basis, stage, log)


def _announce(job: str, receipt: Receipt, seconds: float) -> None:
    reason = "".join(f"\n\t{line}" for line in receipt.message.splitlines())
    announce(f"{job}, {seconds:.1f} s" if receipt.is_complete else f"{job}, failed{reason}")


def announce(text: str) -> None:
    """To the user and to the job's log, in one write each so that jobs do not interleave."""
    for stream in (sys.stdout, sys.stderr):
        stream.write(f"  {text}\n")
        stream.flush()
