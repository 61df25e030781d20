// What each limit added to a zone's price. Amounts are whole cents, as `splits.py` gives them.
const LIMIT_COLOURS = [BLUE, ORANGE, GREEN, "#8466c2", "#63b7d6", "#d987b0", "#e0b92f", "#a98467", "#8a9a4b"];
const PART_NAMES = {
  energy: "Energy, at the reference bus", losses: "Losses", price_cap: "Cap at the penalty for unserved load",
  other: "Other: limits too small to post, or a price too large", rounding: "Rounding", unexplained: "Not explained: the postings disagree",
};
const usd = (cents) => (cents / 100).toFixed(2);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const isLimit = ([what]) => typeof what === "number";

function chosenSplit() {
  const market = data.markets[byId("split-market").value], zone = byId("split-zone").value;
  return { market, zone, periods: market.splits.zones[zone], period: byId("split-period").selectedIndex };
}

async function drawSplit() {
  const { market, zone, periods } = chosenSplit(), { limits } = market.splits;
  const added = (counts) => periods.map(([, , parts]) => sum(parts.filter(([what]) => counts(what)).map(([, cents]) => cents)));
  const weighed = limits.map((name, place) => ({ name, place, weight: sum(added((what) => what === place).map(Math.abs)) }));
  const named = weighed.filter(({ weight }) => weight).sort((a, b) => b.weight - a.weight).slice(0, LIMIT_COLOURS.length);
  // While there are colours enough, a limit keeps its own in every zone and market.
  const all = [...new Set(markets.flatMap(([, each]) => each.splits.limits))];
  const colours = new Map(named.map(({ name, place }, rank) => [place, LIMIT_COLOURS[all.length > LIMIT_COLOURS.length ? rank : all.indexOf(name)]]));
  const areas = [
    ...named.map(({ name, place }) => [name, colours.get(place), (what) => what === place]),
    ["The other limits", "#b7c0ca", (what) => isLimit([what]) && !colours.has(what)],
    ...[["price_cap", RED], ["other", GREY], ["unexplained", INK]].map(([part, colour]) => [PART_NAMES[part], colour, (what) => what === part]),
  ].map(([name, colour, counts]) => ({ name, colour, isArea: true, values: added(counts).map(usd) }));
  const posted = { name: "Congestion as posted", colour: INK, values: periods.map(([, congestion]) => usd(congestion)) };
  const series = [...areas.filter(({ values }) => values.some(Number)), posted];
  await dayChart("split", `Congestion in ${zone}, ${market.name.toLowerCase()}, $/MWh`, market, series, { height: 240, onClick: choosePeriod });
  return showPeriod();
}

function showPeriod() {
  const { market, zone, periods, period } = chosenSplit(), [lbmp, congestion, parts] = periods[period];
  const figure = (label, text, className = "number") => {
    const cell = element("td", { className }, ...(text ? [grouped(text)] : []));
    cell.dataset.label = label;
    return cell;
  };
  const row = (name, cents, shadow, factor) => element("tr", {}, element("td", {}, name),
    figure("Shadow price", shadow), figure("× shift factor", factor), figure("$/MWh", usd(cents), "number main"));
  const table = byId("split-table");
  table.caption.textContent = `${zone}, ${market.name.toLowerCase()}, ${byId("split-period").value}`;
  // The limits stay where they are among the other parts, the largest first.
  const bySize = parts.filter(isLimit).sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
  table.tBodies[0].replaceChildren(...parts.map((part) => (isLimit(part) ? bySize.shift() : part)).map(([what, cents, shadow, factor]) => (
    isLimit([what]) ? row(market.splits.limits[what], cents, usd(shadow), factor.toFixed(6)) : row(PART_NAMES[what], cents))));
  table.tFoot.replaceChildren(row("LBMP as posted", lbmp));
  byId("split-posted").textContent = `${parts.some(isLimit) ? "" : "No limit bound then. "}Congestion as posted is ${grouped(usd(congestion))}.`;
  const [x0, x1] = market.edges.slice(period), line = { width: 1, color: "rgba(23, 34, 46, .45)" };
  return Plotly.relayout(byId("split").querySelector(".plot"), { shapes: [{ type: "rect", x0, x1, yref: "paper", y0: 0, y1: 1, line, fillcolor: "rgba(23, 34, 46, .08)" }] });
}

function choosePeriod(period) {
  const select = byId("split-period");
  select.selectedIndex = Math.max(0, Math.min(period, select.length - 1));
  return showPeriod();
}

// It opens where congestion was greatest. A change of market keeps the time.
function offerSplits() {
  const all = markets.flatMap(([key, { splits, edges }]) => Object.entries(splits.zones).flatMap(
    ([zone, periods]) => periods.map(([, congestion], period) => ({ key, zone, start: edges[period], size: Math.abs(congestion) }))));
  const first = all.reduce((most, each) => (each.size > most.size ? each : most)), select = byId("split-period");
  let edges;
  const offerPeriods = (start) => {
    ({ edges } = data.markets[byId("split-market").value]);
    fill(select, periodsOf(edges));
    select.selectedIndex = edges.findLastIndex((edge) => edge <= start);
  };
  fill(byId("split-zone"), all.map(({ zone }) => zone));
  byId("split-zone").value = first.zone;
  byId("split-market").value = first.key;
  offerPeriods(first.start);
  byId("split-zone").onchange = drawSplit;
  byId("split-market").onchange = () => { offerPeriods(edges[select.selectedIndex]); drawSplit(); };
  select.onchange = showPeriod;
  byId("split").onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    choosePeriod(select.selectedIndex + step);
  };
}
