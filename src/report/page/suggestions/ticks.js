// The suggestions, and which of them are ticked. Every checkbox is a view of that one state.

/** The strongest first. */
const suggestions = data.suggestions.map(([action, user, permission, confidence, reason]) => ({
  action,
  user,
  permission,
  confidence,
  reason,
  ticked: true,
}));
const approved = () => suggestions.filter(({ ticked }) => ticked);

/** What runs after each change of the ticks. */
const tickListeners = [() => document.querySelectorAll("[type=checkbox]").forEach(showTicks)];

function tick(list, isTicked) {
  for (const suggestion of list) suggestion.ticked = isTicked(suggestion);
  for (const listener of tickListeners) listener();
}

function showTicks(box) {
  const ticked = box.suggestions.filter((suggestion) => suggestion.ticked).length;
  box.checked = ticked === box.suggestions.length;
  box.indeterminate = ticked > 0 && !box.checked;
}

/** One checkbox for all of a list of suggestions. */
function checkbox(list) {
  const box = element("input", { type: "checkbox", suggestions: list });
  box.onchange = () => tick(list, () => box.checked);
  showTicks(box);
  return box;
}

/** The controls that tick many at once, and the count of the ticked. */
function startTicks() {
  const least = $("#least");
  least.oninput = () => tick(suggestions, ({ confidence }) => confidence >= Number(least.value));
  const tickAll = (ticked) => {
    least.value = "";
    tick(suggestions, () => ticked);
  };
  $("#all").onclick = () => tickAll(true);
  $("#none").onclick = () => tickAll(false);

  const showCount = () => {
    const ticked = approved();
    const grants = ticked.filter(({ action }) => action === "grant").length;
    $("#ticked").replaceChildren(
      element("b", {}, `${number(ticked.length)} of ${number(suggestions.length)} ticked`),
      `: ${count(ticked.length - grants, "revocation")} and ${count(grants, "grant")}`,
    );
  };
  tickListeners.push(showCount);
  showCount();
}
