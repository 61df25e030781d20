// Which set of bids and which day the page shows.
const bidsChoosers = [...document.querySelectorAll("select.bids")], dayChooser = byId("chosen-day");
const chosenBids = () => bidsChoosers[0]?.selectedIndex ?? 0;

function showDay(day = dayChooser.selectedIndex) {
  dayChooser.selectedIndex = day;
  byId("day-before").disabled = day === 0;
  byId("day-after").disabled = day === data.days.length - 1;
  fillDayTable(chosenBids(), day);
  return drawDay(chosenBids(), day);
}

function goToDay(day) {
  showDay(day);
  byId("day").scrollIntoView();
  dayChooser.focus({ preventScroll: true });
}

// A change of bids keeps the day, so that they can be compared on it.
function showBids(tried = chosenBids()) {
  for (const chooser of bidsChoosers) chooser.selectedIndex = tried;
  document.querySelectorAll(".extremes").forEach((each, index) => { each.hidden = index !== tried; });
  return Promise.all([byId("every-day") && drawEveryDay(tried, goToDay), showDay()]);
}

const drawAll = () => Promise.all([byId("margins") && drawMargins(goToDay), showBids()]);

async function start() {
  await unpackSeries();
  for (const chooser of bidsChoosers) chooser.onchange = () => showBids(chooser.selectedIndex);
  dayChooser.onchange = () => showDay();
  byId("day-before").onclick = () => showDay(dayChooser.selectedIndex - 1);
  byId("day-after").onclick = () => showDay(dayChooser.selectedIndex + 1);
  for (const link of document.querySelectorAll("a[data-day]")) {
    link.onclick = (event) => {
      event.preventDefault();
      goToDay(Number(link.dataset.day));
    };
  }
  onNewWidth(drawAll);
  return drawAll();
}
