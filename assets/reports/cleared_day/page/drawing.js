const GREY = "#8b96a2", RULE = "#e8ecf0", DAY_SECONDS = data.hours.length * 3600;
const byId = (id) => document.getElementById(id);
const shown = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 2 });

function made(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) node.append(child);
  return node;
}
const element = (tag, attributes, ...children) => made(document.createElement(tag), attributes, children);
const shape = (tag, attributes, ...children) => made(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function clock(seconds) {
  if (seconds >= DAY_SECONDS) return "24:00";
  const [hour, zone] = data.hours[Math.floor(seconds / 3600)], two = (value) => String(Math.floor(value)).padStart(2, "0");
  const isRepeated = data.hours.filter(([other]) => other === hour).length > 1;
  return `${two(hour)}:${two((seconds % 3600) / 60)}${seconds % 60 ? `:${two(seconds % 60)}` : ""}${isRepeated ? ` ${zone}` : ""}`;
}

// A figure with its caption and the day's hours along it. `tell(seconds, y)` gives the words under the pointer.
function canvas(id, title, keys, { left, height, labelsAt, tell }) {
  const figure = byId(id), width = Math.max(figure.clientWidth, 260);
  const x = (seconds) => +(left + (seconds / DAY_SECONDS) * (width - left - 4)).toFixed(2);
  const svg = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title });
  const every = [1, 2, 3, 6, 12].find((hours) => x(hours * 3600) - left > 62) ?? 12;
  data.hours.forEach(([hour], index) => {
    if (hour % every) return;
    svg.append(shape("line", { x1: x(index * 3600), x2: x(index * 3600), y1: 0, y2: height, stroke: RULE }));
    svg.append(shape("text", { x: x(index * 3600) + 3, y: labelsAt }, clock(index * 3600)));
  });
  const tip = byId("tip");
  svg.onpointerleave = () => (tip.hidden = true);
  svg.onpointermove = (event) => {
    const box = svg.getBoundingClientRect(), seconds = ((event.clientX - box.left - left) / (width - left - 4)) * DAY_SECONDS;
    const lines = tell(Math.min(seconds, DAY_SECONDS - 1), event.clientY - box.top);
    tip.hidden = !lines.length;
    tip.textContent = lines.join("\n");
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
    tip.style.top = `${Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4))}px`;
  };
  const legend = keys.map(({ name, colour, isLine }) => element("span", {}, element("i", { class: isLine ? "" : "area", style: `background: ${colour}` }), name));
  figure.replaceChildren(element("figcaption", {}, element("b", {}, title), ...legend), svg);
  return { svg, x, width };
}

// Each series has a value for each period between its `edges`. Areas are stacked, up from zero or down from it.
function chart(id, title, series, height = 220) {
  const up = [], down = [];
  for (const one of series) {
    const stack = one.values.some((value) => value < 0) ? down : up;
    one.floor = one.values.map((_, period) => (one.isLine ? 0 : (stack[period] ?? 0)));
    one.roof = one.values.map((value, period) => (one.isLine ? value : (stack[period] = one.floor[period] + value)));
  }
  const values = series.flatMap((one) => one.roof), low = Math.min(0, ...values), high = Math.max(0, ...values);
  const rough = (high - low || 1) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((times) => times * power >= rough);
  const bottom = low / step, top = Math.max(Math.ceil(high / step), Math.ceil(bottom) + 1);
  const y = (value) => +(8 + ((top - value / step) / (top - bottom)) * (height - 28)).toFixed(2);
  const tell = (seconds) => seconds < 0 ? [] : [clock(seconds - (seconds % 60)), ...series.flatMap((one) => {
    const value = one.values[one.edges.findLastIndex((edge) => edge <= seconds)];
    return value || one.isLine ? [`${one.name}: ${value === null ? "none" : shown(value)}`] : [];
  })];
  const keys = [...new Map(series.map((one) => [one.name, one])).values()];
  const { svg, x, width } = canvas(id, title, keys, { left: 52, height, labelsAt: height - 5, tell });
  for (let tick = Math.ceil(bottom); tick <= top; tick++) {
    svg.append(shape("line", { x1: 52, x2: width, y1: y(tick * step), y2: y(tick * step), stroke: tick ? RULE : GREY }));
    svg.append(shape("text", { x: 45, y: y(tick * step) + 4, "text-anchor": "end" }, shown(tick * step + 0)));
  }
  for (const { name, colour, edges, floor, roof, isLine, isDashed } of series) {
    const corners = (levels) => levels.flatMap((level, period) => level === null ? [] : [`${x(edges[period])},${y(level)}`, `${x(edges[period + 1])},${y(level)}`]);
    svg.append(isLine
      ? shape("polyline", { "data-name": name, points: corners(roof).join(" "), fill: "none", stroke: colour, "stroke-width": 1.7, "stroke-dasharray": isDashed ? "4 3" : "none" })
      : shape("polygon", { "data-name": name, points: [...corners(roof), ...corners(floor).reverse()].join(" "), fill: colour }));
  }
}

// A row for each name, and in it a lane for each market. A span is [name, start, end, value].
function timeline(id, title, keys, lanes, names, { colour, words }) {
  const ROW = 20, HEAD = 18, left = Math.min(210, byId(id).clientWidth * 0.36), thickness = 16 / lanes.length;
  const rowOf = new Map(names.map((name, row) => [name, row]));
  const tell = (seconds, y) => {
    const name = names[Math.floor((y - HEAD) / ROW)];
    return name === undefined ? [] : [name, ...lanes.flatMap((lane) => lane.spans
      .filter(([own, start, end]) => own === name && start <= seconds && seconds < end)
      .map(([, start, end, value]) => `${lane.name}, ${clock(start)} to ${clock(end)}${words(value)}`))];
  };
  const caption = lanes.length > 1 ? `${title} (day-ahead above real time)` : title;
  const { svg, x } = canvas(id, caption, keys, { left, height: HEAD + ROW * names.length, labelsAt: 12, tell });
  const most = Math.floor(left / 6.8);
  names.forEach((name, row) => svg.append(shape("text", { x: 0, y: HEAD + ROW * row + 12 }, name.length > most ? `${name.slice(0, most - 1)}…` : name)));
  lanes.forEach((lane, index) => {
    for (const [name, start, end, value] of lane.spans.filter(([own]) => rowOf.has(own))) {
      const box = { x: x(start), width: Math.max(x(end) - x(start), 1), y: HEAD + ROW * rowOf.get(name) + thickness * index, height: thickness - 1 };
      svg.append(shape("rect", { ...box, fill: colour(value), "data-name": name, "shape-rendering": "crispEdges" }));
    }
  });
}
