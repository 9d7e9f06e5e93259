// Draws each plot on the page that has not been drawn. A notebook calls it again after every new figure.
window.rvnbDraw = () => {
  for (const plot of document.querySelectorAll(".rvnb-plot:not([data-state])")) {
    plot.dataset.state = "drawing";
    const figure = JSON.parse(plot.querySelector("script").textContent);
    Plotly.newPlot(plot, figure.data, figure.layout, { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d"], toImageButtonOptions: { format: "svg" } })
      .then(() => { plot.dataset.state = "drawn"; });
  }
};
window.rvnbDraw();
