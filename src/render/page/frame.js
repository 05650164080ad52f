
document.documentElement.classList.add("live");

// The palette has one dark block, which the button turns on or off whatever the system says.
const rulesOfPage = Array.from(document.styleSheets).flatMap((sheet) => Array.from(sheet.cssRules));
const darkBlock = rulesOfPage.find((rule) => rule.media?.mediaText.includes("dark"));
byId("theme").onclick = () => {
  const isDark = matchMedia(darkBlock.media.mediaText).matches;
  darkBlock.media.mediaText = isDark ? "not all" : "all";
  document.documentElement.style.colorScheme = isDark ? "light" : "dark";
};

// A button's `data-key` lists the keys that press it.
document.addEventListener("keydown", (event) => {
  const isTaken = event.defaultPrevented || event.target.matches?.("select, input, textarea, [contenteditable]");
  if (isTaken || event.ctrlKey || event.altKey || event.metaKey) return;
  const button = all("button[data-key]").find((it) => it.dataset.key.split(" ").includes(event.key));
  if (button) {
    event.preventDefault();
    button.click();
  }
});
