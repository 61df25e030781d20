const BLUE = "#1f66ad", ORANGE = "#dd7a16", GREEN = "#1d8a63", GREY = "#8b96a2";
const LEFT = 52, TOP = 8, BOTTOM = 22;

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// Draws the caption and axes for `labels.length` slots, and gives the scales.
function frame(id, title, series, labels, height) {
  const figure = byId(id), width = Math.max(figure.clientWidth, 260);
  const values = series.flatMap((one) => one.values).filter((value) => value !== null);
  const low = values.reduce((a, b) => Math.min(a, b), 0), high = values.reduce((a, b) => Math.max(a, b), 0);
  const rough = (high - low || 1) / 4, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((times) => times * power >= rough);
  const bottom = Math.floor(low / step), top = Math.max(Math.ceil(high / step), bottom + 1);
  const x = (slot) => LEFT + (slot * (width - LEFT - 4)) / labels.length;
  const y = (value) => TOP + ((top - value / step) / (top - bottom)) * (height - TOP - BOTTOM);
  const svg = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title });
  for (let tick = bottom; tick <= top; tick++) {
    const at = y(tick * step), text = (tick * step).toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
    svg.append(shape("line", { x1: LEFT, x2: width, y1: at, y2: at, stroke: tick ? "#e8ecf0" : GREY }));
    svg.append(shape("text", { x: LEFT - 7, y: at + 4, "text-anchor": "end" }, text));
  }
  let free = 0;
  labels.forEach((label, slot) => {
    if (!label || x(slot) < free || x(slot) > width - 32) return;
    svg.append(shape("line", { x1: x(slot), x2: x(slot), y1: height - BOTTOM, y2: height - BOTTOM + 5, stroke: GREY }));
    svg.append(shape("text", { x: x(slot) + 2, y: height - 5 }, label));
    free = x(slot) + 60;
  });
  const keys = series.filter((one) => one.name).map((one) => element("span", {}, element("i", { style: `background: ${one.colour}` }), one.name));
  figure.replaceChildren(element("figcaption", {}, element("b", {}, title), ...keys), svg);
  return { svg, x, y };
}

function hourChart(id, title, allSeries, shown, resource) {
  const series = allSeries.filter((one) => one.values.some((value) => value !== null));
  if (!series.length) return byId(id).replaceChildren(element("p", { className: "note" }, `${title}: none for these hours.`));
  const labels = shown.map((hour) => hours[hour].time === "00:00" ? hours[hour].day.slice(5) : shown.length <= 25 ? hours[hour].time : "");
  const { svg, x, y } = frame(id, title, series, labels, 170);
  for (const { values, colour } of series) {
    // A missing hour is a gap, never a zero.
    const steps = values.map((value, slot) => value === null ? "" : `${slot && values[slot - 1] !== null ? "L" : "M"}${x(slot)} ${y(value)}H${x(slot + 1)}`);
    svg.append(shape("path", { d: steps.join(""), fill: "none", stroke: colour, "stroke-width": shown.length > 200 ? 1 : 1.7 }));
  }
  shown.forEach((hour, slot) => {
    const told = series.filter((one) => one.values[slot] !== null).map((one) => `${one.name}: ${one.values[slot]}`);
    const tip = shape("title", {}, [`${hours[hour].day} ${hours[hour].zoned}`, ...told].join("\n"));
    const target = shape("rect", { x: x(slot), width: x(1) - x(0), height: 170 - BOTTOM, fill: "transparent", cursor: "pointer" }, tip);
    target.onclick = () => { showLines({ hour, resource }); byId("lines").scrollIntoView(); };
    svg.append(target);
  });
}

function dayChart(id, title, column, colour) {
  const amounts = new Map(data.days.map((row) => [row[0], row[column]]));
  const values = days.map((day) => (amounts.has(day) ? Number(amounts.get(day)) : null));
  const { svg, x, y } = frame(id, title, [{ values }], days.map((day) => day.slice(5)), 150);
  values.forEach((value, slot) => {
    if (value === null) return;
    const box = { x: x(slot + 0.15), width: x(0.7) - x(0), y: y(Math.max(value, 0)), height: Math.abs(y(value) - y(0)), fill: colour };
    svg.append(shape("rect", box, shape("title", {}, `${days[slot]}: ${grouped(amounts.get(days[slot]))}`)));
  });
}

async function startCharts() {
  const rows = await unpack(data.series), moved = data.resources.map(() => 0);
  for (const row of rows) moved[row[1]] += Math.abs(row[6] || row[5]);
  fill("chart-resource", data.resources);
  fill("chart-day", days, "All");
  byId("chart-resource").value = moved.indexOf(Math.max(...moved));
  function draw() {
    const resource = byId("chart-resource").value, day = days[byId("chart-day").value];
    const own = new Map(rows.filter((row) => row[1] === resource).map((row) => [Number(row[0]), row]));
    const shown = [...hours.keys()].filter((hour) => !day || hours[hour].day === day);
    const line = (name, column, colour, holds = () => true) => ({
      name, colour, values: shown.map((hour) => own.get(hour)).map((row) => (row?.[column] && holds(row) ? Number(row[column]) : null)),
    });
    hourChart("price-chart", "Price, $/MWh", [line("Day-ahead", 2, BLUE), line("Real-time", 3, ORANGE)], shown, resource);
    hourChart("energy-chart", "Energy, MWh", [
      line("Day-ahead schedule", 4, BLUE), line("Real-time schedule", 5, ORANGE),
      line("Meter", 6, GREEN, (row) => row[7] !== "1"), line("Estimated meter", 6, GREY, (row) => row[7] === "1"),
    ], shown, resource);
    dayChart("day-ahead-chart", "Day-ahead, USD a day", 1, BLUE);
    dayChart("real-time-chart", "Real-time, USD a day", 2, ORANGE);
  }
  byId("chart-resource").onchange = byId("chart-day").onchange = window.onresize = draw;
  draw();
}
