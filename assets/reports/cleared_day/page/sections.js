const markets = Object.entries(data.markets), MARKET_COLOURS = { day_ahead: "#1f66ad", real_time: "#dd7a16" };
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
const lanes = (spansOf) => markets.map(([, market]) => ({ name: market.name, spans: spansOf(market) }));
const namesIn = (some) => [...new Set(some.flatMap((lane) => lane.spans.map(([name]) => name)))].sort();

function areas(market, part, styles) {
  const order = (key) => Object.keys(styles).indexOf(key);
  return market[part].filter(([, values]) => values.some(Boolean)).sort(([a], [b]) => order(a) - order(b))
    .map(([key, values]) => ({ ...styled(styles, key), values, edges: market.edges }));
}

function inBothMarkets(part, chosen) {
  return markets.flatMap(([key, market]) => market[part].filter(([name]) => name === chosen)
    .map(([, values]) => ({ name: market.name, colour: MARKET_COLOURS[key], values, edges: market.edges, isLine: true })));
}

// Darker is higher. The scale ends at the 95th percentile, so that one spike does not wash out the rest.
function heat(id, title, some, unit, fromZero) {
  if (!namesIn(some).length) return;
  const values = some.flatMap((lane) => lane.spans.map((span) => span[3])).sort((a, b) => a - b);
  const low = fromZero ? 0 : values[Math.floor(values.length * 0.02)], high = values[Math.floor(values.length * 0.95)];
  const colour = (value) => {
    const share = high > low ? Math.min(Math.max((value - low) / (high - low), 0), 1) : 0.5;
    return `hsl(${44 - 40 * share} 78% ${84 - 44 * share}%)`;
  };
  const keys = [...new Set([low, (low + high) / 2, high])].map((value) => ({ name: `${shown(value)} ${unit}`, colour: colour(value) }));
  timeline(id, title, keys, some, namesIn(some), { colour, words: (value) => `: ${shown(value)} ${unit}` });
}

function drawCommitments() {
  const some = lanes((market) => market.commitments), owners = new Map(markets.flatMap(([, market]) => market.owners));
  const allDay = some.map((lane) => new Map(lane.spans.filter(([, start, end]) => end - start === DAY_SECONDS).map(([name, , , why]) => [name, why])));
  const isSteady = (name) => allDay.every((reasons) => ["iso", "self", "always"].includes(reasons.get(name)));
  const { value, selectedIndex } = byId("customer"), own = namesIn(some).filter((name) => !selectedIndex || owners.get(name) === value);
  const names = own.filter((name) => byId("steady").checked || !isSteady(name));
  const reasons = Object.keys(REASONS).filter((key) => some.some((lane) => lane.spans.some((span) => span[3] === key)));
  timeline("commitments", `${names.length} of the ${own.length} that ran`, reasons.map((key) => styled(REASONS, key)), some, names,
    { colour: (key) => styled(REASONS, key).colour, words: (key) => `: ${styled(REASONS, key).name}` });
}

function draw() {
  for (const [key, market] of markets) {
    const loads = market.loads.map(([name, values], index) => ({ name, values, edges: market.edges, colour: index ? "#5a6775" : "#17222e", isLine: true, isDashed: index > 0 }));
    chart(`output-${key}`, `${market.name}, MW`, [...areas(market, "supply", KINDS), ...areas(market, "withdrawn", KINDS), ...loads], 260);
    if (byId(`held-${key}`)) chart(`held-${key}`, `${market.name}, MW held`, areas(market, "held", PRODUCTS), 170);
  }
  chart("prices", "LBMP, $/MWh", inBothMarkets("prices", byId("zone").value));
  const zonal = ({ prices, edges }) => prices.slice(1).flatMap(([name, values]) => values.map((value, period) => [name, edges[period], edges[period + 1], value]));
  heat("zones", "Every zone", lanes(zonal), "$/MWh", false);
  heat("constraints", "Shadow price", lanes((market) => market.constraints), "$/MWh", true);
  heat("shortages", "Shortage", lanes((market) => market.shortages), "MW", true);
  const actions = lanes((market) => market.actions.map(([name, ...rest]) => [spaced(name), ...rest])).slice(-1);
  if (namesIn(actions).length) timeline("actions", "Corrective actions (RTD-CAM)", [], actions, namesIn(actions), { colour: () => "#ad2f25", words: () => "" });
  if (byId("requirement")) chart("reserve-prices", "Shadow price, $/MWh", inBothMarkets("reserve_prices", byId("requirement").value), 170);
  drawCommitments();
}

const fill = (id, names) => byId(id)?.append(...[...new Set(names)].map((name) => element("option", { value: name }, name)));
fill("zone", markets[0][1].prices.map(([name]) => name));
fill("customer", ["All customers", ...markets.flatMap(([, market]) => market.owners.map(([, owner]) => owner)).sort()]);
const dearness = ([, values]) => values.reduce((sum, value) => sum + value, 0);
fill("requirement", markets.flatMap(([, market]) => market.reserve_prices).sort((a, b) => dearness(b) - dearness(a)).map(([name]) => name));
document.onchange = window.onresize = draw;
draw();
