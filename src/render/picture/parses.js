
const figures = all("#readings figure");
const trees = figures.map((figure) => all("g", figure));
const [shown, other] = [byId("shown"), byId("other")];
const isComparing = () => byId("compare").ariaPressed === "true";
const identities = (index) => new Set(trees[index].map((node) => node.dataset.same));

// On its own a reading is marked against all the others, as it came; in a pair, against the other.
const differsFromSome = new Set(all(".differs"));
function show() {
  const pair = isComparing() ? [other.selectedIndex, shown.selectedIndex] : [shown.selectedIndex];
  figures.forEach((figure, index) => (figure.hidden = !pair.includes(index)));
  other.hidden = !isComparing();
  pair.forEach((index, side) => {
    const theirs = isComparing() ? identities(pair[1 - side]) : null;
    for (const node of trees[index]) {
      const differs = theirs ? !theirs.has(node.dataset.same) : differsFromSome.has(node);
      node.classList.toggle("differs", differs);
    }
  });
  if (pair.length === 2 && pair[0] !== pair[1]) figures[pair[0]].after(figures[pair[1]]);
}

function step(by) {
  const hadFocus = figures[shown.selectedIndex].contains(document.activeElement);
  do shown.selectedIndex = (shown.selectedIndex + by + figures.length) % figures.length;
  while (isComparing() && shown.selectedIndex === other.selectedIndex);
  show();
  if (hadFocus) figures[shown.selectedIndex].querySelector('[tabindex="0"]').focus();
}

// Lights a node's text, and the same node wherever it is shown.
function point(node) {
  all(".pointed").forEach((it) => it.classList.remove("pointed"));
  if (!node) return mark();
  const [from, to] = [Number(node.dataset.from), Number(node.dataset.to)];
  mark(from, to, from === to ? from : undefined);
  const twins = node.dataset.same ? all(`[data-same="${node.dataset.same}"]`) : [node];
  twins.forEach((it) => it.classList.add("pointed"));
}

// Up is the parent, down the first child, and sideways the next node with the same parent.
function neighbour(nodes, node, key) {
  const index = nodes.indexOf(node);
  const siblings = nodes.filter((it) => it.dataset.parent === node.dataset.parent);
  const moves = {
    ArrowUp: nodes[node.dataset.parent],
    ArrowDown: nodes[index + 1]?.dataset.parent === String(index) && nodes[index + 1],
    ArrowLeft: siblings[siblings.indexOf(node) - 1],
    ArrowRight: siblings[siblings.indexOf(node) + 1],
  };
  return key in moves ? moves[key] || node : null;
}

figures.forEach((figure, index) => {
  shown.add(new Option(`Reading ${index + 1} of ${figures.length}`));
  other.add(new Option(`with reading ${index + 1}`));
  trees[index][0].setAttribute("tabindex", 0);
  figure.onmouseover = (event) => point(event.target.closest("g"));
  figure.onmouseleave = () => point(null);
});
// Around the pictures, since a listener for focus would make Chromium stop at each one on Tab.
byId("readings").addEventListener("focusin", (event) => point(event.target.closest(".trees g")));
byId("readings").addEventListener("focusout", () => point(null));
byId("readings").onkeydown = (event) => {
  const node = event.target.closest("g");
  if (!node) return;
  if (event.key === "Escape") {
    node.blur();
    return point(null);
  }
  const next = neighbour(trees[figures.indexOf(node.closest("figure"))], node, event.key);
  if (!next) return;
  event.preventDefault();
  next.setAttribute("tabindex", 0);
  next.focus();
  if (next !== node) node.removeAttribute("tabindex");
};

byId("hint").hidden = figures.length === 0;
byId("controls").hidden = figures.length < 2;
if (figures.length >= 2) {
  byId("previous").onclick = () => step(-1);
  byId("next").onclick = () => step(1);
  byId("compare").onclick = () => {
    byId("compare").ariaPressed = String(!isComparing());
    if (isComparing() && shown.selectedIndex === other.selectedIndex) step(1);
    show();
  };
  shown.onchange = other.onchange = show;
  shown.selectedIndex = 1;
  show();
}
