"""A battery at day-ahead prices in PyPSA, on HiGHS. It imports nothing of ours, and reads NYISO's files itself.

Arguments: `whole` or `rolling`, the folder of damlbmp zips, the PTID, and the battery's MW, MWh and round trip.
"""

import json
import logging
import sys
import time
import zipfile
from pathlib import Path

import pandas as pd
import pypsa

HOURS_IN_A_WINDOW = 24


def prices_at(folder, ptid):
    days = []
    for path in sorted(Path(folder).glob("*damlbmp_zone_csv.zip")):
        with zipfile.ZipFile(path) as zipped:
            days += [pd.read_csv(zipped.open(name)) for name in sorted(zipped.namelist())]
    rows = pd.concat(days)
    return rows[rows["PTID"] == ptid]["LBMP ($/MWHr)"].reset_index(drop=True)


def main(way, folder, ptid, mw, mwh, round_trip):
    prices, mw = prices_at(folder, int(ptid)), float(mw)
    network = pypsa.Network()
    network.set_snapshots(prices.index)
    network.add("Bus", "bus")
    network.add("Generator", "market", bus="bus", p_nom=2 * mw, p_min_pu=-1, marginal_cost=prices)
    network.add(
        "StorageUnit", "battery", bus="bus", p_nom=mw, max_hours=float(mwh) / mw, efficiency_store=float(round_trip)
    )
    options = {"solver_name": "highs", "solver_options": {"output_flag": False, "threads": 1}, "io_api": "direct"}
    started = time.perf_counter()
    if way == "whole":
        network.optimize(**options)
    else:
        network.optimize.optimize_with_rolling_horizon(horizon=HOURS_IN_A_WINDOW, **options)
    revenue_usd = float(network.storage_units_t.p["battery"] @ prices)
    print(json.dumps({"revenue_usd": revenue_usd, "seconds": time.perf_counter() - started}))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    main(*sys.argv[1:])
