// Follows the live painter's scripts. Each picture that has its scene beside it becomes a canvas.
for (const script of document.querySelectorAll("script.rotlib-scene")) {
  const el = script.parentElement, figure = script.textContent;
  el.replaceChildren();
  render({ el, model: { get: () => figure, on() {} } });
  if (JSON.parse(figure).panels.some((panel) => panel.dim === 3)) {
    el.append(element("p", "rotlib-hint", "Drag to look round."));
  }
}
