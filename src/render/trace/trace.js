
const rows = all("#steps li");
let events = []; // each step twice: its call and its return
let shown = 0; // how many events have happened
let current = null;

function listEvents(isKept) {
  const listed = [];
  const open = [];
  const closeDownTo = (depth) => {
    while (open.length > 0 && Number(open.at(-1).dataset.depth) >= depth) {
      listed.push({ row: open.pop(), isCall: false });
    }
  };
  for (const row of rows) {
    row.hidden = true;
    closeDownTo(Number(row.dataset.depth));
    if (!isKept(row)) continue;
    row.style.setProperty("--depth", open.length);
    open.push(row);
    listed.push({ row, isCall: true });
  }
  closeDownTo(0);
  return listed;
}

function apply({ row, isCall }, isForward) {
  if (isCall) row.hidden = !isForward;
  row.classList.toggle("running", isCall === isForward);
}

// The caret is where the step began, and the light reaches to the end of its longest result.
function markCurrent() {
  const { row, isCall } = events[shown - 1];
  const from = Number(row.dataset.from);
  const ends = isCall ? [] : all("[data-to]", row).map((result) => Number(result.dataset.to));
  mark(from, ends.reduce((a, b) => Math.max(a, b), from), from);
  return ends.length;
}

function go(index, scrolls = true) {
  index = Math.max(0, Math.min(index, events.length - 1));
  while (shown <= index) apply(events[shown++], true);
  while (shown > index + 1) apply(events[--shown], false);
  const { row, isCall } = events[index];
  current?.classList.remove("current");
  current = row;
  row.classList.add("current");
  const count = markCurrent();
  const outcome = count === 0 ? "fails" : `returns ${count} result${count === 1 ? "" : "s"}`;
  const name = row.querySelector("b").textContent;
  byId("status").textContent = `${index + 1} of ${events.length}: ${name} ${isCall ? "is called" : outcome}`;
  byId("position").value = index;
  if (scrolls) row.scrollIntoView({ block: "nearest" });
}

const returnOf = (row) => events.findIndex((event) => event.row === row && !event.isCall);

function start(isLabelledOnly) {
  const before = events.slice(0, shown).reverse();
  const isKept = (row) => !isLabelledOnly || row === rows[0] || row.classList.contains("labelled");
  const place = before.find((event) => isKept(event.row));
  events = listEvents(isKept);
  shown = 0;
  byId("labelled").setAttribute("aria-pressed", isLabelledOnly);
  byId("position").max = events.length - 1;
  go(events.findIndex((event) => event.row === place?.row && event.isCall === place.isCall), Boolean(place));
}

byId("first").onclick = () => go(0);
byId("back").onclick = () => go(shown - 2);
byId("forward").onclick = () => go(shown);
byId("over").onclick = () => go(Math.max(shown, returnOf(current)));
byId("last").onclick = () => go(Infinity);
byId("labelled").onclick = (event) => start(event.currentTarget.ariaPressed !== "true");
byId("position").oninput = (event) => go(Number(event.target.value));
byId("steps").onclick = (event) => {
  const row = event.target.closest("li");
  if (row) go(returnOf(row));
};
byId("steps").onmouseover = (event) => {
  const result = event.target.closest("[data-to]");
  if (!result) return markCurrent();
  const from = Number(result.closest("li").dataset.from);
  mark(from, Number(result.dataset.to), from);
};
byId("steps").onmouseleave = markCurrent;
start(false);
