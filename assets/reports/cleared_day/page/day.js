const markets = Object.entries(data.markets), DAY_SECONDS = data.hours.length * 3600;
const { ticks: HOUR_TICKS, during, periodsOf } = dayClock(data.hours);
const fixed = (value) => (value === null ? null : value.toFixed(2));
const fill = (select, names) => select?.replaceChildren(...[...new Set(names)].map((name) => element("option", { value: name }, name)));

function dayChart(id, title, { edges }, series, more = {}) {
  return timeChart(byId(id), { title, labels: periodsOf(edges), edges, ticks: HOUR_TICKS, series, ...more });
}
