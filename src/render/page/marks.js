"use strict";
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));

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
