// Folds or unfolds all code, and remembers the choice from page to page where the browser allows it.
const button = document.getElementById("fold");
if (button) {
  let folded = false;
  const fold = value => {
    folded = value;
    for (const cell of document.querySelectorAll("details.code")) cell.open = !folded;
    button.textContent = folded ? "Show code" : "Hide code";
  };
  button.hidden = false;
  button.onclick = () => {
    fold(!folded);
    try { localStorage.setItem("rvnb-folded", folded); } catch { /* storage is optional */ }
  };
  try { if (localStorage.getItem("rvnb-folded") === "true") fold(true); } catch { /* storage is optional */ }
}

// Shrinks a table that is wider than the page. Below 60% it would be illegible, and scrolls instead.
const fitTables = () => {
  for (const box of document.querySelectorAll(".rvnb-table .scroll")) {
    const table = box.firstElementChild;
    table.style.zoom = "";
    for (let zoom = 0.95; box.scrollWidth > box.clientWidth && zoom > 0.59; zoom -= 0.05) table.style.zoom = zoom;
  }
};
fitTables();
addEventListener("resize", fitTables);

// What was laid out inside a closed solution may have had no width.
for (const solution of document.querySelectorAll("details.solution")) {
  solution.addEventListener("toggle", () => dispatchEvent(new Event("resize")));
}
