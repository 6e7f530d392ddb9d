"""Have Snakemake run each job whose receipt no longer holds."""

from pathlib import Path

from heliocheck.pipeline import last_ingest
from heliocheck.pipeline.network_job import stations_it_may_change
from heliocheck.pipeline.plan import PROJECT_JOBS, Plan
from heliocheck.pipeline.stages import FLAGGED_OBSERVATIONS, LAST_STAGE, SELF_CHECKING, STAGES
from heliocheck.running.engine import LOGGER, Engine

JobName = tuple[str, str | None]  # a stage and its station, or one of PROJECT_JOBS and None


def force_what_is_due(plan: Plan, engine: Engine) -> set[JobName]:
    """Returns those jobs, with the ones that the user's options force."""
    project = plan.project
    due: set[JobName] = {(job, None) for job in PROJECT_JOBS if plan.why_due(job, None)}
    for name in plan.selected:
        stages = [stage for stage in STAGES if plan.why_due(stage, name)]
        due |= {(stage, name) for stage in stages}
        if stages and project.station_work(name).exists():  # Snakemake would say only "forced"
            LOGGER.info(f"{name}: {stages[0]} is due: {plan.why_due(stages[0], name)}.")
    if ("publish", None) in due and project.database.exists():
        from heliocheck.store.database import is_whole

        is_whole(project.database)  # refuses to go on over a newer release's
    if engine.touches and due:
        LOGGER.warning("--touch sets times only. heliocheck's jobs go by contents, and stay due.")

    forced = {job for path in engine.forced() for job in _writers_of(path, plan)}
    for job, station_id in forced if engine.executes else ():  # these skip what still holds
        if job in SELF_CHECKING:
            project.receipt(job, station_id).unlink(missing_ok=True)
        elif job == "ingest" and station_id:
            last_ingest.forget(project, station_id)
    due |= forced
    if any(job == "gate" for job, _ in due):
        due |= {("gate", None), ("network", None)}
    if ("network", None) in due and any(("design", name) not in due for name in plan.selected):
        judged = [name for job, name in due if job == "gate" and name]
        for name in stations_it_may_change(plan, judged).intersection(plan.selected):
            due |= {("design", name), (LAST_STAGE, name)}
    # Where nothing was ever made, Snakemake's own reason is the better one.
    if project.stations_work.exists() or project.receipt("publish").exists():
        receipts = (project.receipt(*job) for job in due)
        engine.force(path for path in receipts if path.parent.exists())
    return due


def _writers_of(output: Path, plan: Plan) -> set[JobName]:
    """The published files and the gate's belong to rules other than the ones that write them."""
    project = plan.project
    if any(map(output.is_relative_to, project.published)):
        return {("publish", None)}
    if output == project.receipt("gate"):
        output = project.receipt("gate", "{station}")
    if output.parent.parent != project.stations_work:
        return set()
    stage = "screen" if output.name == FLAGGED_OBSERVATIONS else output.stem
    return {(stage, name) for name in plan.selected if output.parent.name in (name, "{station}")}
