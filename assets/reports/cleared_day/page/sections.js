const MARKET_COLOURS = { day_ahead: BLUE, real_time: ORANGE };
// In the order of the stack.
const KINDS = {
  self_committed: ["Self-committed generators", "#5f7fa3"], run_of_river: ["Run of river", "#63b7d6"], landfill_gas: ["Landfill gas", "#8a9a4b"],
  btm_ng: ["Behind the meter", "#a98467"], import: ["Imports", "#b7c0ca"], wind: ["Wind", "#5fb896"], solar: ["Solar", "#f2c744"],
  generator: ["ISO-committed generators", "#e9a160"], der_aggregation: ["Aggregations", "#d987b0"], storage: ["Storage", "#8466c2"],
  demand_reduction: ["Demand Reductions", "#ad2f25"], virtual_supply: ["Virtual supply", "#dccff2"], export: ["Exports", "#8b96a2"],
  virtual_load: ["Virtual load", "#b9a7dc"],
};
const PRODUCTS = {
  regulation: ["Regulation", "#8466c2"], spinning: ["Spinning", "#1f66ad"], non_synchronized: ["Non-synchronized", "#63b7d6"],
  thirty_minute: ["30-minute", "#b7c0ca"],
};
const REASONS = {
  iso: ["ISO", "#e9a160"], self: ["Self", "#5f7fa3"], reliability: ["Reliability", "#ad2f25"], local_reliability: ["Local reliability", "#8466c2"],
  storm_watch: ["Storm Watch", "#d987b0"], minimum_run: ["Yesterday's minimum run", "#5fb896"], always: ["Needs no commitment", "#b7c0ca"],
};
const spaced = (name) => name.replaceAll("_", " ");
const styled = (styles, key) => ({ name: styles[key]?.[0] ?? spaced(key), colour: styles[key]?.[1] ?? GREY });

function areas(series, styles) {
  const order = (key) => Object.keys(styles).indexOf(key);
  return series.filter(([, values]) => values.some(Boolean)).sort(([a], [b]) => order(a) - order(b))
    .map(([key, values]) => ({ ...styled(styles, key), values: values.map(fixed), isArea: true }));
}

function drawOutput([key, market]) {
  const loads = market.loads.map(([name, values], index) => ({ name, values: values.map(fixed), colour: index ? "#5a6775" : INK, isDashed: index > 0 }));
  return dayChart(`output-${key}`, `${market.name}, MW`, market, [...areas(market.supply, KINDS), ...areas(market.withdrawn, KINDS), ...loads], { height: 260 });
}

// The pointer goes by the last market's periods, which are the shorter.
function inBothMarkets(id, title, part, chosen, height) {
  const series = markets.flatMap(([key, market]) => market[part].filter(([name]) => name === chosen)
    .map(([, values]) => ({ name: market.name, colour: MARKET_COLOURS[key], values: values.map(fixed), edges: market.edges })));
  return dayChart(id, title, markets.at(-1)[1], series, { height });
}

const drawPrices = () => inBothMarkets("prices", "LBMP, $/MWh", "prices", byId("zone").value, 220);
const drawReservePrices = () => inBothMarkets("reserve-prices", "Shadow price, $/MWh", "reserve_prices", byId("requirement").value, 170);

function drawCommitments() {
  const some = lanes((market) => market.commitments), owners = new Map(markets.flatMap(([, market]) => market.owners));
  const allDay = some.map((lane) => new Map(lane.spans.filter(([, start, end]) => end - start === DAY_SECONDS).map(([name, , , why]) => [name, why])));
  const isSteady = (name) => allDay.every((reasons) => ["iso", "self", "always"].includes(reasons.get(name)));
  const { value, selectedIndex } = byId("customer"), own = namesIn(some).filter((name) => !selectedIndex || owners.get(name) === value);
  const names = own.filter((name) => byId("steady").checked || !isSteady(name));
  const reasons = [...new Set(some.flatMap((lane) => lane.spans.map(([, , , why]) => why)))].sort();
  const keys = reasons.map((reason) => ({ ...styled(REASONS, reason), holds: (why) => why === reason }));
  return timeline("commitments", `${names.length} of the ${own.length} that ran`, keys, some, names, (why) => [styled(REASONS, why).name]);
}

function drawActions() {
  const some = lanes((market) => market.actions.map(([name, ...rest]) => [spaced(name), ...rest])).slice(-1), names = namesIn(some);
  return names.length && timeline("actions", "Corrective actions (RTD-CAM)", [{ name: "In force", colour: RED, holds: () => true }], some, names, () => []);
}

function drawAll() {
  const zonal = ({ prices, edges }) => prices.slice(1).flatMap(([name, values]) => values.map((value, period) => [name, edges[period], edges[period + 1], value]));
  return Promise.all([
    ...markets.map(drawOutput),
    drawPrices(),
    heatMap("zones", "Every zone", "$/MWh", lanes(zonal)),
    byId("split") && drawSplit(),
    heatMap("constraints", "Shadow price", "$/MWh", lanes((market) => market.constraints)),
    drawActions(),
    drawCommitments(),
    ...markets.map(([key, market]) => byId(`held-${key}`) && dayChart(`held-${key}`, `${market.name}, MW held`, market, areas(market.held, PRODUCTS), { height: 170 })),
    byId("requirement") && drawReservePrices(),
    heatMap("shortages", "Shortage", "MW", lanes((market) => market.shortages)),
  ]);
}

function start() {
  const dearness = ([, values]) => sum(values);
  fill(byId("zone"), markets[0][1].prices.map(([name]) => name));
  fill(byId("customer"), markets.flatMap(([, market]) => market.owners.map(([, owner]) => owner)).sort());
  byId("customer").prepend(element("option", { selected: true }, "All customers"));
  fill(byId("requirement"), markets.flatMap(([, market]) => market.reserve_prices).sort((a, b) => dearness(b) - dearness(a)).map(([name]) => name));
  if (byId("split")) offerSplits();
  const redraws = { zone: drawPrices, steady: drawCommitments, customer: drawCommitments, requirement: drawReservePrices };
  for (const [id, redraw] of Object.entries(redraws)) byId(id)?.addEventListener("change", redraw);
  onNewWidth(drawAll);
  return drawAll();
}
