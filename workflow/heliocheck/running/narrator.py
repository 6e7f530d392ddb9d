"""Says in a few lines what Snakemake's log says in many."""

import logging
import os
import re
import shlex

from heliocheck.running import job as job_script
from heliocheck.running.progress import progress_line

# Snakemake's sequels to a job's failure, which the job has explained itself.
_SEQUELS = re.compile("CalledProcessError|Exiting because a job|At least one job did not complete")


class Narrator(logging.Filter):
    """A filter, because Snakemake removes its logger's handlers when it starts."""

    def __init__(self, live: bool) -> None:
        super().__init__()
        self._live, self._done, self._total = live, 0, 0
        self._running: dict[int, str] = {}
        self._users_jobs: set[int] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        facts, event = vars(record), str(getattr(record, "event", ""))
        if event == "run_info":
            self._total = facts["stats"]["total"]
        elif event == "job_info":
            self._started(facts)
        elif event == "job_finished":
            self._done += 1
            name = self._running.pop(facts["job_id"], "")
            if facts["job_id"] in self._users_jobs:
                _say(1, f"  {name}, done\n")
        elif event == "job_error":
            name = self._running.pop(facts["jobid"], facts["rule_name"])
            if facts["jobid"] in self._users_jobs:
                logs = "".join(f" Its log is {log}." for log in facts["log"])
                _say(2, f"error: {name} failed.{logs}\n")
        elif record.levelno >= logging.ERROR and not _SEQUELS.search(record.getMessage()):
            _say(2, f"{record.getMessage().strip()}\n")
        if self._live and event in ("job_info", "job_finished", "job_error"):
            _say(1, progress_line(self._done, self._total, self._running.values()))
        return True

    def _started(self, job: dict) -> None:
        rule, which = job["rule_name"], ", ".join(job["wildcards"].values())
        self._running[job["jobid"]] = f"{which}: {rule}" if which else rule
        has_no_command = rule.endswith(("gate_result", "published_file")) or not job["output"]
        if not (has_no_command or shlex.quote(job_script.__file__) in (job["shellcmd"] or "")):
            self._users_jobs.add(job["jobid"])


def _say(descriptor: int, text: str) -> None:
    os.write(descriptor, text.encode(errors="replace"))
