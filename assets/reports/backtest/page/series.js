// The series that `packing.py` packed. Only the chosen day's numbers are ever put together again.
let planes;

async function unpackSeries() {
  planes = new Uint8Array(await inflated(data.numbers).arrayBuffer());
}

function numbersAt(first, count) {
  const bytes = new DataView(new ArrayBuffer(8)), all = planes.length / 8;
  return Array.from({ length: count }, (_, index) => {
    for (let plane = 0; plane < 8; plane += 1) bytes.setUint8(plane, planes[plane * all + first + index]);
    return bytes.getFloat64(0, true);
  });
}

// The point is put into the digits, so that no price is divided.
function decimalText(whole, places) {
  if (!Number.isFinite(whole)) return null;
  const digits = String(Math.abs(whole)).padStart(places + 1, "0");
  return `${whole < 0 ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

// As `timeChart` takes it, or null where there is none.
function seriesAt(place, style) {
  if (!place) return null;
  const [ends, values, count, places] = place;
  return { ...style, edges: [0, ...numbersAt(ends, count)], values: numbersAt(values, count).map((whole) => decimalText(whole, places)) };
}
