"""The eleven Load Zones, in the order in which they are every market's first locations."""

from assets.tariff.seeds import read_seed

ZONES = tuple("ABCDEFGHIJK")
# NYISO's zonal price file has the four neighbours too.
ZONAL_NAMES = {int(row["ptid"]): row["zone_name"] for row in read_seed("locations")}
ZONE_OF_PTID = {int(row["ptid"]): row["zone"] for row in read_seed("locations") if row["zone"] in ZONES}
ZONE_PTIDS = tuple(sorted(ZONE_OF_PTID, key=ZONE_OF_PTID.__getitem__))
