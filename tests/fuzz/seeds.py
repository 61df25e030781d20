"""Small sound inputs, each of another shape, and the words that mean something in them."""

from datetime import date

from tests.fuzz.mutation import Input
from tests.reading.helpers import lines, price_file, price_rows


def _file(name: str, *rows: object) -> Input:
    return Input(name, lines(*rows).encode())


def _words(*groups: str) -> list[str]:
    return "~".join(groups).split("~")


HOURS = range(1, 25)
TABLES = [
    _file("meter.csv", "resource_id,hour_beginning,mw", "MILL,2024-07-01 00:00,1.5", "MILL,2024-07-01 01:00,2.5"),
    _file(
        "meter.csv",
        '"resource_id";"date";"hour_ending";"kwh"',
        *(f'"MILL";03.11.2024;{hour};1.234,5' for hour in (1, 2, 25, 3)),
        "Total;;;4.938,0",
    ),
    _file(
        "meter.tsv",
        "Usage in kilowatt-hours, time zone: UTC",
        'resource_id\tinterval_end\t"Demand\n(kW)"\tQuality\tMultiplier',
        *(f"MILL\t7/1/24 2:{minute} PM\t{minute}\tActual\t1" for minute in (15, 30, 45)),
        "3 rows",
    ),
    _file(
        "meter.csv",
        ("resource_id", "date", *(f"HE{hour}" for hour in HOURS), "HE25", "Total"),
        ("MILL", "2024-11-03", *HOURS, 5, 305),
        ("MILL", "2024-11-04", *HOURS, "", 300),
    ),
    _file(
        "meter.csv",
        ("resource_id", "date", "unit", *(f"{hour:02}:00" for hour in HOURS)),
        ("MILL", "03/09/2024", "kWh", *HOURS),
    ),
    _file(
        "meter.csv",
        "resource_id|start|end|time_zone|mw",
        "ROOF|2024-11-03 01:00|2024-11-03 01:30|EDT|(0.5)",
        "ROOF|2024-11-03T01:00:00-05:00|2024-11-03T01:30:00-05:00||1e1",
    ),
    _file(
        "meter.csv",
        'Address,"1 MAIN ST, ALBANY NY"',
        "Account Number,00420",
        "",
        "TYPE,DATE,START TIME,END TIME,IMPORT (kWh),EXPORT (kWh),COST,NOTES",
        *(f"Electric usage,2024-07-01,23:{at:02},23:{at + 14},3.5,0.25,$0.10," for at in (0, 15, 30, 45)),
    ),
    _file(
        "meter_MILL.csv",
        "Start Time,Channel,Usage",
        *(f"01-Jul-2024 00:{at:02},KWH DEL,{at + 7}" for at in (0, 15, 30)),
    ),
    _file(
        "resources.csv",
        "resource_id,customer_id,kind,ptid,zone,valid_from,valid_to",
        "ROOF,Acme,solar,23512,F,2024-01-01,",
        'MILL,"Mill, Inc.",load,61757,,,2030-12-31',
    ),
    _file(
        "day_ahead_bids.csv",
        "resource_id,start,end,bid_mode,normal_uol_mw,emergency_uol_mw,min_gen_mw,step_1_mw,step_1_usd_per_mwh",
        "ROOF,2024-03-10,2024-03-11,self_committed_flexible,300,300,0,300,$10.00",
    ),
    Input("20241103damlbmp_zone.csv", price_file(price_rows(date(2024, 11, 3), 60)[:10]).encode()),
    Input("20240310realtime_zone.csv", price_file(price_rows(date(2024, 3, 10), 5)[42:52]).encode()),
    _file(
        "meter_MILL.csv",
        "Date,Start Time,Duration,From Grid (kWh),To Grid (kWh)",
        *(
            f"11/3/2024,{clock},30,{5 + at},1"
            for at, clock in enumerate(["0:00", "0:30", "1:00", "1:30", "1:00", "1:30", "2:00"])
        ),
    ),
    _file(
        "meter_ROOF.csv",
        "Period,Power (kW),Mode",
        *(
            f"2024/07/01 0{at}:00 to 0{at + 1}:00,{at},{mode}"
            for at, mode in enumerate(["Idle", "Charging", "Discharging"])
        ),
    ),
    _file(
        "lmp.csv",
        "Interval Start,Interval End,Market,Location,LMP,Energy,Congestion,Loss",
        *(
            f"2024-07-01 00:00-04:00,2024-07-01 00:05-04:00,REAL_TIME_5_MIN,{zone},38,30,7,1"
            for zone in ("WEST", "PJM")
        ),
    ),
]
TABLE_WORDS = _words(
    "Total~Subtotal~Average~mw~kWh~MWh~kVARh~Wh~therms~date~hour~time~month~start~end~interval_start~interval_end",
    "hour_ending~time_zone~utc_offset~resource_id~PTID~Usage~Delivered~Received~Estimated~cumulative~HB0~HE2*",
    '00:00-00:15~null~n/a~sep=;~in thousands~interval ending~hour beginning~EST, no daylight saving~""~\r\n~$ -~1,234',
)

DATES = [
    Input("date.txt", text.encode())
    for text in (
        *("2024-07-01T14:05:00.000-04:00", "20241103T013000Z", "7/1/24 2:05 PM", "03/10/2024 24:00|EDT"),
        *("Monday, July 1st, 2024 at 2:05 p.m. (EDT)", "01-Jul-24 14:05|-240", "03.11.2024 01:30|UTC-05:00"),
        *("2024-03-10 03:30", "2024-03-10 02:00|EST", "2024-03-10||2"),
        *("45474.5868055556", "45474.25", "45474", "Jul-24", "2024-07", "2024-11-03||25", "12/31/2099|EST|HE 24"),
    )
]
DATE_WORDS = _words(
    "T~Z~am~pm~EST~EDT~UTC~GMT+14~-04:00~+0530~America/New_York~Sept~feb~Sun~29th~24:00~23:59:59~00:00~02:30~01:30",
    "2024-03-10~2024-11-03~2024-02-29~9999-12-31~0001-01-01~1990-01-01~13/02/2024~79999.99999",
)


def _entry(kind: str, body: str, **links: str) -> str:
    tags = "".join(f'<link rel="{rel.rstrip("_")}" href="{href}"/>' for rel, href in links.items())
    return f'<entry>{tags}<content>\n<{kind} xmlns="http://naesb.org/espi">\n{body}\n</{kind}></content></entry>'


def _fields(**values: object) -> str:
    return "\n".join(f"<{name}>{value}</{name}>" for name, value in values.items())


def _channel(direction: int) -> str:
    own, kind = f"UsagePoint/1/MeterReading/{direction}", f"ReadingType/{direction}"
    meaning = _fields(accumulationBehaviour=4, commodity=1, flowDirection=direction, intervalLength=900, kind=12)
    readings = "\n".join(
        _fields(IntervalReading=_fields(timePeriod=_fields(duration=900, start=1719806400 + 900 * step), value=250))
        for step in range(3)
    )
    return lines(
        _entry("MeterReading", "", self=own, up="UsagePoint/1/MeterReading", related=kind, related_=f"{own}/Block"),
        _entry("ReadingType", meaning + _fields(powerOfTenMultiplier=0, uom=72), self=kind),
        _entry(
            "IntervalBlock", _fields(interval=_fields(duration=2700, start=1719806400)) + readings, up=f"{own}/Block"
        ),
    )


POINT = _entry(
    "UsagePoint", _fields(ServiceCategory=_fields(kind=0)), self="UsagePoint/1", related="UsagePoint/1/MeterReading"
)
FEEDS = [
    _file(
        name, '<?xml version="1.0" encoding="UTF-8"?>', '<feed xmlns="http://www.w3.org/2005/Atom">', *body, "</feed>"
    )
    for name, body in (("meter_MILL.xml", (POINT, _channel(1))), ("ROOF.xml", (POINT, _channel(1), _channel(19))))
]
FEED_WORDS = _words(
    "19~26~37~38~72~169~3600~86400~UTF-16~&amp;~<![CDATA[~<!--~-->~<value/>~<timePeriod/>",
    *(_fields(**{name: 8}) for name in ("dataQualifier", "defaultQuality", "phase", "value")),
    _fields(ReadingQuality=_fields(quality=8)),
)

BUSES = [f"{bus} {kind} {mw} 0 0 0 1 1 0 230 1 1.1 0.9;" for bus, kind, mw in ((1, 3, 0), (2, 2, 20), (3, 1, 150))]
CASES = [
    _file(
        "case.m",
        "function mpc = ring\nmpc.version = '2';\nmpc.baseMVA = 100;",
        *("mpc.bus = [", *BUSES, "];"),
        f"mpc.gen = [\n1 0 0 0 0 1 100 1 {limits};\n2 0 0 0 0 1 100 1 Inf 0;\n];",
        f"mpc.gencost = [\n{costs}\n];",
        f"mpc.branch = [\n1 2 0 0.1 0 0 0 0 0 0 1 -360 360;\n1 3 {line};\n2 3 0 0.2 0 0 0 0 0 0 1 0 0;\n];",
        more,
    )
    for limits, costs, line, more in (
        ("200 0", "2 0 0 2 10 0;\n2 0 0 2 30 0;", "0 0.1 0 100 0 0 0 0 1 -360 360", "end"),
        ("200 -Inf", "2 0 0 3 0.1 10 5 7;\n2 0 0 4 0.001 0 30 0;", "0.01 0.1 0 100 0 120 0.95 2 1 -30 30", "return;"),
        (
            "200 10",
            "1, 0, 0, 3, 0, 0, ... in $/h\n100, 500, 200, 1900 % a remark\n#{\n%{\n%}\n#}\n1 0 0 2 0 0 50 1500 0 0",
            "0 0.1 0 0 0 0 0 -3 1 -6 6",
            "mpc.bus_name = {\n'a'; 'O''Hare %';\n};\nmpc.dcline = [1 2 0];",
        ),
    )
]
CASE_WORDS = _words("...~%{~#{~%}~#}~mpc.~reserves.req~bus~gen~branch~return~function~=~[]~{}~];~-0.3~1e-4~1e6")

# A layouts.toml, a line of dashes, and the file that it reads.
LAYOUTS = [
    _file("export.csv", "[[layout]]", 'files = "*.csv"', *keys, "---", *rows)
    for keys, rows in (
        (
            (
                'table = "day_ahead_schedules"',
                'columns = { date = "D", hour_ending = "HE", resource_id = "U", mw = "V" }',
                'date_format = "%d/%m/%Y"',
                'hour_numbers = "straight"',
            ),
            ("D,HE,U,V", *(f"03/11/2024,{hour},MILL,{hour}.5" for hour in (1, 2, 3, 25))),
        ),
        (
            (
                'table = "meter"',
                'columns = { interval_end = "T" }',
                "resources_across = true",
                'unit = "kWh"',
                'time_zone = "UTC"',
                "sign = -1",
                "multiplier = 1.5",
                'ignore = ["Q"]',
            ),
            ("T,Q,00420,ROOF (kWh)", *(f"2024-07-01 0{hour}:00,ok,{hour},2" for hour in range(4)), "Total,,6,8"),
        ),
        (
            (
                'table = "meter"',
                'resource_id = "ROOF"',
                'columns = { start = "T", kw = "V" }',
                "keep = { C = 1 }",
                'negative = { M = ["In", "Aux"] }',
                'step = "irregular"',
                'decimal_mark = ","',
            ),
            ("T;C;M;V", *(f"2024-07-01 23:{at}0;1;{mode};2,5" for at in (0, 1, 4) for mode in ("In", "Out")), "x;2;;"),
        ),
        (
            (
                'table = "revenue_meter"',
                'resource_id = "MILL"',
                'columns = { span = "P", import = "A", export_kwh = "B" }',
                'unit = "kWh"',
            ),
            ("P,A,B", "2024-07-01 00:00 to 01:00,5,1"),
        ),
        (
            (
                'table = "resources"',
                'columns = { resource_id = "N", customer_id = "N", valid_from = "S" }',
                'values = { kind = "load", ptid = 61757 }',
                'date_format = "DD.MM.YY"',
            ),
            ("N,S", "MILL,01.02.24"),
        ),
    )
]
LAYOUT_WORDS = _words(
    "[[layout]]~files~table~sheet~columns~values~resource_id~resources_across~unit~multiplier~sign~time_zone~step",
    "date_format~keep~negative~ignore~true~false~inf~nan~1e400~-1~15~{}~[]~**/~?~%s~%j~%z~%Z~%~America/Chicago~EST",
    "meter~events~statement~real_time_prices~day_ahead_bids~gas_prices~mw~mwh~end~duration~span~date~ptid~\nstep = 5\n",
)
