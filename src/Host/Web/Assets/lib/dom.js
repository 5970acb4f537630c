// Builds elements. Strings only ever become text nodes, so a name or a message cannot turn into markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === 'function') {
      element.addEventListener(name, value);
    } else if (value != null && value !== false) {
      element.setAttribute(name, value);
    }
  }
  element.append(...present(children));
  return element;
}

/** Flattens nested lists, and drops what a false condition left behind. */
export const present = children => [children].flat(Infinity).filter(child => child != null && child !== false);

/** An attribute whose value is a function is a listener for the event of that name. */
export const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
