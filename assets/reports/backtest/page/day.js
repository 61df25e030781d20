// One day of one set of bids: its figures, and price against dispatch and energy level.
const USUAL_HOURS = Array.from({ length: 24 }, (_, hour) => [hour, ""]);
const HINDSIGHT = "#8466c2", DELIVERED = "#6fbfa1";

// The pointer goes by the shortest periods, wherever any of the series changes.
function dayChart(id, title, day, some, height) {
  const series = some.filter(Boolean), figure = byId(id);
  figure.hidden = !series.length;
  if (figure.hidden) return null;
  const { ticks, periodsOf } = dayClock(data.clock_changes[data.days[day]] ?? USUAL_HOURS);
  const edges = [...new Set(series.flatMap((one) => one.edges))].sort((a, b) => a - b);
  return timeChart(figure, { title, labels: periodsOf(edges), edges, ticks, series, height });
}

const dispatchOf = (way, day) => (way ? [
  seriesAt(way.real_time_mw[day], { name: "Delivered", colour: DELIVERED, isArea: true }),
  seriesAt(way.day_ahead_mw[day], { name: "Day-ahead schedule", colour: BLUE }),
] : []);

const levelOf = (way, day, style) => way && seriesAt(way.level_mwh[day], {
  ...style, isAtEnds: true, before: seriesAt(way.level_mwh[day - 1])?.values.at(-1),
});

function drawDay(tried, day) {
  const { prices, as_bid, hindsight } = data.tried[tried], [dayAhead, realTime] = prices[day];
  const lbmps = [seriesAt(dayAhead, { name: "Day-ahead", colour: BLUE }), seriesAt(realTime, { name: "Real-time", colour: ORANGE })];
  const levels = [levelOf(as_bid, day, { name: "As bid", colour: GREEN }), levelOf(hindsight, day, { name: "In hindsight", colour: HINDSIGHT })];
  return Promise.all([
    dayChart("prices", realTime ? "LBMP, $/MWh" : "Day-ahead LBMP, $/MWh", day, lbmps, 190),
    dayChart("dispatch", "Dispatch as bid, MW", day, dispatchOf(as_bid, day), 160),
    dayChart("hindsight", "Dispatch in hindsight, MW", day, dispatchOf(hindsight, day), 160),
    dayChart("level", "Energy level at each period's end, MWh", day, levels, 160),
  ]);
}

function fillDayTable(tried, day) {
  const table = byId("day-table"), { as_bid, hindsight } = data.tried[tried], actual = data.actual_usd[data.days[day]];
  const row = (name, valueOf) => element("tr", {}, element("td", {}, name), ...[...table.querySelectorAll("[data-figure]")].map((heading) => {
    const { figure } = heading.dataset, value = valueOf(figure);
    const cell = element("td", { className: heading.className }, ...(value ? [grouped(value)] : []));
    cell.classList.toggle("charged", figure.endsWith("_usd") && Boolean(value?.startsWith("-")));
    cell.dataset.label = heading.textContent;
    return cell;
  }));
  table.tBodies[0].replaceChildren(
    row("As bid", (figure) => as_bid[figure][day]),
    ...(hindsight ? [row("In hindsight", (figure) => hindsight[figure][day])] : []),
    ...(actual ? [row("The real unit", (figure) => (figure === "revenue_usd" ? actual : null))] : []),
  );
}
