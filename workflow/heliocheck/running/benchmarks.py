"""Put the real memory and CPU time of preloaded jobs in Snakemake's benchmark files.

Snakemake measures a job's child processes, and a preloaded job is the preloader's child.
"""

import csv
import json
import resource
from contextlib import suppress
from pathlib import Path

from heliocheck.project import Project

_UNMEASURED = ("max_vms", "max_uss", "max_pss", "io_in", "io_out", "cpu_usage")


def leave_usage(project: Project, log: Path) -> None:
    """For the job itself to call. Snakemake writes the benchmark only after it has ended."""
    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    usage = {
        "max_rss": max(usage.ru_maxrss for usage in usages) / 1024,
        "cpu_time": sum(usage.ru_utime + usage.ru_stime for usage in usages),
    }
    with suppress(OSError, ValueError):  # the user may have moved the log or the benchmark
        path = project.benchmarks / log.relative_to(project.logs).with_suffix(".usage")
        path.write_text(json.dumps(usage), encoding="utf-8")


def correct_benchmarks(folder: Path) -> None:
    for left in folder.rglob("*.usage"):
        with suppress(OSError, ValueError):  # a failed job has no benchmark
            usage, path = json.loads(left.read_text(encoding="utf-8")), left.with_suffix(".tsv")
            left.unlink()
            [row] = csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t")
            usage["mean_load"] = 100 * usage["cpu_time"] / float(row["s"])
            row |= {name: "NA" for name in _UNMEASURED if name in row}
            row |= {name: f"{value:.2f}" for name, value in usage.items()}
            path.write_text("\t".join(row) + "\n" + "\t".join(row.values()) + "\n", "utf-8")
