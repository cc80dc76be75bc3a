// What the page's modules share: elements, numbers in the user's units, and requests.

export const byId = (id) => document.getElementById(id);

const SVG = new Set(["path", "circle"]);

/** Children that are text stay text. */
export function element(tag, attributes = {}, ...children) {
  const made = SVG.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== undefined && value !== false) made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

export const rounded = (number, digits = 4) => Number(number.toPrecision(digits));

/** `units` gives each kind of quantity its label and its size in N and mm. */
export function shown(value, kind, units) {
  if (value === null || value === undefined) return "-";
  const [label, size] = units[kind] ?? ["", 1];
  return `${rounded(value / size).toLocaleString("en-US", { maximumFractionDigits: 6 })} ${label}`.trim();
}

export class Refusal extends Error {
  constructor(problems) {
    super(problems.map((parts) => parts.filter(Boolean).join(": ")).join("\n"));
    this.problems = problems;
  }
}

export async function post(path, body, signal) {
  const content = body instanceof Blob ? body : JSON.stringify(body);
  let response;
  try {
    response = await fetch(`api/${path}`, { method: "POST", body: content, signal });
  } catch {
    throw new Refusal([
      ["", "fibersec does not answer. Start it again; your edits are kept here."],
    ]);
  }
  if (response.status === 422) throw new Refusal((await response.json()).problems);
  if (!response.ok) throw new Refusal([["", "fibersec met a fault of its own; see its terminal."]]);
  return response;
}

/**
 * Asks again after each edit. Quick edits wait for the answer under way and then go as one, but
 * never wait longer than `patience`. An answer is shown only if no newer request has been sent.
 */
export class Channel {
  constructor(path, entered, answered, refused, patience = 150) {
    Object.assign(this, { path, entered, answered, refused, patience });
  }

  ask() {
    if (this.request) this.timer ??= setTimeout(() => this.send(), this.patience);
    else this.send();
  }

  cancel() {
    clearTimeout(this.timer);
    this.request?.abort();
    this.request = this.timer = undefined;
  }

  async send() {
    this.cancel();
    const request = (this.request = new AbortController());
    const entered = structuredClone(this.entered());
    let show;
    try {
      const answer = await (await post(this.path, entered, request.signal)).json();
      show = (isLatest) => this.answered(answer, entered, isLatest);
    } catch (error) {
      show = () => this.refused(error instanceof Refusal ? error : new Refusal([["", `${error}`]]));
    }
    if (request !== this.request) return;
    const isLatest = this.timer === undefined;
    this.request = undefined;
    if (!isLatest) this.send();
    show(isLatest);
  }
}
