// Elements are built here, and strings enter them only as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes))
        made.setAttribute(name, value);
    made.append(...children);
    return made;
}

/**
 * @param {string} label
 * @param {() => void} action
 */
export function button(label, action) {
    const made = element("button", {type: "button"}, label);
    made.addEventListener("click", action);
    return made;
}

/**
 * @template {Element} Type
 * @param {string} selector
 * @param {new () => Type} type
 * @param {ParentNode} within
 */
export function findAs(selector, type, within = document) {
    const found = within.querySelector(selector);
    if (!(found instanceof type))
        throw new Error(`the page has no ${selector}`);
    return found;
}

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
export function find(selector, within = document) {
    return findAs(selector, HTMLElement, within);
}

/**
 * Replaces the children. If the keyboard was among them, it goes to the new one with the same id.
 * @param {HTMLElement} parent
 * @param {(Node | string)[]} children
 */
export function refill(parent, children) {
    const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
    parent.replaceChildren(...children);
    if (focused)
        document.getElementById(focused)?.focus();
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
    return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function capitalised(text) {
    return text.charAt(0).toUpperCase() + text.slice(1);
}
