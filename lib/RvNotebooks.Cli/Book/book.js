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
