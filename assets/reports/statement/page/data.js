// Names reach the page only as text nodes. Dollars stay text, and become numbers only to be drawn.
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  return text.split(/\r?\n/).filter(Boolean).map((row) => row.split(","));
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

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
const grouped = (text) => text.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")).replace("-", "\u2212");

function fill(id, labels, all) {
  const options = labels.map((label, index) => new Option(label, index));
  byId(id).replaceChildren(...(all ? [new Option(all, "")] : []), ...options);
}
