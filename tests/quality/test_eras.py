import synthetic
from heliocheck.records.record import judged_records


def test_an_instrument_change_starts_an_era_for_the_channel_and_what_derives_from_it(bench):
    event = {"from": "2021-04-10", "kind": "instrument change", "channels": ["ghi"]}
    data = synthetic.weather("2021-03-01", "2021-05-31")
    bench.add("s", synthetic.settings(events=[event]), {"data.csv": data})
    results = bench.run("s", until="gate")
    monthly = results["monthly"]
    eras = monthly.groupby("channel").era.agg(list)
    assert eras["ghi"] == eras["dhi"] == [0, 1, 1]
    assert eras["dni"] == [0, 0, 0]
    assert set(monthly.status) == {"complete"}
    [record] = judged_records(*map(results.job.product, ("screen", "gate")))
    assert record.channels["ghi"].era.tolist() == [0] * 40 + [1] * 52
