// Elements are built from nodes and never from markup, so a user's text stays text.

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Record<string, unknown>} properties
 * @param {...(Node | string | null | false)} children
 * @returns {HTMLElementTagNameMap[Name]}
 */
export function make(name, properties = {}, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children.filter((child) => child !== null && child !== false));
  return element;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page lacks #${id}`);
  return element;
}

/**
 * @param {Command} command
 * @param {boolean} enabled
 * @returns {HTMLButtonElement}
 */
export function button(command, enabled = true) {
  const key = command.keys.length > 0 && make("kbd", {}, command.keys[0]);
  return make("button", { type: "button", disabled: !enabled, onclick: () => command.run() }, command.label, key);
}

/**
 * @param {number} probability
 * @returns {string}
 */
export function percent(probability) {
  if (probability < 0.005) return "< 1 %";
  return probability >= 0.995 && probability < 1 ? "> 99 %" : `${Math.round(probability * 100)} %`;
}
