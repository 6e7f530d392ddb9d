"""Flags, day counts, running totals and signs for zero, in any table."""

import pytest

from heliocheck.errors import HeliocheckError
from reading_tools import read, read_all, read_days, usable_values, values


def flagged(codes, column="q", title=""):
    rows = "".join(f"2020-06-0{day},{day},{code}\n" for day, code in enumerate(codes, 1))
    return f"{title}date,g,{column}\n{rows}"


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({"usable": ["1"]}, [1, 2, None, 4]),
        ({"unusable": ["1"]}, [None, None, 3, 4]),
        ({"at_least": 0.9}, [1, 2, None, 4]),
    ],
)
def test_a_flags_rule(tmp_path, rule, expected):
    reading = read_days(tmp_path, flagged(["1", "1.0", "0", ""]), flag={"column": "q", **rule})
    assert usable_values(reading) == expected


@pytest.mark.parametrize(
    "text",
    [
        flagged(["good", "OK", "suspect"], "g_flag"),
        flagged("001", "Q_g", "Q_g: quality (0='valid' 1='not valid')\n"),
        flagged("AAS", "flag", "Flags:\nA = accepted\nS = suspect\n"),
        flagged("112", "QC (1=good 2=bad)"),
        flagged(["no", "no", "yes"], "Missing flag"),
        flagged("110", "g_ok"),
        flagged(["TRUE", "TRUE", "FALSE"], "valid"),
        flagged(["good", "good", "suspect"], ""),
        flagged(["", "", "E"], "g Flag", '"Legend"\n"E","Estimated"\n"M","Missing"\n'),
        flagged(["24", "24", "12"], "n_hours"),
    ],
)
def test_a_flag_is_understood_by_its_words_or_legend(tmp_path, text):
    assert usable_values(read_days(tmp_path, text)) == [1, 2, None]
    assert usable_values(read_days(tmp_path, text, flag="none", coverage="none")) == [1, 2, 3]


def test_flags_that_stand_before_their_values(tmp_path):
    text = "date,QC,s,QC,g\n2020-06-01,bad,1,good,1\n2020-06-02,good,1,bad,2\n"
    assert usable_values(read_days(tmp_path, text)) == [1, None]


@pytest.mark.parametrize(
    ("column", "counts"),
    [("valid hours", (720, 500)), ("Coverage (%)", (100, 65)), ("gaps", (0, 3))],
)
def test_a_month_that_lacks_hours_is_incomplete(tmp_path, column, counts):
    text = f"date,g,{column}\n2020-06,600,{counts[0]}\n2020-07,400,{counts[1]}\n"
    assert read_days(tmp_path, text).columns["ghi"].incomplete.tolist() == [False, True]


def test_a_flag_that_is_not_understood_is_named_and_takes_no_other_columns_legend(tmp_path):
    rows = "2020-06-01,1,0,5,1\n2020-06-02,2,1,5,1\n"
    reading = read_days(tmp_path, f"rain_flag: 1=good 0=bad\ndate,g,g_flag,rain,rain_flag\n{rows}")
    assert usable_values(reading) == [1, 2]
    assert reading.notes[0].startswith("WARNING: The flag 'g_flag' of ghi is not understood: 0 (1")


def test_a_flag_is_never_lost_in_silence(tmp_path):
    flag = {"column": "q", "usable": ["0"]}
    with pytest.raises(HeliocheckError, match="not its `flag` column 'q'"):
        read_days(tmp_path, flagged("01", "renamed"), flag=flag)
    with pytest.raises(HeliocheckError, match="a second header"):
        read_days(
            tmp_path, "date,g,q,x\n2020-06-01,1,0,1\ndate,g,x,q\n2020-06-02,1,0,1\n", flag=flag
        )


def test_day_counts_that_cannot_be(tmp_path):
    text = "date,g,n\n2020-04,500,30\n2020-05,0,0\n2020-06,600,31\n2020-07,610,\n"
    reading = read_days(tmp_path, text, days="n")
    assert values(reading) == [500, None, None, 610]
    assert [lost.line for lost in reading.rejections] == [4]
    assert reading.columns["ghi"].incomplete.tolist() == [False, False, False, True]


def test_a_count_of_rainy_days_is_no_count_of_measured_ones(tmp_path):
    rows = "".join(f"2020-{month:02},500,{month + 5}\n" for month in range(1, 13))
    assert read_days(tmp_path, f"date,g,days\n{rows}").columns["ghi"].days is None


def test_a_running_total_loses_the_row_after_a_gap_and_goes_on_in_the_next_file(tmp_path):
    files = {
        "a.csv": "date,g\n2020-05-30,3\n2020-05-31,4\n2020-06-01,5\n2020-06-02,\n2020-06-03,9\n",
        "b.csv": "date,g\n2020-06-04,20\n2020-06-05,22\n",
    }
    ghi = {"column": "g", "unit": "MJ/m2", "running_total": "month"}
    readings = read_all(tmp_path, files, time={"column": "date"}, channels={"ghi": ghi})
    assert [values(reading) for reading in readings] == [[None, 1, 5, None, None], [11, 2]]


def test_a_loggers_count_may_start_again_at_any_hour(tmp_path):
    rows = "".join(
        f"2020-06-01 {hour}:00,{total}\n"
        for hour, total in zip((8, 9, 10, 11), (20, 22, 2.5, 5.5), strict=True)
    )
    time = {"zone": "UTC", "label": "end"}
    reading = read_days(tmp_path, f"date,g\n{rows}", time=time, running_total="day")
    assert values(reading) == [None, 2, 2.5, 3]


def test_hours_and_minutes_and_a_sign_for_zero(tmp_path):
    text = "date,s (hh.mm)\n2020-06-01,8.3\n2020-06-02,--\n2020-06-03,\n2020-06-04,7.75\n"
    reading = read(
        tmp_path, text, time={"column": "date"}, zero=["--"], channels={"sunshine": {"column": "s"}}
    )
    assert (values(reading, "sunshine"), reading.columns["sunshine"].unit) == (
        [8.5, 0, None, None],
        "h",
    )
    assert [lost.line for lost in reading.rejections] == [5]
