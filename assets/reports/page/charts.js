// Every chart of every page is drawn here, by plotly.js.
const BLUE = "#1f66ad", ORANGE = "#dd7a16", GREEN = "#1d8a63", GREY = "#8b96a2", RED = "#ad2f25", INK = "#17222e";

// plotly.js reads tags such as <a> and fields such as %{x} in its texts, so users' names pass through this.
const plain = (text) => String(text).replace(/[&<>%]/g, (letter) => `&#${letter.charCodeAt(0)};`);
// The same, on lines short enough for the pointer's words to fit a phone.
const wrapped = (text) => (String(text).match(/\S.{0,39}(?=\s|$)|\S{40}/gu) ?? []).map(plain).join("<br>");
// Dollars stay text, and become numbers only to be drawn.
const grouped = (text) => String(text).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")).replace("-", "\u2212");

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A caption with its keys, and under it the traces in the house style. It gives plotly's element.
function draw(figure, title, traces, { xaxis, yaxis, ...layout } = {}, keys = []) {
  for (const old of figure.querySelectorAll(".plot")) Plotly.purge(old);
  const plot = element("div", { className: "plot", role: "img", ariaLabel: title });
  const legend = keys.map(({ name, colour, isArea }) => {
    const swatch = element("i", { className: isArea ? "area" : "" });
    swatch.style.background = colour;
    return element("span", {}, swatch, name);
  });
  figure.replaceChildren(element("figcaption", {}, element("b", {}, title), ...legend), plot);
  const axis = { fixedrange: true, automargin: true, gridcolor: "#e8ecf0", zerolinecolor: GREY };
  const style = {
    height: 200, margin: { l: 52, r: 8, t: 8, b: 24 }, showlegend: false, dragmode: false,
    font: { family: getComputedStyle(figure).fontFamily, size: 11, color: "#5a6775" },
    paper_bgcolor: "transparent", plot_bgcolor: "transparent",
    hoverlabel: { bgcolor: "white", bordercolor: GREY, font: { color: INK }, align: "left" },
    xaxis: { ...axis, ...xaxis }, yaxis: { ...axis, ...yaxis },
  };
  plot.style.height = `${layout.height ?? style.height}px`;
  return Plotly.newPlot(plot, traces, { ...style, ...layout }, { displayModeBar: false, responsive: true });
}

// As many of these [position, text] as fit, evenly apart. plotly.js has no time zones, so time is a plain number.
function timeAxis(figure, ticks, range) {
  const room = Math.max(Math.floor((figure.clientWidth - 60) / 64), 2);
  const every = [1, 2, 3, 4, 6, 7, 12].find((each) => ticks.length <= each * room) ?? Math.ceil(ticks.length / room);
  const shown = ticks.filter((_, index) => index % every === 0);
  return { range, tickvals: shown.map(([at]) => at), ticktext: shown.map(([, text]) => plain(text)), tickangle: 0, ticks: "outside", tickcolor: GREY, showgrid: false, zeroline: false };
}

// How many ticks and letters fit goes by the width. A phone also changes its height as it scrolls.
function onNewWidth(redraw) {
  let width = innerWidth, pending;
  addEventListener("resize", () => {
    if (innerWidth === width) return;
    width = innerWidth;
    clearTimeout(pending);
    pending = setTimeout(redraw, 200);
  });
}

// The clock of a day whose hours are each [hour, zone]. Time is in seconds since the day began, so a clock change needs no care.
function dayClock(hours) {
  function clock(seconds) {
    if (seconds >= hours.length * 3600) return "24:00";
    const [hour, zone] = hours[Math.floor(seconds / 3600)], two = (value) => String(Math.floor(value)).padStart(2, "0");
    const isRepeated = hours.filter(([other]) => other === hour).length > 1;
    return `${two(hour)}:${two((seconds % 3600) / 60)}${seconds % 60 ? `:${two(seconds % 60)}` : ""}${isRepeated ? ` ${zone}` : ""}`;
  }
  const during = (start, end) => `${clock(start)} to ${clock(end)}`;
  return {
    ticks: hours.map((_, index) => [index * 3600, clock(index * 3600)]),
    during,
    periodsOf: (edges) => edges.slice(1).map((end, period) => during(edges[period], end)),
  };
}

// `labels` name the periods, and `edges` bound them: by default each is one wide. `ticks` are [position, text].
// A series has a `name`, a `colour` and a value for each period, as text or a number. Null is a gap, never a zero.
// It is a line of steps unless `isArea`, and areas are stacked away from zero. It may have its own edges.
// One that `isAtEnds` is a level: a line through each period's end, from the value `before` the first if that is known.
async function timeChart(figure, { title, labels, edges = [...Array(labels.length + 1).keys()], ticks, series, height = 200, onClick }) {
  const drawn = series.filter((one) => one.values.some((value) => value !== null));
  if (!drawn.length) return figure.replaceChildren(element("p", { className: "note" }, `${title}: none for this span.`));
  const middles = (own) => own.slice(1).map((end, period) => (own[period] + end) / 2);
  const widths = (own) => own.slice(1).map((end, period) => end - own[period]);
  const traces = drawn.map(({ name, colour, values, isArea, isDashed, hasGaps, isAtEnds, before = null, edges: own = edges }) => {
    const y = values.map((value) => (value === null ? null : Number(value))), shared = { name: plain(name), hoverinfo: "skip" };
    if (isArea) return { ...shared, type: "bar", x: middles(own), y, width: widths(own).map((width) => width * (hasGaps ? 0.75 : 1)), marker: { color: colour, line: { width: hasGaps ? 0 : 0.5, color: colour } } };
    const line = { color: colour, width: y.length > 200 ? 1.1 : 1.8, dash: isDashed ? "dot" : "solid" };
    if (isAtEnds) return { ...shared, type: "scatter", mode: "lines", line, x: own, y: [before === null ? null : Number(before), ...y] };
    return { ...shared, type: "scatter", mode: "lines", line, x: y.flatMap((_, period) => [own[period], own[period + 1]]), y: y.flatMap((value) => [value, value]) };
  });
  // One unseen trace tells of all the series at once.
  const told = middles(edges).map((middle, period) => [plain(labels[period]), ...drawn.flatMap((one) => {
    const value = one.values[one.edges ? one.edges.findLastIndex((edge) => edge <= middle) : period] ?? null;
    return value === null || (one.isArea && drawn.length > 1 && !Number(value)) ? [] : [wrapped(`${one.name}: ${grouped(value)}`)];
  })].join("<br>"));
  traces.push({ type: "scatter", mode: "lines", line: { width: 0 }, x: middles(edges), y: told.map(() => 0), hovertext: told, hoverinfo: "text" });
  const keys = drawn.length > 1 ? [...new Map(drawn.map((one) => [one.name, one])).values()] : [];
  const xaxis = { ...timeAxis(figure, ticks, [edges[0], edges.at(-1)]), showspikes: true, spikemode: "across", spikethickness: 1, spikecolor: GREY, spikedash: "solid", showticklabels: true };
  const plot = await draw(figure, title, traces, { height, xaxis, barmode: "relative", hovermode: "x", hoverdistance: -1 }, keys);
  plot.classList.toggle("leads-on", Boolean(onClick));
  if (onClick) plot.on("plotly_click", ({ points }) => onClick(points[0].pointIndex));
  return plot;
}
