// Hides or shows all code, and remembers the choice from page to page where the browser allows it.
const root = document.documentElement;
const button = document.getElementById("fold");
if (button) {
  const hide = hidden => {
    root.classList.toggle("no-code", hidden);
    button.textContent = hidden ? "Show code" : "Hide code";
  };
  button.hidden = !document.querySelector("details.code");
  button.onclick = () => {
    const hidden = !root.classList.contains("no-code");
    hide(hidden);
    try { localStorage.setItem("rvnb-folded", hidden); } catch { /* storage is optional */ }
  };
  try { hide(localStorage.getItem("rvnb-folded") === "true"); } catch { /* storage is optional */ }
}

// A narrow column would break a name such as RV-HAR-L at each hyphen.
for (const cell of document.querySelectorAll(".rvnb-table td:not(.number)")) {
  if (cell.textContent.length <= 16) cell.style.whiteSpace = "nowrap";
}

// Shrinks a table that is wider than the page. Below 60% it would be illegible, and scrolls instead; paper cannot scroll.
const fitTables = () => {
  const smallest = root.classList.contains("printing") ? 0.29 : 0.59;
  for (const box of document.querySelectorAll(".rvnb-table .scroll")) {
    const table = box.firstElementChild;
    table.style.zoom = "";
    box.classList.remove("fits");
    for (let zoom = 0.95; box.scrollWidth > box.clientWidth && zoom > smallest; zoom -= 0.05) table.style.zoom = zoom;
    const scrolls = box.scrollWidth > box.clientWidth + 1;
    box.classList.toggle("scrolls", scrolls);
    box.classList.toggle("fits", !scrolls);   // its header can then stay in view
    if (scrolls && smallest > 0.5) table.style.zoom = 0.85;
  }
};
fitTables();
addEventListener("resize", fitTables);

// What was laid out inside a closed solution may have had no width.
for (const solution of document.querySelectorAll("details.solution")) {
  solution.addEventListener("toggle", () => dispatchEvent(new Event("resize")));
}

// No script runs while a page is printed, so it is given the printed width just before, and the front page's claims are opened.
let opened = [];
const tallestPrinted = 1000;   // pixels: a page, less a caption
for (const plot of document.querySelectorAll(".rvnb-plot")) {
  plot.style.setProperty("--print-zoom", Math.min(1, tallestPrinted / (parseFloat(plot.style.height) || 1)));
}
addEventListener("beforeprint", () => {
  root.classList.add("printing");
  opened = [...document.querySelectorAll("details.claims:not([open])")];
  for (const claims of opened) claims.open = true;
  fitTables();
});
addEventListener("afterprint", () => {
  root.classList.remove("printing");
  for (const claims of opened) claims.open = false;
  fitTables();
});
