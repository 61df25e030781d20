const ROWS_AT_ONCE = 30, ROW_PIXELS = 26;
const SHADES = ["#f9e7b4", "#f6cd7e", "#f0a654", "#e37a3a", "#c94a2b", "#9a2330", "#40123d"];

// A lane is a market, with spans of [name, start, end, value].
const lanes = (spansOf) => markets.map(([, market]) => ({ name: market.name, spans: spansOf(market) }));
const namesIn = (some) => [...new Set(some.flatMap((lane) => lane.spans.map(([name]) => name)))].sort();

// On two lines at most. Names tend to differ at their ends, so it is the middle that goes.
function rowLabel(name, most) {
  if (name.length <= most) return plain(name);
  const space = name.lastIndexOf(" ", most), cut = space > most / 2 ? space : most, rest = name.slice(cut).trim();
  return `${plain(name.slice(0, cut))}<br>${plain(rest.length > most ? `…${rest.slice(1 - most)}` : rest)}`;
}

// The names to draw now. Of a long list the reader chooses a part, so that the hours stay in sight.
function chosenRows(id, names, redraw) {
  const select = byId(`${id}-rows`), firsts = names.flatMap((_, row) => (row % ROWS_AT_ONCE ? [] : [row]));
  const choices = [...firsts.map((first) => `${first + 1} to ${Math.min(first + ROWS_AT_ONCE, names.length)}`), `All ${names.length}`];
  if (select.lastChild?.value !== choices.at(-1)) fill(select, choices);
  select.parentElement.hidden = firsts.length < 2;
  select.onchange = redraw;
  const first = firsts[select.selectedIndex];
  return first === undefined ? names : names.slice(first, first + ROWS_AT_ONCE);
}

// A row for each name, and in it a lane for each market. A span has the colour of the key that `holds` its value.
function timeline(id, title, keys, some, names, words) {
  const figure = byId(id), shown = chosenRows(id, names, () => timeline(id, title, keys, some, names, words));
  const left = Math.min(200, figure.clientWidth * 0.34), thickness = 0.8 / some.length;
  const rowOf = new Map(shown.map((name, row) => [name, row]));
  const bars = some.flatMap((lane, index) => lane.spans.filter(([name]) => rowOf.has(name)).map(([name, start, end, value]) => ({
    start, end, value, y: rowOf.get(name) + 0.1 + thickness * (index + 0.5),
    told: [name, `${lane.name}, ${during(start, end)}`, ...words(value)].map(wrapped).join("<br>"),
  })));
  // Bars and not a picture of cells, since a bar's outline keeps a spike of a few seconds in sight.
  const traces = keys.map(({ name, colour, holds }) => {
    const own = bars.filter(({ value }) => holds(value));
    return {
      type: "bar", orientation: "h", name: plain(name), width: thickness * 0.84, marker: { color: colour, line: { color: colour, width: 1 } },
      base: own.map(({ start }) => start), x: own.map(({ start, end }) => end - start), y: own.map(({ y }) => y),
      hovertext: own.map(({ told }) => told), hoverinfo: "text",
    };
  });
  const hours = timeAxis({ clientWidth: figure.clientWidth - left + 52 }, HOUR_TICKS, [0, DAY_SECONDS]);
  const rows = Math.max(shown.length, 1);
  return draw(figure, some.length > 1 ? `${title} (day-ahead above real time)` : title, traces, {
    height: 64 + ROW_PIXELS * rows, margin: { l: left, r: 8, t: 28, b: 36 }, barmode: "overlay", hovermode: "closest",
    xaxis: { ...hours, side: "top", showgrid: true, automargin: false },
    yaxis: {
      range: [rows, 0], tickvals: shown.map((_, row) => row + 0.5), ticktext: shown.map((name) => rowLabel(name, Math.floor(left / 7.4))),
      tickfont: { size: 10 }, ticklabelstandoff: 4, showgrid: false, zeroline: false, automargin: false,
    },
  }, keys.map((key) => ({ ...key, isArea: true })));
}

// Bands go by rank, so that a spike takes no shade from the rest, and one begins at the widest gap, so that it has its own.
// Each is named by the lowest and the highest value in it.
function bands(values) {
  const sorted = [...new Set(values)].sort((a, b) => a - b), gap = (at) => (at ? sorted[at] - sorted[at - 1] : 0);
  const widest = sorted.reduce((best, _, at) => (gap(at) > gap(best) ? at : best), 0);
  const ranks = [0, 0.2, 0.4, 0.6, 0.8, 0.95].map((share) => Math.floor(share * sorted.length));
  const firsts = [...new Set([...ranks, widest])].sort((a, b) => a - b);
  return firsts.map((first, band) => {
    const low = sorted[first], high = sorted[(firsts[band + 1] ?? sorted.length) - 1];
    const shade = Math.round((SHADES.length - 1) * (firsts.length > 1 ? band / (firsts.length - 1) : 0.5));
    return { name: [...new Set([low, high])].map((value) => grouped(fixed(value))).join(" to "), colour: SHADES[shade], holds: (value) => low <= value && value <= high };
  });
}

function heatMap(id, title, unit, some) {
  const values = some.flatMap((lane) => lane.spans.map(([, , , value]) => value));
  return values.length && timeline(id, `${title}, ${unit}`, bands(values), some, namesIn(some), (value) => [`${grouped(fixed(value))} ${unit}`]);
}
