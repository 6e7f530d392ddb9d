"""All that the rules need of Snakemake beyond its documented language.

tests/workflow/test_snakemake.py fails if an upgrade takes any of it away.
"""

import glob
import logging
import re
from collections.abc import Iterable
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

LOGGER = logging.getLogger("snakemake.logging")
_DEFAULT_RATE = (100, 1)  # jobs, seconds


class Engine:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow

    def located(self, path: str) -> Path:
        """After the pathvars and the prefix of the module that is being read."""
        return Path(self._workflow.modifier.modify_path(self._workflow.pathvars.apply(path)))

    def has_loaded(self, config_file: Path) -> bool:
        return config_file.resolve() in [Path(own).resolve() for own in self._workflow.configfiles]

    @property
    def replaces_config(self) -> bool:
        settings = self._workflow.config_settings
        return bool(settings.replace_workflow_config and settings.overwrite_config)

    @property
    def is_main_process(self) -> bool:
        """A cluster's job reads the Snakefile too."""
        return bool(self._workflow.is_main_process)

    # The rest is known only once the graph is being built, which is when input functions run.

    @property
    def touches(self) -> bool:
        return bool(self._workflow.touch)

    @property
    def executes(self) -> bool:
        return bool(self._workflow.executor_plugin) and not (self._workflow.dryrun or self.touches)

    @property
    def is_local(self) -> bool:
        return bool(self._workflow.local_exec)

    def made_by_rules(self, pattern: Path) -> list[Path]:
        """The file, if a rule makes it; for a glob, the matching outputs that have no wildcard."""
        rules = self._workflow.rules
        if not glob.has_magic(str(pattern)):
            return [pattern] if any(rule.is_producer(str(pattern)) for rule in rules) else []
        outputs = (
            Path(str(own)) for rule in rules if not rule.has_wildcards() for own in rule.output
        )
        return [path for path in outputs if fnmatch(str(path), str(pattern).replace("**/", "*"))]

    def forced(self) -> set[Path]:
        """By -f, -F and -R: files, and the outputs of rules, which may hold wildcards."""
        dag = self._workflow.dag
        of_rules = (output for rule in dag.forcerules for output in rule.output)
        return {Path(str(path)) for path in (*dag.forcefiles, *of_rules)}

    def force(self, outputs: Iterable[Path]) -> None:
        self._workflow.dag.forcefiles.update(map(str, outputs))

    def lift_default_rate_limit(self) -> None:
        """It guards a cluster's scheduler, and makes a run's cost grow with the square of its jobs.

        Snakemake 9.27 keeps a repeating timer for it after every finished job.
        """
        settings = self._workflow.scheduling_settings
        limit = settings.max_jobs_per_timespan
        if limit and (limit.max_jobs, limit.timespan) == _DEFAULT_RATE:
            settings.max_jobs_per_timespan = None


def reword(record: logging.LogRecord) -> bool:
    """A log filter for what Snakemake says of the two rules without a command."""
    text = str(record.msg)
    if re.search(r"MissingOutputException in rule \w*published_file", text):
        missing = re.findall(r"^(.*) \(missing locally", text, re.MULTILINE)
        record.msg, record.args = (
            f"error: {', '.join(missing)} was not published. Its station has no results, or the "
            "name is wrong.",
            (),
        )
    # Their outputs are meant to appear before their jobs run.
    return not re.search(r"rule \w*(gate_result|published_file) were not present when", text)
