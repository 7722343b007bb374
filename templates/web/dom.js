// Makes and finds elements. Text goes in as text.

/** @typedef {Node | string | number | false | null | undefined | Child[]} Child */

/** @param {Child} child @returns {(Node | string)[]} */
function nodesOf(child) {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  return child ? [typeof child === "number" ? String(child) : child] : [];
}

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...nodesOf(children));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {Child[]} children
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...nodesOf(children));
  return element;
}

/** @param {string} selector @param {ParentNode} root */
export function all(selector, root = document) {
  return /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);
}

/** An element that the page must have. @param {string} selector @param {ParentNode} root */
export function one(selector, root = document) {
  const element = root.querySelector(selector);
  if (!element) throw new Error(`the page has no ${selector}`);
  return /** @type {HTMLElement} */ (element);
}

/** @param {EventTarget | null} target @param {string} selector */
export function within(target, selector) {
  return target instanceof Element ? /** @type {HTMLElement | null} */ (target.closest(selector)) : null;
}

/** @param {string} attribute @param {string} value @returns {HTMLElement | null} */
export function marked(attribute, value) {
  return document.querySelector(`#content [data-${attribute}="${CSS.escape(value)}"]`);
}
