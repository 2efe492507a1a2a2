// A list of lines, of which only those in sight are in the document.
/* global data, pick, textOf, piecesOf, isLit, isLineLit */
/* exported Pane */

const ROW_HEIGHT = 18;
/** The rest of a longer line is not shown. */
const WIDEST = 2000;
const KEYWORDS =
  "and as begin call case catch closure code do done downto else end exception external for from fun function goto guard " +
  "handle if in include join jump lazy let loop match module mutable of open program raise rec return sig struct switch " +
  "tail_call then to try type val when where while with";
/** @type {[string, string][]} */
const COLOURS = [
  ["comment", "\\(\\*.*?(?:\\*\\)|$)"],
  ["string", "\"(?:[^\"\\\\]|\\\\.)*\"?|'(?:[^'\\\\]|\\\\[^']+)'"],
  ["primitive", "%[a-z_]\\w*"],
  ["keyword", `(?<![.])\\b(?:${KEYWORDS.split(" ").join("|")})\\b`],
  ["constant", "\\b(?:\\d[\\w.]*|true|false|[A-Z]\\w*)\\b"],
];
const TOKEN = new RegExp(COLOURS.map(([, pattern]) => `(${pattern})`).join("|"), "g");

/**
 * The class of each character.
 * @param {string} text
 */
function colours(text) {
  /** @type {string[]} */
  const all = new Array(text.length).fill("");
  for (const match of text.matchAll(TOKEN)) {
    const start = match.index || 0;
    all.fill(COLOURS[match.slice(1).findIndex(Boolean)][0], start, start + match[0].length);
  }
  return all;
}

/** @param {Row} row */
function rowElement({ line, number, change }) {
  const element = document.createElement("div");
  element.className = `row ${change}`;
  element.dataset.number = `${{ "": "", added: "+", removed: "−" }[change]}${number}`;
  element.append(" ".repeat(Math.min(data.lines[line][1], WIDEST)));
  const text = textOf(line).slice(0, WIDEST);
  const classes = colours(text);
  for (const { start, end, span } of piecesOf(line)) {
    for (let from = start, to = start; from < Math.min(end, text.length); from = to) {
      while (to < end && classes[to] === classes[from]) to++;
      const part = element.appendChild(document.createElement("span"));
      part.className = `${classes[from]} ${isLit(span) ? "lit" : ""}`;
      part.dataset.span = String(span);
      part.textContent = text.slice(from, to);
    }
  }
  if (text.length < textOf(line).length) element.append("…");
  return element;
}

class Pane {
  /** @param {string} id @param {number} stage */
  constructor(id, stage) {
    this.section = pick(document, id);
    this.menu = /** @type {HTMLSelectElement} */ (pick(this.section, "select"));
    this.view = pick(this.section, ".lines");
    this.stage = stage;
    this.cursor = -1;
    /** @type {Row[]} */
    this.rows = [];
    data.stages.forEach(({ pass }, index) => this.menu.add(new Option(`${index} ${pass}`)));
    this.view.addEventListener("scroll", () => this.paint());
  }

  /** @param {Row[]} rows @param {string} caption */
  show(rows, caption) {
    this.rows = rows;
    this.cursor = Math.min(this.cursor, rows.length - 1);
    this.menu.selectedIndex = this.stage;
    pick(this.section, "h2 span").textContent = caption;
    this.paint();
  }

  /** The first row in sight, and how many there is room for. */
  sight() {
    const room = Math.ceil(this.view.clientHeight / ROW_HEIGHT);
    return [Math.max(0, Math.min(Math.floor(this.view.scrollTop / ROW_HEIGHT), this.rows.length - room)), room];
  }

  paint() {
    const [[first, room], sheet] = [this.sight(), pick(this.view, "div")];
    const elements = this.rows.slice(first, first + room + 1).map(rowElement);
    elements.forEach((element, index) => element.classList.toggle("cursor", first + index === this.cursor));
    sheet.style.height = `${this.rows.length * ROW_HEIGHT}px`;
    sheet.style.paddingTop = `${first * ROW_HEIGHT}px`;
    sheet.replaceChildren(...elements);
  }

  /** Changes only the light, so that the element under the pointer stays. */
  relight() {
    this.view.querySelectorAll("span").forEach((part) => part.classList.toggle("lit", isLit(Number(part.dataset.span))));
  }

  /** @param {number} row */
  reveal(row) {
    const [first, room] = this.sight();
    if (row >= 0 && (row < first || row >= first + room - 1)) this.view.scrollTop = (row - room / 3) * ROW_HEIGHT;
    this.paint();
  }

  revealLight() {
    const [first, room] = this.sight();
    /** @param {Row} row */
    const isShining = (row) => isLineLit(row.line);
    if (!this.rows.slice(first, first + room - 1).some(isShining)) this.reveal(this.rows.findIndex(isShining));
  }

  /**
   * Moves the cursor to the start of the next run of such rows.
   * @param {(row: Row) => boolean} isWanted
   */
  seek(isWanted) {
    const starts = this.rows.flatMap((row, index) => (isWanted(row) && !(index > 0 && isWanted(this.rows[index - 1])) ? [index] : []));
    this.cursor = [...starts.filter((index) => index > this.cursor), ...starts, this.cursor][0];
    this.reveal(this.cursor);
  }
}
