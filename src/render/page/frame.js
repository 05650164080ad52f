"use strict";
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));
document.documentElement.classList.add("live");

// Lights the input between two offsets, and puts a caret at a third. With none, clears both.
const pieces = all("#input span");
function mark(from, to, caret) {
  for (const piece of pieces) {
    const at = Number(piece.dataset.at);
    piece.classList.toggle("lit", from <= at && at < to);
    piece.classList.toggle("caret", at === caret);
  }
  const first = document.querySelector("#input .lit, #input .caret");
  if (first) byId("input").scrollTop = first.offsetTop - byId("input").clientHeight / 3;
}

// The palette has one dark block, which the button turns on or off whatever the system says.
const darkBlock = Array.from(document.styleSheets[0].cssRules).find((rule) => rule.media);
byId("theme").onclick = () => {
  const isDark = matchMedia(darkBlock.media.mediaText).matches;
  darkBlock.media.mediaText = isDark ? "not all" : "all";
  document.documentElement.style.colorScheme = isDark ? "light" : "dark";
};

// A button's `data-key` lists the keys that press it.
document.addEventListener("keydown", (event) => {
  const isTaken = event.defaultPrevented || event.target.matches?.("select, input");
  if (isTaken || event.ctrlKey || event.altKey || event.metaKey) return;
  const button = all("button[data-key]").find((it) => it.dataset.key.split(" ").includes(event.key));
  if (button) {
    event.preventDefault();
    button.click();
  }
});
