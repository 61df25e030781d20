"""NYISO's public price files."""

from assets.tariff.datasets.model import Column, Dataset, Grid, NyisoLayout, Timing, Type, price

LBMP_HEADERS = {
    "LBMP ($/MWHr)": "lbmp_usd_per_mwh",
    "Marginal Cost Losses ($/MWHr)": "losses_usd_per_mwh",
    "Marginal Cost Congestion ($/MWHr)": "published_congestion_usd_per_mwh",
}
RESERVE_HEADERS = {
    "10 Min Spinning Reserve ($/MWHr)": "spinning_usd_per_mwh",
    "10 Min Non-Synchronous Reserve ($/MWHr)": "non_synchronized_usd_per_mwh",
    "30 Min Operating Reserve ($/MWHr)": "thirty_minute_usd_per_mwh",
    "NYCA Regulation Capacity ($/MWHr)": "regulation_usd_per_mwh",
}
MOVEMENT_HEADER = {"NYCA Regulation Movement ($/MW)": "movement_usd_per_mw"}


def _prices(name: str, description: str, stems: tuple[str, ...], headers: dict[str, str], grid: Grid) -> Dataset:
    columns = (
        Column("ptid", Type.INTEGER, "The priced location."),
        *(price(column, header) for header, column in headers.items()),
        Column("price_version", Type.INTEGER, "In OASIS reports only; the highest wins.", optional=True),
    )
    layout = NyisoLayout(stems, {"PTID": "ptid", **headers}, stamp_ends_interval=grid is Grid.INTERVAL)
    return Dataset(name, description, Timing.SERIES, grid, ("ptid",), columns, nyiso=layout)


DATASETS = (
    _prices(
        "real_time_prices",
        "Real-time LBMP by RTD interval. Its stamps define the intervals.",
        ("realtime_zone", "realtime_gen"),
        LBMP_HEADERS,
        Grid.INTERVAL,
    ),
    _prices("day_ahead_prices", "Day-ahead LBMP.", ("damlbmp_zone", "damlbmp_gen"), LBMP_HEADERS, Grid.HOUR),
    _prices(
        "posted_hourly_prices",
        "NYISO's own hourly real-time LBMP. It is only a check on ours.",
        ("rtlbmp_zone", "rtlbmp_gen"),
        LBMP_HEADERS,
        Grid.HOUR,
    ),
    _prices(
        "day_ahead_ancillary_prices",
        "Day-ahead reserve and regulation prices.",
        ("damasp",),
        RESERVE_HEADERS,
        Grid.HOUR,
    ),
    _prices(
        "real_time_ancillary_prices",
        "Real-time reserve and regulation prices.",
        ("rtasp",),
        RESERVE_HEADERS | MOVEMENT_HEADER,
        Grid.INTERVAL,
    ),
)
