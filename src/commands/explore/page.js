// The route, the views, and what the pointer and the keys do.
/* global data, pick, piecesOf, selection, select, isLineLit, diffRows, functionsOf, drawGraph, Pane */

const last = data.stages.length - 1;
const [left, right] = [new Pane("#left", 0), new Pane("#right", last)];
const [flow, routineMenu] = [pick(document, "#flow"), /** @type {HTMLSelectElement} */ (pick(document, "#flow select"))];
const VIEWS = ["side", "diff", "graph"];
const state = { view: "side", active: left, routines: /** @type {Routine[]} */ ([]) };

const largest = Math.max(1, ...data.stages.map((stage) => stage.size));
const buttons = data.stages.map((stage, index) => {
  const button = pick(document, "#route").appendChild(document.createElement("button"));
  const cells = [["span", stage.pass], ["mark", ""], ["small", String(stage.size)], ["small", `${stage.milliseconds.toFixed(1)} ms`]];
  cells.forEach(([name, text]) => (button.appendChild(document.createElement(name)).textContent = text));
  button.title = `${stage.summary}\n${stage.size} ${stage.isTree ? "nodes" : stage.isMachine ? "instructions" : "lines"}. Shift-click shows it on the left.`;
  button.style.setProperty("--share", `${(100 * stage.size) / largest}%`);
  button.classList.toggle("unchanged", !stage.isChanged);
  button.addEventListener("click", (event) => go(event.shiftKey ? left : right, index));
  return button;
});

/**
 * In a diff of neighbours, the left stage follows the right one.
 * @param {Pane} pane
 * @param {number} stage
 */
function go(pane, stage) {
  const follows = pane === right && state.view === "diff" && left.stage === Math.max(0, right.stage - 1);
  pane.stage = Math.max(0, Math.min(last, stage));
  if (follows) left.stage = Math.max(0, right.stage - 1);
  show();
}

/** @param {string} view */
function setView(view) {
  state.view = view;
  if (view === "graph" && !data.stages[right.stage].isMachine) right.stage = last;
  show();
}

/** @param {Stage} stage @returns {Row[]} */
function plainRows(stage) {
  return stage.lines.map((line, index) => ({ line, number: index + 1, change: "" }));
}

/** @param {Stage} stage */
function caption(stage) {
  const language = !stage.isMachine ? stage.language : stage.language === "s" ? "assembly" : "machine IR";
  return `${language}${stage.isChanged ? "" : ", unchanged"}. ${stage.summary}`;
}

function show() {
  const [before, after] = [data.stages[left.stage], data.stages[right.stage]];
  const isDrawn = state.view === "graph" && after.isMachine;
  [flow.hidden, right.section.hidden] = [!isDrawn, isDrawn];
  VIEWS.forEach((view) => pick(document, `#${view}`).setAttribute("aria-pressed", String(view === state.view)));
  buttons.forEach((button, index) => {
    button.classList.toggle("left", index === left.stage);
    button.classList.toggle("right", index === right.stage);
  });
  buttons[right.stage].scrollIntoView({ block: "nearest" });
  left.show(plainRows(before), caption(before));
  if (state.view === "diff") {
    right.show(diffRows(before.lines, after.lines), `Against ${before.pass}. ${caption(after)}`);
    right.reveal(right.rows.findIndex((row) => row.change !== ""));
  } else {
    right.show(plainRows(after), caption(after));
  }
  const chosen = routineMenu.value;
  state.routines = isDrawn ? functionsOf(after) : [];
  routineMenu.replaceChildren(...state.routines.map(({ name }) => new Option(name, name, false, name === chosen)));
  pick(flow, "h2 span").textContent = `${after.pass}. ${after.summary}`;
  light(undefined);
  history.replaceState(null, "", `#${left.stage},${right.stage},${state.view}`);
}

/**
 * Shows the selection everywhere, and scrolls to it except where it was made.
 * @param {Element | undefined} origin
 */
function light(origin) {
  for (const pane of [left, right]) {
    pane.relight();
    if (selection.span > 0 && pane.section !== origin) pane.revealLight();
  }
  data.stages.forEach((stage, index) => {
    const count = stage.lines.reduce((sum, line) => sum + selection.lines[line], 0);
    pick(buttons[index], "mark").textContent = count > 999 ? "999+" : String(count || "");
  });
  /** @param {Routine | undefined} routine */
  const isShining = (routine) => routine !== undefined && routine.lines.some(isLineLit);
  if (origin !== flow && !isShining(state.routines[routineMenu.selectedIndex]) && state.routines.some(isShining)) {
    routineMenu.selectedIndex = state.routines.findIndex(isShining);
  }
  if (origin !== flow) drawGraph(pick(flow, ".drawing"), state.routines[routineMenu.selectedIndex]);
}

/** @param {number} span @param {Element | undefined} origin */
function point(span, origin) {
  if (span === selection.span) return;
  select(span);
  light(origin);
}

/**
 * Selects the first piece of the row that the cursor comes to.
 * @param {number} by
 */
function step(by) {
  const pane = state.active;
  pane.cursor = Math.max(0, Math.min(pane.rows.length - 1, pane.cursor + by));
  pane.reveal(pane.cursor);
  const pieces = pane.cursor < pane.rows.length ? piecesOf(pane.rows[pane.cursor].line) : [];
  point(pieces.length > 0 ? pieces[0].span : 0, pane.section);
}

/** @param {boolean} isDark */
function setTheme(isDark) {
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
}

/** @type {Record<string, (event: KeyboardEvent) => void>} */
const KEYS = {
  ArrowLeft: ({ shiftKey }) => (shiftKey ? go(left, left.stage - 1) : go(right, right.stage - 1)),
  ArrowRight: ({ shiftKey }) => (shiftKey ? go(left, left.stage + 1) : go(right, right.stage + 1)),
  ArrowUp: () => step(-1),
  ArrowDown: () => step(1),
  Escape: () => {
    selection.isPinned = false;
    point(0, undefined);
  },
  s: () => setView("side"),
  d: () => setView("diff"),
  g: () => setView("graph"),
  t: () => pick(document, "#theme").click(),
  n: () => right.seek((row) => (state.view === "diff" ? row.change !== "" : isLineLit(row.line))),
  o: () => {
    state.active = state.active === left ? right : left;
    state.active.view.focus();
  },
};

document.addEventListener("keydown", (event) => {
  if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) return;
  event.preventDefault();
  KEYS[event.key](event);
});
for (const section of [left.section, right.section, flow]) {
  /** @param {Event} event */
  const spanAt = (event) => Number(/** @type {HTMLElement} */ (event.target).dataset.span || 0);
  section.addEventListener("mousemove", (event) => selection.isPinned || spanAt(event) === 0 || point(spanAt(event), section));
  section.addEventListener("click", (event) => {
    if (event.target instanceof HTMLSelectElement || event.target instanceof HTMLOptionElement) return;
    selection.isPinned = spanAt(event) > 0;
    state.active = section === left.section ? left : right;
    point(spanAt(event), section);
  });
}
[left, right].forEach((pane) => pane.menu.addEventListener("change", () => go(pane, pane.menu.selectedIndex)));
VIEWS.forEach((view) => pick(document, `#${view}`).addEventListener("click", () => setView(view)));
routineMenu.addEventListener("change", () => drawGraph(pick(flow, ".drawing"), state.routines[routineMenu.selectedIndex]));
pick(document, "#theme").addEventListener("click", () => setTheme(document.documentElement.dataset.theme !== "dark"));
window.addEventListener("resize", () => [left, right].forEach((pane) => pane.paint()));

pick(document, "#title").textContent = data.title;
document.title = `${data.title}: nanoc`;
setTheme(matchMedia("(prefers-color-scheme: dark)").matches);
const remembered = /^#(\d+),(\d+),(side|diff|graph)$/.exec(location.hash);
if (remembered) [left.stage, right.stage] = [1, 2].map((part) => Math.min(last, Number(remembered[part])));
setView(remembered ? remembered[3] : "side");
