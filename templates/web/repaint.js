// Replaces only the parts of the page that differ, and keeps the reader's place.

import { all, make, marked } from "./dom.js";
import { content, start } from "./page.js";

/** @type {Record<string, string>} */
let figures = {};
/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/**
 * An element as it was sent. `shape` is its tags, with a mark in place of each text.
 * @typedef {{html: string, shape: string, texts: string[]}} Piece
 */
/** @type {WeakMap<Element, Piece & {nodes: Text[]}>} */
const asSent = new WeakMap();
const EMPTY_TAG = /^<(?:(?:br|col|hr|img|input|wbr)\b|!)|\/>$/;

/**
 * Cuts the content into its outermost elements. calcgen closes every tag, and escapes every other < and >.
 * @param {string} html
 */
function piecesOf(html) {
  /** @type {Piece[]} */
  const pieces = [];
  let [piece, depth] = [{ html: "", shape: "", texts: /** @type {string[]} */ ([]) }, 0];
  for (const [, tag = "", text = ""] of html.matchAll(/(<[^>]*>)([^<]*)/g)) {
    depth += tag[1] === "/" ? -1 : Number(!EMPTY_TAG.test(tag));
    piece.html += depth ? tag + text : tag;
    piece.shape += depth && text ? `${tag}#` : tag;
    if (depth && text) piece.texts.push(text);
    if (depth) continue;
    pieces.push(piece);
    piece = { html: "", shape: "", texts: [] };
  }
  return depth ? [{ html, shape: "", texts: [] }] : pieces;
}

/** @param {string} html */
function parsed(html) {
  return make("template", { innerHTML: html }).content;
}

/** @param {string} text */
function unescaped(text) {
  return text.includes("&") ? parsed(text).textContent : text;
}

/** An element is used again only if the browser found the same texts in it. @param {Piece} piece */
function built(piece) {
  const fragment = parsed(piece.html);
  /** @type {Text[]} */
  const nodes = [];
  const walker = document.createTreeWalker(fragment, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) nodes.push(/** @type {Text} */ (walker.currentNode));
  const [first, ...others] = fragment.children;
  const isAsSent = piece.texts.every((text, n) => nodes[n]?.data === unescaped(text));
  if (first && others.length === 0 && isAsSent && nodes.length === piece.texts.length) {
    asSent.set(first, { ...piece, nodes });
  }
  return [...fragment.children];
}

/** Most edits change only numbers, and then no formula need be built again. @param {Element} old @param {Piece} piece */
function updated(old, piece) {
  const { nodes = [], texts = [] } = asSent.get(old) ?? {};
  for (const [n, node] of nodes.entries()) {
    if (piece.texts[n] !== texts[n]) node.data = unescaped(piece.texts[n] ?? "");
  }
  asSent.set(old, { ...piece, nodes });
  return old;
}

// What is at the top of the window, and how to find it again when it has been replaced.
function landmarks() {
  return all("[data-defines], [data-given], [data-step], [id^=section], h2", content)
    .map((element) => ({ element, top: element.getBoundingClientRect().top }))
    .filter(({ top }) => top >= 0 && top < innerHeight)
    .map(({ element, top }) => {
      const [name, value = ""] = Object.entries(element.dataset)[0] ?? [];
      return { top, again: () => (name ? marked(name, value) : document.getElementById(element.id)) };
    });
}

/** @param {string} html */
export function replace(html) {
  const marks = scrollY > 0 ? landmarks() : [];
  const kept = Map.groupBy(all(":scope > :not([data-stays])", content), (child) => asSent.get(child)?.shape);
  const children = piecesOf(html).flatMap((piece) => {
    const old = piece.shape && kept.get(piece.shape)?.shift();
    return old ? updated(old, piece) : built(piece);
  });
  for (const stale of [...kept.values()].flat()) stale.remove();
  let next = content.firstElementChild;
  for (const child of children) {
    while (next?.hasAttribute("data-stays")) next = next.nextElementSibling;
    if (next === child) next = child.nextElementSibling;
    else content.insertBefore(child, next);
  }
  draw(null);
  start();
  for (const { top, again } of marks) {
    const found = again();
    if (found) return scrollBy(0, found.getBoundingClientRect().top - top);
  }
}

/**
 * Until the new figures come, the old ones hold their places, and are greyed.
 * @param {Record<string, string> | null} fresh
 */
export function draw(fresh) {
  figures = fresh ?? figures;
  for (const place of all("[data-figure]", content)) {
    const svg = figures[place.dataset.figure ?? ""] ?? "";
    if (drawn.get(place) !== svg) place.innerHTML = svg;
    drawn.set(place, svg);
    place.classList.toggle("outdated", !fresh);
  }
}
