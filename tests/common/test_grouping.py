from assets.common.grouping import grouped
from assets.common.problems import Problem


def warning(message, line=None):
    return Problem(message, line and "meter.csv", line, severity="warning")


def shown(problems):
    return [problem.message for problem in grouped(problems)]


def test_warnings_that_differ_in_figures_are_counted_and_another_kind_is_kept():
    flood = [warning(f"GEN_1 reads {day}.5 MW at 2024-07-{day:02d} 10:00 EDT.", day) for day in range(1, 31)]
    assert shown([*flood[:9], warning("notes.csv is not recognised."), *flood[9:]]) == [
        flood[0].message,
        flood[1].message,
        "28 more like this (30 in all), in meter.csv, from 2024-07-03 to 2024-07-30.",
        "notes.csv is not recognised.",
    ]


def test_a_few_resources_are_each_told_and_many_are_counted_by_name():
    each = [warning(f"GEN_{number} has no DAMAP bid.") for number in range(40)]
    assert grouped(each[:20]) == each[:20]
    names = ", ".join(f"GEN_{number}" for number in range(2, 10))
    assert shown(each)[2:] == [f"38 more like this (40 in all), about {names} and 30 others."]
