"""The jobs that serve all stations at once, because Great Expectations takes seconds to import."""

from heliocheck.pipeline import stamps
from heliocheck.pipeline.plan import Plan
from heliocheck.pipeline.runner import run_stage
from heliocheck.pipeline.stages import Job


def gate(plan: Plan) -> None:
    for station_id in plan.runnable:
        screened, judged = plan.stamp(station_id, "screen"), plan.stamp(station_id, "gate")
        if screened.exists() and not judged.exists():
            run_stage(plan.project, station_id, "gate", judged)


def data_docs(plan: Plan) -> None:
    from heliocheck.quality.gate.data_docs import write_data_docs

    jobs = [
        Job(plan.project, station_id, plan.project.station(station_id))
        for station_id in plan.runnable
        if stamps.read_stamp(plan.stamp(station_id, "screen")).status == "ok"
    ]
    folder = plan.project.results / "data_docs"
    write_data_docs(
        {job.station_id: (job.config.quality, job.product("screen")) for job in jobs}, folder
    )
    print(f"Data Docs: {folder / 'index.html'}")
