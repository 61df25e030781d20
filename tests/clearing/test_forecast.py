import random
import shutil
import zipfile
from datetime import date

import pytest

from assets.clearing.forecast import forecast, forecast_load
from assets.common.clock import DAY, EASTERN, days_between, hours_of
from assets.common.problems import Refusal
from tests.clearing.forecast_yardstick import errors
from tests.support import SHARED, call, csv_rows, needs_shared

FIRST, LAST = date(2021, 9, 20), date(2021, 11, 28)
ZONES = {"N.Y.C.": (61761, 5000), "WEST": (61752, 1500)}


def high_f(day):
    return random.Random(day.toordinal()).randint(55, 85)


def true_mw(hour, zone):
    """A made-up law: 10% less on days off, 20% more by day, and 1% more for each degree of the mean above 62 °F."""
    clock = hour.astimezone(EASTERN)
    is_off = clock.weekday() >= 5 or clock.date() == date(2021, 11, 25)
    cooling = 1 + 0.01 * max(high_f(clock.date()) - 7 - 62, 0)
    return round(ZONES[zone][1] * (0.9 if is_off else 1) * (1.2 if 7 <= clock.hour < 21 else 1) * cooling, 1)


def write_history(folder, days, load_scale=1, warmer_f=0):
    folder.mkdir(exist_ok=True)
    for day in days:
        lines = ['"Time Stamp","Time Zone","Name","PTID","Integrated Load"']
        for hour in hours_of(day):
            stamp = f"{hour.astimezone(EASTERN):%m/%d/%Y %H:%M:%S,%Z}"
            lines += [f"{stamp},{zone},{ZONES[zone][0]},{true_mw(hour, zone) * load_scale}" for zone in ZONES]
        (folder / f"{day:%Y%m%d}palIntegrated.csv").write_text("\n".join(lines) + "\n")
        lines = ["Forecast Date,Vintage Date,Vintage,Station ID,Max Temp,Min Temp,Max Wet Bulb,Min Wet Bulb,  "]
        for seen in days_between(day - 3 * DAY, day + DAY):
            high = high_f(seen) + warmer_f
            start = f"{day:%m/%d/%Y},{seen:%m/%d/%Y},{'Actual' if seen < day else 'Forecast'}"
            lines += [f"{start},{name},{high},{high - 14},{high - 6},{high - 16}  " for name in ("LGA", "JFK", "BUF")]
        (folder / f"{day:%Y%m%d}lfweather.csv").write_text("\n".join(lines) + "\n")
    return folder


@pytest.fixture
def market(tmp_path):
    return write_history(tmp_path / "market", days_between(FIRST, LAST))


def mean_error(frame):
    return sum(abs(mw / true_mw(hour, zone) - 1) for hour, zone, mw in frame.iter_rows()) / frame.height


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def test_it_learns_weather_weekends_and_a_holiday(market):
    assert mean_error(forecast_load(market, days_between(date(2021, 11, 1), date(2021, 11, 14)))) < 0.02
    # Taken for a working day, Thanksgiving would be 11% too high.
    assert mean_error(forecast_load(market, [date(2021, 11, 25)])) < 0.04


@pytest.mark.parametrize("ahead", [1, 4])
def test_later_data_cannot_leak_in(market, ahead):
    day = date(2021, 11, 10)
    morning = day - ahead * DAY
    before = forecast_load(market, [day], ahead)
    weather = (market / f"{morning:%Y%m%d}lfweather.csv").read_text()
    write_history(market, days_between(morning, LAST), load_scale=3, warmer_f=20)
    (market / f"{morning:%Y%m%d}lfweather.csv").write_text(weather)
    (market / f"{day:%Y%m%d}isolf.csv").write_text("never opened")
    assert forecast_load(market, [day], ahead).equals(before)
    # In a range the later files are read, for the later days.
    assert forecast_load(market, days_between(day, day + 5 * DAY), ahead).head(before.height).equals(before)
    # Nor do later rows count in files whose names give no day.
    for stem in ("palIntegrated", "lfweather"):
        (market / f"all_{stem}.csv").write_text("".join(path.read_text() for path in market.glob(f"2*{stem}.csv")))
    assert forecast_load(market, [day], ahead).equals(before)


def test_the_latest_data_that_is_allowed_is_used(market):
    day = date(2021, 11, 10)
    before = forecast_load(market, [day])
    edit(market / "20211108palIntegrated.csv", "23:00:00,EST,WEST,61752,1", "23:00:00,EST,WEST,61752,2")
    with_load = forecast_load(market, [day])
    write_history(market, [day - DAY], warmer_f=10)
    assert with_load["mw"].sum() > before["mw"].sum()
    assert not forecast_load(market, [day]).equals(with_load)


def test_the_command_prints_each_hour_of_both_clock_changes(market, tmp_path):
    write_history(market, days_between(date(2022, 2, 25), date(2022, 3, 15)))
    for day, count, second in (("2021-11-07", 25, "01:00:00-05:00"), ("2022-03-13", 23, "03:00:00-04:00")):
        rows = csv_rows(call(tmp_path, "forecast", "--market", market, "--from", day).stdout)
        assert list(rows[0]) == ["hour_beginning", "zone", "mw"]
        hours = [row["hour_beginning"] for row in rows if row["zone"] == "WEST"]
        assert (len(hours), hours[2]) == (count, f"{day}T{second}")
    assert mean_error(forecast_load(market, [date(2022, 3, 15)])) < 0.06


def test_gaps_blanks_and_a_broken_sensor_are_survived(market):
    for day in days_between(date(2021, 10, 20), date(2021, 10, 30)):
        for path in market.glob(f"{day:%Y%m%d}*"):
            path.unlink()
    (market / "20211108palIntegrated.csv").unlink()
    edit(market / "20211104palIntegrated.csv", f",{true_mw(hours_of(date(2021, 11, 4))[0], 'WEST')}", ",null")
    edit(
        market / "20211109lfweather.csv",
        f"11/10/2021,Forecast,LGA,{high_f(date(2021, 11, 10))}",
        "11/10/2021,Forecast,LGA,119",
    )
    result = forecast(market, [date(2021, 11, 10)])
    assert mean_error(result.load) < 0.03
    assert "2021-11-08 is absent" in str(result.problems[0])
    assert "leaves out GENESE" in str(result.problems[0])


def test_zips_and_corrections(market, tmp_path):
    day = date(2021, 10, 20)
    before = forecast_load(market, [day])
    with zipfile.ZipFile(market / "20211001palIntegrated_csv.zip", "w") as zipped:
        for path in sorted(market.glob("202110*palIntegrated.csv")):
            zipped.write(path, path.name)
            path.unlink()
    assert forecast_load(market, [day]).equals(before)
    write_history(market / "more", [date(2021, 10, 18)], load_scale=1.1)
    with pytest.raises(Refusal, match=r"more/20211018palIntegrated.csv, line 2 disagrees with .*zip/20211018pal"):
        forecast_load(market, [day])
    shutil.move(market / "more", market / "corrections" / "a")
    assert forecast_load(market, [day])["mw"].sum() > before["mw"].sum()


def test_a_day_that_cannot_be_forecast_is_named_and_the_others_are_printed(market, tmp_path):
    (market / "20210925lfweather.csv").unlink()
    done = call(tmp_path, "forecast", "--market", market, "--from", "2021-09-23", "--to", "2021-09-27", expect=2)
    assert {row["hour_beginning"][8:10] for row in csv_rows(done.stdout)} == {"24", "25", "27"}
    assert "2021-09-23 cannot be forecast: WEST has both palIntegrated and lfweather for 2 whole" in done.stderr
    assert "2021-09-26 cannot be forecast: it needs the weather forecast of 20210925lfweather.csv" in done.stderr
    assert "only 3 whole days" in done.stderr
    write_history(market, [date(2022, 2, 1)])
    with pytest.raises(Refusal, match="the last on 2021-11-28"):
        forecast_load(market, [date(2022, 2, 2)])
    with pytest.raises(Refusal, match="no palIntegrated and no lfweather"):
        forecast_load(market, [date(2020, 1, 1)])


@pytest.mark.parametrize(
    ("stem", "old", "new", "told"),
    [
        ("palIntegrated", "61752,", "61752,x", "line 3, column Integrated Load"),
        ("palIntegrated", "EDT", "EST", "line 2, column Time Stamp"),
        ("palIntegrated", ",WEST,61752", "", "line 3: it is cut off"),
        ("palIntegrated", "61761", "61847", "line 2, column PTID"),
        ("lfweather", "Min Temp", "Low", "line 1: it has no column 'Min Temp'"),
        ("lfweather", "10/02/2021", "40/02/2021", "line 2, column Vintage Date"),
    ],
)
def test_damage_is_refused_by_file_and_line(market, stem, old, new, told):
    edit(market / f"20211005{stem}.csv", old, new)
    with pytest.raises(Refusal, match=f"20211005{stem}.csv, {told}"):
        forecast_load(market, [date(2021, 10, 20)])


@needs_shared
def test_it_beats_nyiso_by_a_tenth_on_every_tenth_day_of_2019():
    found = errors(SHARED / "nyiso" / "forecast", days_between(date(2019, 1, 10), date(2019, 12, 31))[::10])
    assert sum(ours for _, ours, _ in found) < 0.9 * sum(theirs for _, _, theirs in found)
