// @ts-check
"use strict";

/**
 * @typedef {{text: string, note: string, mark: string, detail: number | null, children: number[]}} Row
 * @typedef {{title: string, roots: number[], rows: Row[], details: string[]}} Data
 */

/**
 * One place of a row in the tree. A row with several parents has its children only at its first
 * place, and each later place points there.
 * @typedef {{row: Row, depth: number, parent: Place | null, first: Place | null, isOpen: boolean, children: Place[]}} Place
 */

const ROW_HEIGHT = 24;
const DEEPEST_INDENT = 40;
const ROWS_OPEN_AT_FIRST = 200;

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Data} */
const data = JSON.parse(element("data").textContent ?? "");
const tree = element("tree");
const search = /** @type {HTMLInputElement} */ (element("search"));

/** Every place, each before its children. */
function allPlaces() {
  /** @type {Place[]} */
  const places = [];
  /** @type {Map<number, Place>} */
  const firstPlaces = new Map();
  /** @type {[number, Place | null][]} */
  const waiting = data.roots.map((index) => [index, null]);
  waiting.reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [index, parent] = next;
    const row = data.rows[index];
    const first = row.children.length > 0 ? (firstPlaces.get(index) ?? null) : null;
    const place = { row, depth: parent ? parent.depth + 1 : 0, parent, first, isOpen: false, children: [] };
    places.push(place);
    parent?.children.push(place);
    if (!first) {
      firstPlaces.set(index, place);
      for (const child of [...row.children].reverse()) waiting.push([child, place]);
    }
  }
  return places;
}

const places = allPlaces();
/** @type {Place[]} */
let visible = [];
/** @type {Place[]} */
let matches = [];
/** @type {Set<Place>} */
let matching = new Set();
/** @type {Place | undefined} */
let chosen = places[0];

function listVisible() {
  /** @type {Set<Place | null>} */
  const open = new Set([null]);
  visible = places.filter((place) => {
    const isVisible = open.has(place.parent);
    if (isVisible && place.isOpen) open.add(place);
    return isVisible;
  });
  element("rows").style.height = `${visible.length * ROW_HEIGHT}px`;
}

/** @param {string} tag @param {string} className @param {string} text */
function withText(tag, className, text) {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  return made;
}

/** @param {Place} place @param {number} position */
function drawRow(place, position) {
  const line = withText("div", `row ${place.row.mark}${matching.has(place) ? " match" : ""}`, "");
  const level = place.depth > DEEPEST_INDENT ? `(level ${place.depth}) ` : "";
  line.append(withText("span", "text", level + place.row.text));
  line.append(withText("span", "note", place.first ? "see above" : place.row.note));
  line.id = `row-${position}`;
  line.style.top = `${position * ROW_HEIGHT}px`;
  line.style.paddingLeft = `${8 + 16 * Math.min(place.depth, DEEPEST_INDENT)}px`;
  line.role = "treeitem";
  line.ariaLevel = String(place.depth + 1);
  line.ariaSelected = String(place === chosen);
  if (place.children.length > 0) line.ariaExpanded = String(place.isOpen);
  line.onclick = () => activate(place);
  return line;
}

/** Only the rows in sight are in the document, so the size of the tree costs nothing. */
function draw() {
  const start = Math.max(0, Math.floor(tree.scrollTop / ROW_HEIGHT) - 5);
  const inSight = visible.slice(start, start + Math.ceil(tree.clientHeight / ROW_HEIGHT) + 10);
  element("rows").replaceChildren(...inSight.map((place, offset) => drawRow(place, start + offset)));
}

/** Opens all that lies above a place, and shows it with its details. @param {Place | null | undefined} place */
function choose(place) {
  chosen = place ?? chosen;
  if (!chosen) return;
  for (let above = chosen.parent; above; above = above.parent) above.isOpen = true;
  listVisible();
  const position = visible.indexOf(chosen);
  const top = position * ROW_HEIGHT;
  tree.scrollTop = Math.min(top, Math.max(tree.scrollTop, top + 2 * ROW_HEIGHT - tree.clientHeight));
  tree.setAttribute("aria-activedescendant", `row-${position}`);
  const { text, note, detail } = chosen.row;
  const texts = [text, note, detail === null ? "" : data.details[detail]];
  element("detail").replaceChildren(...texts.map((it, index) => withText("p", index === 1 ? "note" : "", it)));
  draw();
}

/** @param {Place} place */
function activate(place) {
  place.isOpen = !place.isOpen;
  choose(place.first ?? place);
}

/** @param {boolean} isOpen */
function setAll(isOpen) {
  for (const place of places) place.isOpen = isOpen;
  choose(isOpen ? chosen : places[0]);
}

/** @param {number} step */
function goToMatch(step) {
  const known = chosen ? matches.indexOf(chosen) : -1;
  const index = known < 0 ? 0 : (known + step + matches.length) % matches.length;
  element("found").textContent = !search.value ? "" : matches.length ? `${index + 1} of ${matches.length}` : "no match";
  choose(matches[index]);
}

search.oninput = () => {
  const wanted = search.value.toLowerCase();
  const isMatch = (/** @type {Place} */ { row, first }) => !first && `${row.text} ${row.note}`.toLowerCase().includes(wanted);
  matches = wanted ? places.filter(isMatch) : [];
  matching = new Set(matches);
  goToMatch(0);
};

search.onkeydown = (/** @type {KeyboardEvent} */ event) => {
  if (event.key === "Enter") goToMatch(event.shiftKey ? -1 : 1);
  if (event.key === "Escape" || event.key === "ArrowDown") tree.focus();
};

tree.onkeydown = (/** @type {KeyboardEvent} */ event) => {
  const place = chosen;
  if (!place || event.ctrlKey || event.metaKey || event.altKey) return;
  const move = (/** @type {number} */ step) =>
    choose(visible[Math.max(0, Math.min(visible.length - 1, visible.indexOf(place) + step))]);
  const page = Math.floor(tree.clientHeight / ROW_HEIGHT);
  /** @type {Record<string, () => void>} */
  const actions = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(page),
    PageUp: () => move(-page),
    Home: () => move(-Infinity),
    End: () => move(Infinity),
    ArrowRight: () => (place.isOpen && !place.first ? choose(place.children[0]) : activate(place)),
    ArrowLeft: () => (place.isOpen && place.children.length > 0 ? activate(place) : choose(place.parent)),
    Enter: () => activate(place),
    " ": () => activate(place),
    "*": () => setAll(true),
    "/": () => search.focus(),
  };
  if (!Object.hasOwn(actions, event.key)) return;
  event.preventDefault();
  actions[event.key]();
};

/** Opens as many levels as fit into a few screens, and at least the first. */
function openFirstLevels() {
  /** @type {number[]} */
  const counts = [];
  for (const { depth } of places) counts[depth] = (counts[depth] ?? 0) + 1;
  let levels = 1;
  for (let rows = counts[0] + counts[1]; rows + counts[levels + 1] <= ROWS_OPEN_AT_FIRST; levels++) {
    rows += counts[levels + 1];
  }
  for (const place of places) place.isOpen = place.depth < levels;
}

tree.onscroll = draw;
window.onresize = draw;
element("unfold").onclick = () => setAll(true);
element("fold").onclick = () => setAll(false);
document.title = element("title").textContent = data.title;
openFirstLevels();
choose(chosen);
tree.focus();
