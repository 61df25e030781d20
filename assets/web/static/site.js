// Every page works without this. It draws the charts, and keeps the token out of an address that may be sent on.
"use strict";
const here = new URL(location);
if (here.searchParams.has("token")) {
  here.searchParams.delete("token");
  history.replaceState(null, "", here);
}

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input, select")) return;
  event.preventDefault();
  document.getElementById("search").focus();
});

Promise.all([...document.querySelectorAll("figure.chart")].map((figure) => {
  const chart = JSON.parse(figure.querySelector("script").textContent);
  return timeChart(figure, { ...chart, onClick: (period) => location.assign(chart.links[period]) });
})).then(() => { document.body.dataset.ready = "true"; });
