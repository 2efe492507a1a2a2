// A patience diff of two stages. Indentation does not count.
/* global data */
/* exported diffRows */

/** @typedef {{line: number, number: number, change: "" | "added" | "removed"}} Row */

/**
 * The longest run of pairs that rises in its second numbers, given that it rises in its first.
 * @param {[number, number][]} pairs
 */
function longestRising(pairs) {
  /** @type {number[]} */
  const ends = [];
  const earlier = pairs.map(([, value], index) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      [low, high] = pairs[ends[middle]][1] < value ? [middle + 1, high] : [low, middle];
    }
    ends[low] = index;
    return low > 0 ? ends[low - 1] : -1;
  });
  const run = [];
  for (let index = ends.length > 0 ? ends[ends.length - 1] : -1; index >= 0; index = earlier[index]) {
    run.push(pairs[index]);
  }
  return run.reverse();
}

/**
 * Where each text stands, or -1 if it stands twice.
 * @param {number[]} texts
 * @param {number} from
 * @param {number} to
 */
function positions(texts, from, to) {
  /** @type {Map<number, number>} */
  const found = new Map();
  for (let at = from; at < to; at++) {
    found.set(texts[at], found.has(texts[at]) ? -1 : at);
  }
  return found;
}

/** @param {number[]} before @param {number[]} after @returns {Row[]} */
function diffRows(before, after) {
  const [old, now] = [before, after].map((lines) => lines.map((line) => data.lines[line][0]));
  const partners = new Int32Array(now.length).fill(-1);
  const gaps = [[0, old.length, 0, now.length]];
  for (let gap = gaps.pop(); gap; gap = gaps.pop()) {
    let [oldFrom, oldTo, from, to] = gap;
    while (oldFrom < oldTo && from < to && old[oldFrom] === now[from]) partners[from++] = oldFrom++;
    while (oldFrom < oldTo && from < to && old[oldTo - 1] === now[to - 1]) partners[--to] = --oldTo;
    const inOld = positions(old, oldFrom, oldTo);
    /** @type {[number, number][]} */
    const unique = [];
    positions(now, from, to).forEach((at, text) => {
      const partner = inOld.get(text);
      if (at >= 0 && partner !== undefined && partner >= 0) unique.push([at, partner]);
    });
    const anchors = longestRising(unique);
    for (const [at, partner] of anchors) {
      partners[at] = partner;
      gaps.push([oldFrom, partner, from, at]);
      [oldFrom, from] = [partner + 1, at + 1];
    }
    if (anchors.length > 0) gaps.push([oldFrom, oldTo, from, to]);
  }

  /** @type {Row[]} */
  const rows = [];
  let [oldAt, at] = [0, 0];
  for (let next = 0; next <= now.length; next++) {
    const partner = next < now.length ? partners[next] : old.length;
    if (partner < 0) continue;
    while (oldAt < partner) rows.push({ line: before[oldAt], number: ++oldAt, change: "removed" });
    while (at < next) rows.push({ line: after[at], number: ++at, change: "added" });
    if (at < now.length) rows.push({ line: after[at], number: ++at, change: "" });
    oldAt++;
  }
  return rows;
}
