const PAGE_ROWS = 25;
// The autumn's second 01:00 is an hour of its own.
const timeOf = hours.map(({ time }, hour) => (time === hours[hour - 1]?.time ? `${time}, repeated` : time));
const times = [...new Set(timeOf)].sort();
let linesByTime = [], lines = [], costliest = [], intervals, rowsShown = PAGE_ROWS;

const cell = (...children) => element("td", {}, ...children);
const number = (text) => element("td", { className: "number" }, grouped(text));
const dollars = (text) => element("td", { className: text.startsWith("-") ? "number charged" : "number" }, grouped(text));
const mark = (isSo, className, text) => (isSo ? [" ", element("span", { className: `mark ${className}` }, text)] : []);

// `figures` are without their signs, in the order of FIGURES in comparison.py.
function compared(wording, figures) {
  const [mw, against, actual, day_ahead] = figures.split(" ").map((text) => text.replace(/\.?0+$/, ""));
  return wording.replace(/\{(\w+)\}/g, (_, name) => ({ mw, against, actual, day_ahead })[name]);
}

async function detail([hour, resource, code]) {
  intervals ??= unpack(data.intervals);
  const own = (await intervals).filter((row) => row[0] === hour && row[1] === resource && row[2] === code);
  const charge = data.codes[code];
  const about = element("p", { className: "note" }, `${charge.description ?? charge.charge_code}. Tariff: ${charge.section ?? "not known"}. ` +
    (own.length ? "" : "This page leaves out the intervals of the smallest lines, and of those split among sub-accounts. ") +
    "The command nysettle explain gives the formula and the source rows.");
  if (!own.length) return [about];
  const headings = Object.entries({ From: "", Seconds: "number", MW: "number", Price: "number", USD: "number main", Why: "" })
    .map(([text, className]) => element("th", { className }, text));
  const rows = own.map(([, , , offset, seconds, mw, price, usd, reason, figures]) => {
    const start = clock(hour * 3600 + Number(offset)), why = data.reasons[reason];
    const comparison = why.comparison ? [element("span", { className: "comparison" }, compared(why.comparison, figures)), " "] : [];
    return element("tr", {}, cell(start.day === hours[hour].day ? start.time : `${start.day} ${start.time}`), number(seconds), number(mw),
      number(price), dollars(usd), cell(...comparison, why.text, ...mark(why.is_assumption, "assumed", "assumed")));
  });
  return [about, stack(element("table", {}, element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows)))];
}

function lineRow(line) {
  const [hour, resource, code, mwh, usd, isEstimate, isAssumed] = line, charge = data.codes[code];
  const button = element("button", { ariaExpanded: "false" }, hourText(hour));
  const marks = [...mark(isAssumed === "1", "assumed", "assumed"), ...mark(isEstimate === "1", "estimate", "estimate")];
  const row = element("tr", { className: "line" }, cell(button), cell(data.resources[resource]), cell(charge.charge_code, ...marks), number(mwh), dollars(usd));
  const inside = element("td", { colSpan: 5 }), below = element("tr", { className: "detail" }, inside);
  row.onclick = async () => {
    button.ariaExpanded = String(!below.isConnected);
    if (below.isConnected) return below.remove();
    row.after(below);
    inside.replaceChildren(...(await detail(line)));
  };
  return row;
}

function drawLines() {
  const [day, time, resource, code] = ["day", "hour", "resource", "code"].map((name) => byId(`line-${name}`).value);
  const chosen = lines.filter((line) => (!day || hours[line[0]].day === days[day]) && (!time || timeOf[line[0]] === times[time]) &&
    (!resource || line[1] === resource) && (!code || line[2] === code));
  const total = usdOf(chosen.reduce((sum, line) => sum + centsOf(line[4]), 0n));
  byId("line-rows").replaceChildren(...chosen.slice(0, rowsShown).map(lineRow));
  stack(byId("line-rows").parentNode);
  byId("line-count").textContent = `${Math.min(rowsShown, chosen.length)} shown of ${grouped(String(chosen.length))}, ` +
    `which add up to ${grouped(total)} USD. Click a line for its intervals.`;
  byId("more").hidden = chosen.length <= rowsShown;
}

// Lines that tie stay in the order of time, resource and charge.
function sortLines(heading, column, isAscending) {
  for (const each of [byId("by-time"), byId("by-amount")]) each.ariaSort = each !== heading ? "none" : isAscending ? "ascending" : "descending";
  const keys = Float64Array.from(linesByTime, (line) => (isAscending ? 1 : -1) * line[column]);
  lines = [...keys.keys()].sort((a, b) => keys[a] - keys[b]).map((index) => linesByTime[index]);
  rowsShown = PAGE_ROWS;
  drawLines();
}

function showLines({ hour, resource = "", code = "" }) {
  byId("line-day").value = hour === undefined ? "" : days.indexOf(hours[hour].day);
  byId("line-hour").value = hour === undefined ? "" : times.indexOf(timeOf[hour]);
  byId("line-code").value = code;
  return chooseResource(String(resource));
}

function drawCostliest() {
  const chosen = byId("costly-resource").value;
  const rows = costliest.filter((row) => (chosen ? row[7] === "1" && row[1] === chosen : row[7] === "0"));
  byId("costly-rows").replaceChildren(...rows.map(([hour, resource, code, largest, charged, net, isEstimate]) => {
    const link = element("a", { href: "#lines", onclick: () => void showLines({ hour, resource: chosen }) }, hourText(hour));
    return element("tr", {}, cell(link, ...mark(isEstimate === "1", "estimate", "estimate")),
      cell(`${data.resources[resource]}, ${data.codes[code].charge_code}`), ...[largest, charged, net].map(dollars));
  }));
  stack(byId("costly-rows").parentNode).hidden = !rows.length;
  byId("costly-none").hidden = rows.length > 0;
}

// The page has one chosen resource. The charts cannot show all at once, so for "All" they keep the one that they have.
function chooseResource(resource) {
  byId("line-resource").value = byId("costly-resource").value = resource;
  rowsShown = PAGE_ROWS;
  drawCostliest();
  drawLines();
  if (!resource) return;
  byId("chart-resource").value = resource;
  return drawResource();
}

async function start() {
  const codes = data.codes.map((charge) => charge.charge_code);
  lines = linesByTime = (await unpack(data.lines)).sort((a, b) => a[0] - b[0]);
  costliest = await unpack(data.costliest);
  for (const [name, labels] of Object.entries({ day: days, hour: times, code: codes })) {
    fill(`line-${name}`, labels, "All");
    byId(`line-${name}`).onchange = () => { rowsShown = PAGE_ROWS; drawLines(); };
  }
  for (const part of ["chart", "costly", "line"]) {
    fill(`${part}-resource`, data.resources, part !== "chart" && "All");
    byId(`${part}-resource`).onchange = ({ target }) => chooseResource(target.value);
  }
  for (const [heading, column] of [[byId("by-time"), 0], [byId("by-amount"), 4]]) {
    heading.onclick = () => sortLines(heading, column, heading.ariaSort !== "ascending");
  }
  byId("more").onclick = () => { rowsShown += 4 * PAGE_ROWS; drawLines(); };
  for (const link of document.querySelectorAll('a[href="#lines"]')) {
    const { hour, resource, code } = link.dataset;
    link.onclick = () => void showLines({ hour, resource: resource ? data.resources.indexOf(resource) : "", code: code ? codes.indexOf(code) : "" });
  }
  document.querySelectorAll("table").forEach(stack);
  chooseResource("");
  if (!byId("charts").hidden) await startCharts();
}
