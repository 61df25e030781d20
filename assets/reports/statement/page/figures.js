// Beyond five weeks, hours are too narrow to tell apart.
const MOST_DAYS_BY_HOUR = 35;
const months = [...new Set(days.map((day) => day.slice(0, 7)))];
const spans = [...(days.length > MOST_DAYS_BY_HOUR ? months : []), ...days];
const series = data.resources.map(() => new Map());
const pale = (colour) => `${colour}66`;

function dayTicks(positions) {
  const byMonth = positions.length > 2 * MOST_DAYS_BY_HOUR;
  return positions.filter(([, day]) => !byMonth || day.endsWith("-01")).map(([at, day]) => [at, byMonth ? day.slice(0, 7) : day.slice(5)]);
}

// A day is the mean of the hours that it has, so that one that lacks some is no lower for it. It is drawn paler.
function byDay(name, colour, values) {
  const own = new Map(days.map((day) => [day, []]));
  values.forEach((value, hour) => own.get(hours[hour].day).push(value));
  const means = (isWhole) => [...own.values()].map((all) => {
    const known = all.filter((value) => value !== null);
    if (!known.length || (known.length === all.length) !== isWhole) return null;
    return (known.reduce((sum, value) => sum + Number(value), 0) / known.length).toFixed(2);
  });
  return [{ name, colour, values: means(true) }, { name: `${name}, some hours only`, colour: pale(colour), values: means(false) }];
}

function showSpan(span) {
  byId("chart-day").value = span ? spans.indexOf(span) : "";
  return drawResource();
}

function drawResource() {
  if (byId("charts").hidden) return;
  const resource = byId("chart-resource").value, span = spans[byId("chart-day").value] ?? "";
  const shown = [...hours.keys()].filter((hour) => hours[hour].day.startsWith(span)), isByDay = !span && days.length > MOST_DAYS_BY_HOUR;
  const rows = shown.map((hour) => series[resource]?.get(hour));
  function line(name, column, colour, holds = () => true) {
    const values = rows.map((row) => (row?.[column] && holds(row) ? row[column] : null));
    return isByDay ? byDay(name, colour, values) : [{ name, colour, values }];
  }
  const starts = shown.map((hour, at) => [at, hours[hour]]);
  const time = isByDay ? {
    labels: days, ticks: dayTicks([...days.entries()]), onClick: (day) => showSpan(days[day]),
  } : {
    labels: shown.map(hourText),
    ticks: shown.length <= 25 ? starts.map(([at, { time }]) => [at, time]) : dayTicks(starts.filter(([, { time }]) => time === "00:00").map(([at, { day }]) => [at, day])),
    onClick: (at) => { showLines({ hour: shown[at], resource }); byId("lines").scrollIntoView(); },
  };
  byId("chart-note").textContent = isByDay
    ? "Each day is the average of the hours that have a figure, and is paler if some have none. Click a day, or choose a month or a day above, to see its hours."
    : "Hourly averages, where an hour has energy lines. Click an hour to see them.";
  byId("chart-back").hidden = !span;
  const energy = `Energy${data.is_account ? " of the whole resource" : ""}`;
  return Promise.all([
    timeChart(byId("price-chart"), {
      ...time, title: isByDay ? "Price, daily average in $/MWh" : "Price, $/MWh", series: [...line("Day-ahead", 2, BLUE), ...line("Real-time", 3, ORANGE)],
    }),
    timeChart(byId("energy-chart"), {
      ...time, title: isByDay ? `${energy}, daily average in MW` : `${energy}, MWh`,
      series: [
        ...line("Day-ahead schedule", 4, BLUE), ...line("Real-time schedule", 5, ORANGE),
        ...line("Meter", 6, GREEN, (row) => row[7] !== "1"), ...line("Estimated meter", 6, GREY, (row) => row[7] === "1"),
      ],
    }),
  ]);
}

function drawDollars(id, name, column, colour) {
  const amounts = new Map(data.days.map((row) => [row[0], row[column]]));
  const bars = { name, colour, isArea: true, hasGaps: days.length <= MOST_DAYS_BY_HOUR, values: days.map((day) => amounts.get(day) ?? null) };
  return timeChart(byId(id), { title: `${name}, USD a day`, labels: days, ticks: dayTicks([...days.entries()]), series: [bars], height: 160 });
}

// Payers on the left, pools in the middle and payees on the right. One party may be on both sides.
function drawFlows() {
  const figure = byId("flow-chart"), nodes = new Map();
  if (!figure?.clientWidth) return;
  const node = (side, name, cents) => {
    const key = `${side} ${name}`;
    if (!nodes.has(key)) nodes.set(key, { index: nodes.size, side, name, cents: 0n });
    nodes.get(key).cents += cents;
    return nodes.get(key).index;
  };
  const links = data.flows.map(([pool, party, usd]) => {
    const pays = usd.startsWith("-"), size = usd.replace("-", ""), cents = centsOf(size);
    const ends = [node(pays ? 0 : 2, party, cents), node(1, pool, pays ? 0n : cents)];
    const [source, target] = pays ? ends : ends.reverse();
    const color = (pays ? ORANGE : BLUE) + (party === data.customer ? "b0" : "40");
    return { source, target, value: Number(size), color, customdata: plain(`${party} ${pays ? "pays" : "gets"} ${grouped(size)}: ${pool}`) };
  });
  const all = [...nodes.values()], tallest = Math.max(...[0, 1, 2].map((side) => all.filter((one) => one.side === side).length));
  const label = all.map(({ name, cents }) => plain(`${name.length > 28 ? `${name.slice(0, 27)}…` : name} ${grouped(usdOf(cents))}`));
  const link = Object.fromEntries(Object.keys(links[0]).map((key) => [key, links.map((one) => one[key])]));
  return draw(figure, "Who paid into each pool, and whom it paid, in USD", [{
    type: "sankey", arrangement: "fixed", textfont: { color: INK, size: 12 },
    node: { label, color: "#14304d", thickness: 12, pad: 16, line: { width: 0 }, hoverinfo: "none" },
    link: { ...link, hovertemplate: "%{customdata}<extra></extra>" },
  }], { height: 220 + 20 * tallest, margin: { l: 2, r: 2, t: 12, b: 12 } });
}

async function startCharts() {
  const moved = data.resources.map(() => 0);
  for (const row of await unpack(data.series)) {
    series[row[1]].set(Number(row[0]), row);
    moved[row[1]] += Math.abs(row[6] || row[5]);
  }
  fill("chart-day", spans, "All");
  byId("chart-resource").value = moved.indexOf(Math.max(...moved));
  byId("chart-day").onchange = drawResource;
  byId("chart-back").onclick = () => showSpan("");
  const drawAll = () => Promise.all([
    drawFlows(), drawResource(), drawDollars("day-ahead-chart", "Day-ahead", 1, BLUE), drawDollars("real-time-chart", "Real-time", 2, ORANGE),
  ]);
  // Another width has room for other ticks. A phone's height changes as it scrolls.
  let width = innerWidth;
  addEventListener("resize", () => { if (width !== innerWidth) { width = innerWidth; drawAll(); } });
  await drawAll();
}
