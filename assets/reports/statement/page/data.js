// Names reach the page only as text nodes, or through `plain`.
const unpack = async (packed) => (await unpacked(packed)).split(/\r?\n/).filter(Boolean).map((row) => row.split(","));

const eastern = new Intl.DateTimeFormat("en-US", {
  timeZone: "America/New_York", timeZoneName: "short", hourCycle: "h23",
  year: "numeric", month: "2-digit", day: "2-digit", hour: "2-digit", minute: "2-digit", second: "2-digit",
});

function clock(secondsFromStart) {
  const parts = eastern.formatToParts(new Date((data.start + secondsFromStart) * 1000));
  const at = Object.fromEntries(parts.map((part) => [part.type, part.value]));
  const time = `${at.hour}:${at.minute}` + (at.second === "00" ? "" : `:${at.second}`);
  return { day: `${at.year}-${at.month}-${at.day}`, time, zoned: `${time} ${at.timeZoneName}` };
}

const hours = Array.from({ length: data.hours }, (_, hour) => clock(hour * 3600));
const days = [...new Set(hours.map((hour) => hour.day))];
const hourText = (hour) => `${hours[hour].day} ${hours[hour].zoned}`;
const centsOf = (usd) => BigInt(usd.replace(".", ""));
const usdOf = (cents) => (cents < 0n ? "-" : "") + String(cents < 0n ? -cents : cents).padStart(3, "0").replace(/(..)$/, ".$1");

function fill(id, labels, all) {
  const options = labels.map((label, index) => new Option(label, index));
  byId(id).replaceChildren(...(all ? [new Option(all, "")] : []), ...options);
}

// On a phone a row becomes a card, so each cell takes its heading with it.
function stack(table) {
  const headings = table.tHead.rows[0].cells;
  for (const row of [...table.rows].slice(1)) {
    let column = 0;
    for (const cell of row.cells) {
      if (cell.colSpan === 1) cell.dataset.label = headings[column].textContent;
      cell.classList.toggle("main", headings[column].classList.contains("main"));
      column += cell.colSpan;
    }
  }
  table.classList.add("stacks");
  return table;
}
