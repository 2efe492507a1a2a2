// The stages of the compilation, and which of their parts a piece of source became.
/* exported data, textOf, piecesOf, selection, select, isLit, isLineLit, pick */

/**
 * @typedef {object} Stage
 * @property {string} pass
 * @property {string} summary
 * @property {string} language
 * @property {number} milliseconds
 * @property {number} size
 * @property {boolean} isTree
 * @property {boolean} isMachine A stage that is neither this nor a tree is the text of a back end.
 * @property {boolean} isChanged
 * @property {number[]} lines Positions in `data.lines`.
 */

/**
 * A line is its text, its indentation, and then pairs of a column and the span from there on.
 * Span 0 is no source.
 * @type {{title: string, spans: [number, number][], texts: string[], lines: number[][], stages: Stage[]}}
 */
const data = JSON.parse(pick(document, "#data").textContent || "");

/** The span that is pointed at, and whether a click has pinned it. */
const selection = { span: 0, isPinned: false, spans: new Uint8Array(data.spans.length), lines: new Uint8Array(data.lines.length) };

/** @param {ParentNode} parent @param {string} selector */
function pick(parent, selector) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/** @param {number} line */
function textOf(line) {
  return data.texts[data.lines[line][0]];
}

/** @param {number} line @returns {{start: number, end: number, span: number}[]} */
function piecesOf(line) {
  const words = data.lines[line];
  const pieces = [];
  for (let at = 2; at < words.length; at += 2) {
    pieces.push({ start: words[at], end: at + 2 < words.length ? words[at + 2] : textOf(line).length, span: words[at + 1] });
  }
  return pieces;
}

/**
 * Lights up all that comes from within a span.
 * @param {number} span
 */
function select(span) {
  const [from, to] = data.spans[span];
  selection.span = span;
  data.spans.forEach(([start, end], index) => {
    selection.spans[index] = Number(start > 0 && from <= start && end <= to);
  });
  data.lines.forEach((words, index) => {
    let lit = 0;
    for (let at = 3; at < words.length; at += 2) {
      lit |= selection.spans[words[at]];
    }
    selection.lines[index] = lit;
  });
}

/** @param {number} span */
function isLit(span) {
  return selection.spans[span] === 1;
}

/** @param {number} line */
function isLineLit(line) {
  return selection.lines[line] === 1;
}
