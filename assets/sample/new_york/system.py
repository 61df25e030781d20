"""A power system shaped like New York's. Every figure is made up."""

from typing import NamedTuple

# Peak load, and the share of one more MW injected there that is lost on its way to zone E.
ZONES = {
    "A": (1900, 0.035),
    "B": (1450, 0.025),
    "C": (2100, 0.012),
    "D": (550, 0.030),
    "E": (1000, 0.0),
    "F": (1600, -0.020),
    "G": (1650, -0.030),
    "H": (500, -0.034),
    "I": (1050, -0.036),
    "J": (8000, -0.042),
    "K": (3700, -0.048),
}
REFERENCE = "E"
# The buses outside, each with the zone that it joins and the rating of the tie.
NEIGHBOURS = {
    "ONTARIO": ("A", 1500),
    "QUEBEC": ("D", 1500),
    "PJM": ("C", 1400),
    "NEW_ENGLAND": ("F", 1200),
    "NEPTUNE": ("K", 660),
    "LINDEN": ("J", 315),
    "CROSS_SOUND": ("K", 330),
}
# Name, ends, reactance, normal and emergency rating.
BRANCHES = (
    ("A-B", "A", "B", 0.020, 2200, 2800),
    ("A-C", "A", "C", 0.050, 1400, 2200),
    ("B-C", "B", "C", 0.020, 2200, 2800),
    ("C-E", "C", "E", 0.010, 5200, 6000),
    ("D-E", "D", "E", 0.030, 2600, 3000),
    ("E-F 1", "E", "F", 0.040, 1800, 2400),
    ("E-F 2", "E", "F", 0.040, 1800, 2400),
    ("E-G", "E", "G", 0.050, 2200, 3000),
    ("F-G 1", "F", "G", 0.040, 1700, 2150),
    ("F-G 2", "F", "G", 0.040, 1700, 2150),
    ("G-H", "G", "H", 0.010, 6500, 7500),
    ("H-I", "H", "I", 0.005, 6500, 7500),
    ("I-J 1", "I", "J", 0.010, 1400, 2000),
    ("I-J 2", "I", "J", 0.010, 1400, 2000),
    ("I-J 3", "I", "J", 0.010, 1400, 2000),
    ("I-K", "I", "K", 0.020, 1300, 1500),
)
INTERFACES = {
    "DYSINGER EAST": (("A-B", "A-C"), 2600),
    "MOSES SOUTH": (("D-E",), 2400),
    "CENTRAL EAST": (("E-F 1", "E-F 2"), 2300),
    "UPNY SENY": (("E-G", "F-G 1", "F-G 2"), 4700),
    "DUNWOODIE SOUTH": (("I-J 1", "I-J 2", "I-J 3"), 3600),
    "LONG ISLAND": (("I-K",), 1100),
}
CONTINGENCIES = ("F-G 1", "E-F 1", "I-J 1")
# Product, region, MW, and the demand curve as (from MW short, price).
REQUIREMENTS = (
    ("regulation", "nyca", 225, ((0, 25), (25, 400), (80, 775))),
    ("spinning", "nyca", 655, ((0, 775),)),
    ("ten_minute", "nyca", 1310, ((0, 750),)),
    ("thirty_minute", "nyca", 2620, ((0, 25), (300, 100), (655, 200), (955, 750))),
    ("spinning", "east", 330, ((0, 25),)),
    ("ten_minute", "east", 1200, ((0, 775),)),
    ("thirty_minute", "southeast", 1300, ((0, 500),)),
    ("ten_minute", "long_island", 120, ((0, 25),)),
    ("thirty_minute", "long_island", 270, ((0, 25),)),
)
# Each clock hour's load as a share of the peak.
LOAD_SHAPE = (
    *(0.69, 0.655, 0.635, 0.625, 0.63, 0.655, 0.71, 0.77, 0.82, 0.86, 0.895, 0.925),
    *(0.95, 0.97, 0.985, 0.995, 1.0, 1.0, 0.975, 0.945, 0.915, 0.87, 0.805, 0.74),
)


class Plant(NamedTuple):
    """A type of plant, and where its units are. Shares are of a unit's capacity."""

    kind: str
    bid_mode: str
    sites: str
    usd_per_mwh: float
    # How much dearer the last step is than the first.
    rise_usd_per_mwh: float = 0
    min_share: float = 0
    start_up_usd_per_mw: float = 0
    share_per_minute: float = 0.2
    start_up_minutes: int | None = None
    min_run_hours: int | None = None


ISO, ISO_FIXED = "iso_committed_flexible", "iso_committed_fixed"
SELF, SELF_FIXED = "self_committed_flexible", "self_committed_fixed"
PLANTS = {
    "NUCLEAR": Plant("generator", SELF_FIXED, "B580 C1280 C850 C620", 0, 0, 1, 0, 0.01),
    "HYDRO": Plant("generator", SELF, "A1300 A1100 D850", 4, 48, 0.3, 0, 0.06),
    "RIVER": Plant("run_of_river", SELF, "E250 F200", 1),
    "LANDFILL": Plant("landfill_gas", SELF_FIXED, "B30 C40", 0, 0, 1),
    "WIND": Plant("wind", ISO, "A300 C400 D500 E450 K130", -12),
    "SOLAR": Plant("solar", ISO, "C120 F200 K150", -4),
    "CC": Plant(
        "generator",
        ISO,
        "A200 C900 F800 F650 F600 G700 G1000 J550 J550 J500 J500 J650 K350 K300",
        24,
        9,
        0.42,
        35,
        0.035,
        180,
        6,
    ),
    "COGEN": Plant("generator", ISO_FIXED, "E250", 22, 4, 0.5, 25, 0.02, 120, 4),
    "STEAM": Plant(
        "generator",
        ISO,
        "G570 G600 J900 J380 J370 J360 J500 K390 K390 K380 K380 K190",
        34,
        14,
        0.24,
        45,
        0.02,
        600,
        10,
    ),
    "OIL": Plant("generator", ISO, "A400 C820", 95, 20, 0.25, 90, 0.012, 2880, 24),
    "GT": Plant("generator", ISO, "F80 G100 I90 J200 J200 J200 J200 K180 K180 K180 K180", 58, 22, 0.5, 10, 0.1, 10, 1),
    "FRAME": Plant("generator", ISO, "H60 J220 J220 J220 K160 K160", 47, 10, 0.6, 12, 0.08, 30, 1),
    "STORAGE": Plant("storage", ISO, "F400 J100 K50", 27, 7),
    "CAMPUS": Plant("btm_ng", SELF, "J30", 31, 6),
    "DER": Plant("der_aggregation", SELF, "J25", 36, 40),
}
# Gas costs more downstate.
FUEL_FACTORS = {"F": 1.08, "G": 1.1, "H": 1.1, "I": 1.1, "J": 1.17, "K": 1.25}
# Name, PTID of the proxy bus, its bus here, MW and price.
IMPORTS = (
    ("HQ", 323601, "QUEBEC", 1100, 17),
    ("ONTARIO", 24063, "ONTARIO", 800, 20),
    ("PJM", 24065, "PJM", 900, 26),
    ("NEW_ENGLAND", 24062, "NEW_ENGLAND", 300, 41),
    ("NEPTUNE", 323594, "NEPTUNE", 660, 27),
    ("LINDEN", 323633, "LINDEN", 300, 30),
    ("CROSS_SOUND", 323557, "CROSS_SOUND", 330, 35),
)
EXPORTS = (("NEW_ENGLAND", 55858, "NEW_ENGLAND", 600, 33), ("PJM", 55857, "PJM", 200, 22))
WHEEL_SOURCE = (23651, "QUEBEC")
