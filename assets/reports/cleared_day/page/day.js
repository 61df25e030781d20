// Time is in seconds since the day began, so that a clock change needs no care.
const markets = Object.entries(data.markets), DAY_SECONDS = data.hours.length * 3600;

function clock(seconds) {
  if (seconds >= DAY_SECONDS) return "24:00";
  const [hour, zone] = data.hours[Math.floor(seconds / 3600)], two = (value) => String(Math.floor(value)).padStart(2, "0");
  const isRepeated = data.hours.filter(([other]) => other === hour).length > 1;
  return `${two(hour)}:${two((seconds % 3600) / 60)}${seconds % 60 ? `:${two(seconds % 60)}` : ""}${isRepeated ? ` ${zone}` : ""}`;
}

const HOUR_TICKS = data.hours.map((_, index) => [index * 3600, clock(index * 3600)]);
const during = (start, end) => `${clock(start)} to ${clock(end)}`;
const periodsOf = (edges) => edges.slice(1).map((end, period) => during(edges[period], end));
const fixed = (value) => (value === null ? null : value.toFixed(2));
const fill = (select, names) => select?.replaceChildren(...[...new Set(names)].map((name) => element("option", { value: name }, name)));

function dayChart(id, title, { edges }, series, more = {}) {
  return timeChart(byId(id), { title, labels: periodsOf(edges), edges, ticks: HOUR_TICKS, series, ...more });
}
