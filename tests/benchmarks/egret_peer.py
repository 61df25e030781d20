"""The peer: a PGLib-UC case solved by Egret's tight model on HiGHS. Run as `python egret_peer.py CASE GAP`.

It imports nothing of ours, so that it can run in an environment of its own.
"""

import json
import sys

from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData
from pyomo.contrib.appsi.solvers import Highs

if __name__ == "__main__":
    model = create_tight_unit_commitment_model(
        create_ModelData(sys.argv[1]), network_constraints="copperplate_power_flow"
    )
    solver = Highs()
    solver.config.mip_gap = float(sys.argv[2])
    result = solver.solve(model)
    print(json.dumps({"cost_usd": result.best_feasible_objective, "bound_usd": result.best_objective_bound}))
