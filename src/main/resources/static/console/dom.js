// Every element is built here, and strings only ever become text nodes, so users' text cannot turn into markup.

export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

export const button = (label, onclick, attributes = {}) => el("button", { type: "button", onclick, ...attributes }, label);

export const card = (title, ...content) => el("section", { class: "card" }, el("h2", {}, title), ...content);

export const muted = (...text) => el("p", { class: "muted" }, ...text);

export const row = (...content) => el("div", { class: "row" }, ...content);

export const tableRow = (cells) => el("tr", {}, cells.map((cell) => el("td", {}, cell)));

export function table(headings, body, extraClass = "") {
  const head = el("thead", {}, el("tr", {}, headings.map((heading) => el("th", { scope: "col" }, heading))));
  return el("div", { class: `scroll ${extraClass}`, tabindex: 0 }, el("table", {}, head, body));
}

/** A place for messages, which screen readers announce. */
export const notes = () => el("div", { class: "notes", role: "alert" });

export const fault = (...text) => el("div", { class: "fault" }, ...text);

export const sentence = (text) => text.replace(/([^.])$/, "$1.");

/** Runs an action, and shows in `place` why it failed. */
export async function reporting(place, action) {
  place.replaceChildren();
  try {
    await action();
  } catch (error) {
    if (error.name === "AbortError") return;
    place.replaceChildren(...(error.faults ?? [{ detail: error.message }]).map(({ detail }) => fault(sentence(detail))));
  }
}
