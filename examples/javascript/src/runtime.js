// The run-time system of nanoc's JavaScript back end. The program follows it, and defines `kinds`.
//
// Integers and booleans are JavaScript's, and a string has one character for each byte. Any other
// value is an object with a `kind`. Nothing here recurses on a value, since it may be very deep.
/* eslint-env node */
/* eslint no-unused-vars: off */
/* global kinds */
"use strict";

const fs = require("fs");

class Kind {
  constructor(rank, description, family, template) {
    Object.assign(this, { rank, description, family, template });
  }
}

const data = (kind, fields) => ({ kind, fields });
const closure = (code) => ({ kind: kinds.function, code, captured: null });
const unit = () => data(kinds.unit, []);
const field = (index, value) => value.fields[index];
const setField = (index, value, content) => ((value.fields[index] = content), unit());

function kindOf(value) {
  if (typeof value === "object") return value.kind;
  if (typeof value === "number") return kinds.integer;
  return typeof value === "boolean" ? kinds.boolean : kinds.string;
}

// Calls

/** As many calls may wait for each other as in nanoc's evaluator. */
const DEEPEST = 4000000;

class Call {
  constructor(callee, operands) {
    this.callee = callee;
    this.operands = operands;
  }
}

class Raised {
  constructor(exception) {
    this.exception = exception;
  }
}

/** A generator yields a call to wait for it, and returns one to be replaced by it. */
function run(main) {
  const waiting = [];
  let running = main();
  let result;
  while (running) {
    const { value, done } = running.next(result);
    if (value instanceof Call) {
      if (!done && waiting.push(running) > DEEPEST) fail("", "stack overflow");
      running = value.callee.code(value.callee, value.operands);
    } else {
      running = waiting.pop();
      result = value;
    }
  }
  if (result instanceof Raised) fail("", `uncaught exception ${show(result.exception)}`);
  if (kindOf(result) !== kinds.unit) $print(result);
  flush();
}

// Output and errors

let unwritten = "";

function write(descriptor, text) {
  let bytes = Buffer.from(text, "latin1");
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(fs.writeSync(descriptor, bytes));
    } catch (error) {
      // A closed pipe means that the reader has seen enough.
      if (error.code === "EPIPE") process.exit(0);
      if (error.code === "EAGAIN") continue;
      if (descriptor === 1) write(2, `run-time error: cannot write the output: ${error.code}\n`);
      process.exit(2);
    }
  }
}

function flush() {
  write(1, unwritten);
  unwritten = "";
}

function put(text) {
  unwritten += text;
  if (unwritten.length >= 4096) flush();
  return unit();
}

function fail(site, problem) {
  flush();
  write(2, `${site}run-time error: ${problem}\n`);
  process.exit(2);
}

function expect(value, sort, site) {
  const { description, family } = kindOf(value);
  if (description !== sort && family !== sort) fail(site, `expected ${sort}, found ${description}`);
}

// Printing

function quoted(quote, text) {
  const escape = (character) => {
    if (character === "\n") return "\\n";
    if (character === "\t") return "\\t";
    if (character === quote || character === "\\") return `\\${character}`;
    if (character >= " " && character <= "~") return character;
    return `\\${String(character.charCodeAt(0)).padStart(3, "0")}`;
  };
  return quote + Array.from(text, escape).join("") + quote;
}

/** How a value prints: pieces of text, and `{ value }` for each value within it. */
function pieces(value) {
  const kind = kindOf(value);
  if (kind === kinds.string) return [quoted('"', value)];
  if (kind === kinds.character) return [quoted("'", String.fromCharCode(value.code))];
  if (kind === kinds.function) return ["<fun>"];
  if (kind === kinds.cons) {
    const list = [];
    for (let rest = value; rest.kind === kinds.cons; rest = rest.fields[1]) {
      list.push(rest === value ? "[" : "; ", { value: rest.fields[0] });
    }
    return [...list, "]"];
  }
  if (kind.template === null) return [String(value)];
  let index = 0;
  return Array.from(kind.template).flatMap((mark) => {
    if (mark !== "_" && mark !== "^") return [mark];
    const part = value.fields[index++];
    const isCompound = typeof part === "number" ? part < 0 : kindOf(part).template?.includes("^");
    return mark === "^" && isCompound ? ["(", { value: part }, ")"] : [{ value: part }];
  });
}

function show(value) {
  const pending = [{ value }];
  let text = "";
  while (pending.length > 0) {
    const next = pending.pop();
    if (typeof next === "string") text += next;
    else for (const piece of pieces(next.value).reverse()) pending.push(piece);
  }
  return text;
}

// Comparison

const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** Values of two families are an error if `isStrict`, and otherwise just unequal. */
function compare(left, right, isStrict, site) {
  const pending = [[left, right]];
  while (pending.length > 0) {
    const [a, b] = pending.pop();
    const [kind, other] = [kindOf(a), kindOf(b)];
    if (kind !== other) {
      // An integer sets the expectation from either side.
      if (isStrict && other === kinds.integer) expect(a, other.family, site);
      if (isStrict) expect(b, kind.family, site);
      return order(kind.rank, other.rank);
    }
    if (kind === kinds.function) fail(site, "functions cannot be compared");
    if (kind === kinds.character) {
      pending.push([a.code, b.code]);
    } else if (typeof a === "object") {
      for (let i = a.fields.length - 1; i >= 0; i--) pending.push([a.fields[i], b.fields[i]]);
    } else if (a !== b) {
      return order(a, b);
    }
  }
  return 0;
}

// Primitives. Their operands have been checked, and one that can fail gets its site too.

const divisor = (b, site) => (b === 0 ? fail(site, "division by zero") : b);
const needsBlock = (a) =>
  typeof a === "string" || a.kind === kinds.function || a.fields?.length > 0;
const globals = [];

const $add = (a, b) => (a + b) | 0;
const $subtract = (a, b) => (a - b) | 0;
const $multiply = Math.imul;
const $divide = (a, b, site) => (a / divisor(b, site)) | 0;
const $modulo = (a, b, site) => a % divisor(b, site) | 0;
const $negate = (a) => -a | 0;
const $inc = (a) => (a + 1) | 0;
const $dec = (a) => (a - 1) | 0;
const $zerop = (a) => a === 0;
const $not = (a) => !a;
const $below = (a, b) => a >>> 0 < b >>> 0;
const $int_equal = (a, b) => a === b;
const $int_not_equal = (a, b) => a !== b;
const $int_less = (a, b) => a < b;
const $int_less_equal = (a, b) => a <= b;
const $int_greater = (a, b) => a > b;
const $int_greater_equal = (a, b) => a >= b;
const $equal = (a, b, site) => compare(a, b, true, site) === 0;
const $not_equal = (a, b, site) => compare(a, b, true, site) !== 0;
const $less = (a, b, site) => compare(a, b, true, site) < 0;
const $less_equal = (a, b, site) => compare(a, b, true, site) <= 0;
const $greater = (a, b, site) => compare(a, b, true, site) > 0;
const $greater_equal = (a, b, site) => compare(a, b, true, site) >= 0;
const $alike = (a, b, site) => compare(a, b, false, site) === 0;
const $identical = (a, b) => (typeof a === "number" ? a === b : !needsBlock(a) && $alike(a, b, ""));
const $compare_bytes = order;
const $character = (code) => ({ kind: kinds.character, code: code & 255 });
const $character_code = (character) => character.code;
const $global = (number) => globals[number];
const $set_global = (number, value) => ((globals[number] = value), unit());
const $print = (value) => put(`${show(value)}\n`);
const $print_int = (integer) => put(String(integer));
const $print_char = (character) => put(String.fromCharCode(character.code));
const $print_string = put;
const $print_newline = () => (put("\n"), flush(), unit());
const $stuck = (problem, site) => fail(site, problem);
