// Margins over the whole range.
const BIDS_COLOURS = [BLUE, ORANGE, GREEN, "#8466c2", "#d987b0", "#63b7d6", "#e0b92f", "#a98467", "#8a9a4b", RED];
const colourOf = (tried, isHindsight) => BIDS_COLOURS[tried % BIDS_COLOURS.length] + (isHindsight ? "55" : "");

// The sets of bids side by side, each with its hindsight in a paler shade.
async function drawMargins(onDay) {
  const figure = byId("margins"), { title, labels, bars } = data.margins, isByDay = labels.length === data.days.length;
  const keys = bars.map(({ name, tried, is_hindsight }) => ({ name, colour: colourOf(tried, is_hindsight), isArea: true }));
  const x = [...labels.keys()];
  const traces = bars.map(({ name, usd }, index) => ({ type: "bar", name: plain(name), x, y: usd.map(Number), marker: { color: keys[index].colour }, hoverinfo: "skip" }));
  const told = labels.map((label, at) => [plain(label), ...bars.map(({ name, usd }) => wrapped(`${name}: ${grouped(usd[at])}`))].join("<br>"));
  traces.push({ type: "scatter", mode: "lines", line: { width: 0 }, x, y: x.map(() => 0), hovertext: told, hoverinfo: "text" });
  const ticks = labels.map((label, at) => [at, isByDay ? label.slice(5) : label.slice(0, 7)]);
  const layout = { height: 240, barmode: "group", hovermode: "x", hoverdistance: -1, xaxis: timeAxis(figure, ticks, [-0.5, labels.length - 0.5]) };
  const plot = await draw(figure, title, traces, layout, keys.length > 1 ? keys : []);
  plot.classList.toggle("leads-on", isByDay);
  if (isByDay) plot.on("plotly_click", ({ points }) => onDay(points[0].pointIndex));
}

// One set of bids on every day of a long range.
function drawEveryDay(tried, onDay) {
  const { as_bid, hindsight } = data.tried[tried];
  const series = [{ name: "As bid", colour: colourOf(tried), values: as_bid.margin_usd, isArea: true }];
  if (hindsight) series.push({ name: "In hindsight", colour: INK, values: hindsight.margin_usd });
  const months = data.days.flatMap((day, at) => (day.endsWith("-01") ? [[at, day.slice(0, 7)]] : []));
  return timeChart(byId("every-day"), { title: "Margin by day, $", labels: data.days, ticks: months, series, height: 170, onClick: onDay });
}
