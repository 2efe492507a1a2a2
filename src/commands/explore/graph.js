// Control-flow graphs, read off the labels and jumps of a machine stage.
/* global textOf, piecesOf, isLineLit */
/* exported functionsOf, drawGraph */

/** @typedef {{label: string, lines: number[], next: Block[], rank: number, x: number, y: number, width: number}} Block */
/** @typedef {{name: string, lines: number[]}} Routine */

const LABEL = /^(b\d+|\.L\w+)(\(.*\))?:$/;
const TARGET = /\bb\d+\b|\.L\w+/g;
/** After these, control does not go on to the next line. */
const FINAL = /^(jump|return|raise|tail_call|b|blr|bctr|jmpq?|retq?)(\s|$)|then b\d+/;
const [LINE_HEIGHT, LETTER, LONGEST, MOST_BLOCKS] = [15, 7.3, 44, 1500];

/** @param {Stage} stage @returns {Routine[]} */
function functionsOf(stage) {
  /** @type {Routine[]} */
  const all = [];
  for (const line of stage.isMachine ? stage.lines : []) {
    const text = textOf(line);
    const heading = /^function (\S+)$|^([A-Za-z_]\S*):$/.exec(text);
    if (text === ".data") break;
    if (heading && !LABEL.test(text)) {
      all.push({ name: heading[1] || heading[2], lines: [] });
    } else if (all.length > 0 && text !== "" && (LABEL.test(text) || !text.startsWith("."))) {
      all[all.length - 1].lines.push(line);
    }
  }
  return all.filter((routine) => routine.lines.length > 0);
}

/** @param {number[]} lines */
function blocksOf(lines) {
  /** @type {Block[]} */
  const blocks = [];
  const labels = new Set(lines.map((line) => (LABEL.exec(textOf(line)) || [])[1]));
  /** @param {string} text */
  const targets = (text) => {
    const table = /^jump b(\d+) \+ .*, of (\d+)/.exec(text);
    const all = table ? Array.from({ length: Number(table[2]) }, (_, index) => `b${Number(table[1]) + index}`) : text.match(TARGET) || [];
    return LABEL.test(text) ? [] : all.filter((label) => labels.has(label));
  };
  let isOver = true;
  for (const line of lines) {
    const label = LABEL.exec(textOf(line));
    if (label || isOver) blocks.push({ label: label ? label[1] : "", lines: [], next: [], rank: 0, x: 0, y: 0, width: 0 });
    blocks[blocks.length - 1].lines.push(line);
    isOver = FINAL.test(textOf(line)) || targets(textOf(line)).length > 0;
  }
  const named = new Map(blocks.map((block) => [block.label, block]));
  blocks.forEach((block, index) => {
    const last = textOf(block.lines[block.lines.length - 1]);
    const next = [...targets(last).map((label) => named.get(label)), FINAL.test(last) ? undefined : blocks[index + 1]];
    block.next = /** @type {Block[]} */ ([...new Set(next)].filter(Boolean));
  });
  return blocks;
}

/**
 * Puts each block below all the earlier ones that lead to it. Returns the size.
 * @param {Block[]} blocks
 */
function place(blocks) {
  /** @type {Block[][]} */
  const ranks = [];
  const placed = new Set();
  for (const block of blocks) {
    placed.add(block);
    block.width = 12 + LETTER * block.lines.reduce((most, line) => Math.max(most, Math.min(LONGEST, textOf(line).length)), 6);
    block.next.filter((next) => !placed.has(next)).forEach((next) => (next.rank = Math.max(next.rank, block.rank + 1)));
    (ranks[block.rank] = ranks[block.rank] || []).push(block);
  }
  let [width, y] = [0, 12];
  ranks.forEach((rank) => {
    let x = 56;
    for (const block of rank) {
      [block.x, block.y] = [x, y];
      x += block.width + 24;
    }
    width = Math.max(width, x + 40);
    y += Math.max(...rank.map(heightOf)) + 36;
  });
  return { width, height: y };
}

/** @param {Block} block */
function heightOf(block) {
  return 8 + LINE_HEIGHT * block.lines.length;
}

/** @param {Element} parent @param {string} name @param {Record<string, string | number>} attributes */
function shape(parent, name, attributes) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", name));
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, String(value)));
  return element;
}

/**
 * Edges that go up or pass a rank run along the left margin.
 * @param {Block} from
 * @param {Block} to
 */
function route(from, to) {
  const [x, y, endX] = [from.x + from.width / 2, from.y + heightOf(from), to.x + to.width / 2];
  if (to.rank === from.rank + 1) return `M${x} ${y}V${to.y - 30}C${x} ${to.y - 14} ${endX} ${to.y - 22} ${endX} ${to.y}`;
  const lane = 8 + 6 * ((from.rank + 3 * to.rank) % 7);
  return `M${from.x + 14} ${y}v7H${lane}V${to.y - 10}H${to.x + 14}V${to.y}`;
}

/** @param {HTMLElement} holder @param {Routine | undefined} routine */
function drawGraph(holder, routine) {
  const blocks = routine ? blocksOf(routine.lines) : [];
  holder.textContent = blocks.length > MOST_BLOCKS ? `This function has more than ${MOST_BLOCKS} blocks.` : "";
  if (blocks.length > MOST_BLOCKS) return;
  const svg = shape(holder, "svg", place(blocks));
  const marker = shape(svg, "marker", { id: "tip", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" });
  shape(marker, "path", { d: "M0 0L8 4L0 8z" });
  for (const block of blocks) {
    block.next.forEach((next) => shape(svg, "path", { d: route(block, next), class: next.rank > block.rank ? "edge" : "edge back", "marker-end": "url(#tip)" }));
  }
  for (const block of blocks) {
    shape(svg, "rect", { class: "block", x: block.x, y: block.y, width: block.width, height: heightOf(block), rx: 4 });
    block.lines.forEach((line, index) => {
      const [y, text, pieces] = [block.y + 4 + LINE_HEIGHT * index, textOf(line), piecesOf(line)];
      if (isLineLit(line)) shape(svg, "rect", { class: "lit", x: block.x + 1, y, width: block.width - 2, height: LINE_HEIGHT });
      const element = shape(svg, "text", { x: block.x + 6, y: y + 11, "data-span": pieces.length > 0 ? pieces[0].span : 0 });
      element.textContent = text.length > LONGEST ? `${text.slice(0, LONGEST - 1)}…` : text;
    });
  }
}
