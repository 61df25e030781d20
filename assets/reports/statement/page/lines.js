const PAGE_ROWS = 25;
const times = [...new Set(hours.map((hour) => hour.time))].sort();
let lines = [], intervals, rowsShown = PAGE_ROWS;

const cell = (...children) => element("td", {}, ...children);
const number = (text) => element("td", { className: "number" }, grouped(text));
const dollars = (text) => element("td", { className: text.startsWith("-") ? "number charged" : "number" }, grouped(text));
const mark = (isSo, className, text) => (isSo ? [" ", element("span", { className: `mark ${className}` }, text)] : []);

async function detail([hour, resource, code]) {
  intervals ??= unpack(data.intervals);
  const own = (await intervals).filter((row) => row[0] === hour && row[1] === resource && row[2] === code);
  const charge = data.codes[code];
  const about = element("p", { className: "note" }, `${charge.description ?? charge.charge_code}. Tariff: ${charge.section ?? "not known"}. ` +
    (own.length ? "" : "This page leaves out the intervals of the smallest lines, and of those split among sub-accounts. ") +
    "The command nysettle explain gives the formula and the source rows.");
  if (!own.length) return [about];
  const headings = ["From", "Seconds", "MW", "Price", "USD", "Why"].map((text, index) => element("th", { className: index % 5 ? "number" : "" }, text));
  const rows = own.map(([, , , offset, seconds, mw, price, usd, reason]) => {
    const start = clock(hour * 3600 + Number(offset)), why = data.reasons[reason];
    return element("tr", {}, cell(start.day === hours[hour].day ? start.time : `${start.day} ${start.time}`), number(seconds), number(mw),
      number(price), dollars(usd), cell(why.text, ...mark(why.is_assumption, "assumed", "assumed")));
  });
  return [about, element("table", {}, element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows))];
}

function lineRow(line) {
  const [hour, resource, code, mwh, usd, isEstimate, isAssumed] = line, charge = data.codes[code];
  const button = element("button", { ariaExpanded: "false" }, `${hours[hour].day} ${hours[hour].zoned}`);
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
  const chosen = lines.filter((line) => (!day || hours[line[0]].day === days[day]) && (!time || hours[line[0]].time === times[time]) &&
    (!resource || line[1] === resource) && (!code || line[2] === code));
  const cents = chosen.reduce((sum, line) => sum + BigInt(line[4].replace(".", "")), 0n);
  const total = (cents < 0n ? "-" : "") + String(cents < 0n ? -cents : cents).padStart(3, "0").replace(/(..)$/, ".$1");
  byId("line-rows").replaceChildren(...chosen.slice(0, rowsShown).map(lineRow));
  byId("line-count").textContent = `${Math.min(rowsShown, chosen.length)} shown of ${grouped(String(chosen.length))}, ` +
    `which add up to ${grouped(total)} USD. Click a line for its intervals.`;
  byId("more").hidden = chosen.length <= rowsShown;
}

function showLines({ hour, resource = "", code = "" }) {
  byId("line-day").value = hour === undefined ? "" : days.indexOf(hours[hour].day);
  byId("line-hour").value = hour === undefined ? "" : times.indexOf(hours[hour].time);
  byId("line-resource").value = resource;
  byId("line-code").value = code;
  rowsShown = PAGE_ROWS;
  drawLines();
}

async function startLines() {
  const codes = data.codes.map((charge) => charge.charge_code);
  lines = (await unpack(data.lines)).sort((a, b) => a[0] - b[0]);
  for (const [name, labels] of Object.entries({ day: days, hour: times, resource: data.resources, code: codes })) {
    fill(`line-${name}`, labels, "All");
    byId(`line-${name}`).onchange = () => { rowsShown = PAGE_ROWS; drawLines(); };
  }
  byId("more").onclick = () => { rowsShown += 4 * PAGE_ROWS; drawLines(); };
  for (const link of document.querySelectorAll('a[href="#lines"]')) {
    const { hour, resource, code } = link.dataset;
    link.onclick = () => showLines({ hour, resource: resource ? data.resources.indexOf(resource) : "", code: code ? codes.indexOf(code) : "" });
  }
  drawLines();
}

Promise.all([startCharts(), startLines()]).then(() => { document.body.dataset.ready = "true"; });
