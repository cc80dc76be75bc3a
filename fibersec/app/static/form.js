// A form that is built from a JSON Schema. It changes only the keys that the user edits.

import { element, rounded } from "./parts.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const BASE_UNITS = ["mm", "mm²", "MPa", "deg"];

const isTable = (value) => value?.constructor === Object;
const words = (key) => `${key}`.replaceAll("_", " ");
const nameOf = (path) =>
  path
    .map((key) => (Number.isInteger(key) ? `[${key}]` : `.${key}`))
    .join("")
    .slice(1);
const lookUp = (data, path) => path.reduce((inner, key) => inner?.[key], data);
// What is changed the most comes first.
const FIRST = ["name", "shape", "cover", "confinement", "bars"];
const placeOf = ([key]) => (FIRST.includes(key) ? FIRST.indexOf(key) : FIRST.length);
const byPlace = (one, other) => placeOf(one) - placeOf(other);

export class Form {
  /** `page` gives the `units`, the library's own reading of the values in `numbers`, and `changed`. */
  constructor(holder, schema, data, page) {
    Object.assign(this, { holder, schema, data, page, opened: new Set(), shelved: new Map() });
  }

  draw(focus) {
    this.sliders = [];
    this.holder.replaceChildren(...this.members(this.schema, this.data(), []));
    const within = focus ? `[data-path="${focus}"] ` : "";
    if (focus !== undefined)
      this.holder.querySelector(`${within}:is(input, select, textarea, button)`)?.focus();
    this.moveSliders();
  }

  /** What a schema allows, with its references followed and its unions spread out. */
  variants(schema) {
    if (schema.$ref) return this.variants(this.schema.$defs[schema.$ref.split("/").pop()]);
    const union = schema.type ? undefined : (schema.oneOf ?? schema.anyOf);
    return union?.flatMap((one) => this.variants(one)) ?? (schema.type === "null" ? [] : [schema]);
  }

  set(path, value) {
    const [holder, key] = [lookUp(this.data(), path.slice(0, -1)), path.at(-1)];
    if (value !== undefined) holder[key] = value;
    else if (Array.isArray(holder)) holder.splice(key, 1);
    else delete holder[key];
    this.lastEdited = nameOf(path);
    this.page.changed();
  }

  /** After a part is added or removed, which moves the others. */
  rebuild(path, value, focus = path) {
    this.shelved.clear();
    this.set(path, value);
    this.draw(nameOf(value === undefined ? path.slice(0, -1) : focus));
  }

  /** The keys that are given or needed; and the rest, folded away. */
  members(schema, table, path) {
    const needed = [
      ...(schema.required ?? []),
      ...(schema.anyOf?.[0].required ?? []).filter(() => !table.grade),
    ];
    const [first, rest, name] = [[], [], nameOf(path)];
    for (const [key, own] of Object.entries(schema.properties).sort(byPlace)) {
      if ("const" in own || key.startsWith("$")) continue;
      const isUsual =
        table[key] !== undefined && JSON.stringify(table[key]) !== JSON.stringify(own.default);
      (isUsual || needed.includes(key) || (!name && FIRST.includes(key)) ? first : rest).push(
        this.part(own, table[key], [...path, key]),
      );
    }
    for (const key of Object.keys(schema.isPartial ? {} : table).filter(
      (key) => !Object.hasOwn(schema.properties, key),
    )) {
      first.push(
        this.part({ description: "Not a key here. Empty it to remove it." }, table[key], [
          ...path,
          key,
        ]),
      );
    }
    const toggle = ({ target }) => this.opened[target.open ? "add" : "delete"](name);
    const more = element(
      "details",
      { open: this.opened.has(name), toggle },
      element("summary", {}, "More"),
      ...rest,
    );
    return rest.length ? [...first, more] : first;
  }

  part(schema, value, path) {
    const variants = this.variants(schema);
    const tables = variants.filter((one) => one.properties);
    const items =
      variants[0]?.items && this.variants(variants[0].items).filter((one) => one.properties);
    if (items?.length && (value === undefined || (Array.isArray(value) && value.every(isTable)))) {
      const parts = (value ?? []).map((item, index) => this.group(items, item, [...path, index]));
      const add = () =>
        this.rebuild(path, [...(value ?? []), this.fresh(items[0])], [...path, parts.length]);
      return this.box("div", path, ...parts, this.button(`Add ${words(path.at(-1))}`, add));
    }
    if (tables.length && isTable(value)) return this.group(tables, value, path);
    if (tables.length && (value === undefined || value === null)) {
      const add = () => this.rebuild(path, this.fresh(tables[0]));
      return this.box("div", path, this.button(`Add ${words(path.at(-1))}`, add));
    }
    return this.field(
      { ...(variants.find((one) => !one.properties) ?? {}), ...schema },
      value,
      path,
    );
  }

  box(tag, path, ...children) {
    const problem = element("p", {
      class: "problem",
      id: `problem-${this.holder.id}-${nameOf(path)}`,
    });
    return element(tag, { "data-path": nameOf(path) }, ...children, problem);
  }

  button(text, click) {
    return element("button", { type: "button", click }, text);
  }

  tagOf(schema) {
    const [key, own] = Object.entries(schema.properties).find(([, one]) => "const" in one) ?? [];
    return [key, own?.const];
  }

  /** Of another kind, with those of the old values that it has keys for. */
  fresh(schema, old = {}) {
    const [key, tag] = this.tagOf(schema);
    const kept = Object.entries(old).filter(([name]) => name in schema.properties);
    return { ...Object.fromEntries(kept), ...(key && { [key]: tag }) };
  }

  group(kinds, table, path) {
    const [key] = this.tagOf(kinds[0]);
    const schema = kinds.find((one) => this.tagOf(one)[1] === table[key]) ?? kinds[0];
    const title = Number.isInteger(path.at(-1))
      ? `${words(path.at(-2))} ${path.at(-1) + 1}`
      : words(path.at(-1));
    const parts = [element("legend", {}, title)];
    if (kinds.length > 1) {
      const tags = kinds.map((one) => this.tagOf(one)[1]);
      const choose = (tag) => {
        // A kind that is left keeps its values, for when the user comes back to it.
        this.shelved.set(`${nameOf(path)} ${this.tagOf(schema)[1]}`, table);
        const before = this.shelved.get(`${nameOf(path)} ${tag}`);
        this.set(path, this.fresh(kinds[tags.indexOf(tag)] ?? schema, { ...before, ...table }));
        this.draw(nameOf([...path, key]));
      };
      const own = { enum: tags, default: tags[0], description: schema.description };
      parts.push(this.field(own, table[key], [...path, key], choose));
    }
    const members = this.members(schema, table, path);
    const remove = this.button(`Remove ${title}`, () => this.rebuild(path, undefined));
    if (members.at(-1)?.tagName === "DETAILS") members.at(-1).append(remove);
    else members.push(remove);
    return this.box("fieldset", path, ...parts, ...members);
  }

  field(schema, value, path, commit = (entered) => this.set(path, entered)) {
    const id = `${this.holder.id}-${nameOf(path)}`;
    const choices = schema.enum ?? (schema.type === "boolean" ? [true, false] : undefined);
    const isData =
      ["array", "object"].includes(schema.type) || (value !== null && typeof value === "object");
    const parts = choices
      ? this.choice(choices, schema, value, commit)
      : isData
        ? this.json(value, commit)
        : this.text(schema, value, path, commit);
    parts[0].id = id;
    parts[0].setAttribute("aria-describedby", `help-${id} problem-${id}`);
    const label = element("label", { for: id }, schema["x-label"] ?? words(path.at(-1)));
    const help = element("span", { class: "help", id: `help-${id}` }, this.help(schema));
    const made = this.box("div", path, label, ...parts, help);
    made.className = "field";
    return made;
  }

  help(schema) {
    const [unit, size] = this.page.units()[schema["x-kind"]] ?? ["", 1];
    let text = (schema.description ?? "").replaceAll("`", "").replaceAll("\n", " ");
    if (unit)
      text = text.replace(
        /\b([Ii]n) (mm²|mm|MPa|N)(?![\w²])/,
        `$1 ${unit === "in" ? "inches" : unit}`,
      );
    const [low, high] = [schema.minimum, schema.maximum].map((end) =>
      rounded(end / size, 3).toLocaleString("en-US", { maximumFractionDigits: 6 }),
    );
    return "minimum" in schema && "maximum" in schema
      ? `${text} From ${low} to ${high} ${unit}`.trim() + "."
      : text;
  }

  choice(choices, schema, value, commit) {
    const all = [
      ...new Set([
        ...(schema.default === null || !("default" in schema) ? [undefined] : []),
        ...choices,
        value ?? schema.default ?? undefined,
      ]),
    ];
    const text = (one) => ({ true: "yes", false: "no", undefined: "" })[one] ?? `${one}`;
    const select = element(
      "select",
      { class: "wide", change: () => commit(all[select.selectedIndex]) },
      ...all.map((one) => element("option", {}, text(one))),
    );
    select.selectedIndex = all.indexOf(value ?? schema.default ?? undefined);
    return [select];
  }

  /** Points and the like, as JSON. Text that is no JSON yet goes on as it is, to be refused. */
  json(value, commit) {
    const input = () => {
      try {
        commit(JSON.parse(area.value));
      } catch {
        commit(area.value.trim() || undefined);
      }
    };
    const text = typeof value === "string" ? value : (JSON.stringify(value ?? undefined) ?? "");
    const area = element(
      "textarea",
      { class: "wide", rows: text.length > 40 ? 3 : 1, spellcheck: "false", input },
      text.replaceAll(",", ", "),
    );
    if (typeof value === "string") area.value = value;
    return [area];
  }

  text(schema, value, path, commit) {
    const isNumber = [schema.type].flat().some((type) => type === "number" || type === "integer");
    const [unit, size] = this.page.units()[schema["x-kind"]] ?? ["", 1];
    const written = (one) => {
      if (typeof one === "number") return `${rounded(one / size, size === 1 ? 12 : 5)}`;
      const [bare, own, ...rest] = `${one ?? ""}`.split(" ");
      const known = this.page.allUnits
        .map((units) => units[schema["x-kind"]])
        .find((pair) => pair && pair[0] === own);
      if (!known || rest.length || !NUMBER.test(bare)) return `${one ?? ""}`;
      return own === unit ? bare : `${rounded((bare * known[1]) / size, 5)}`;
    };
    // A bare number is in the unit that is shown beside it.
    const read = (text) => {
      if (!isNumber || !/^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(text)) return text || undefined;
      if (unit && !BASE_UNITS.includes(unit)) return `${text} ${unit}`;
      return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
    };
    const input = element("input", {
      type: "text",
      placeholder: written(schema.default),
      spellcheck: "false",
      autocomplete: "off",
    });
    const label = element("span", { class: "unit" });
    const typed = () => (label.textContent = /[a-df-z#"']/i.test(input.value) ? "" : unit);
    input.value = written(value);
    input.oninput = () => (typed(), commit(read(isNumber ? input.value.trim() : input.value)));
    typed();
    if (!isNumber) {
      input.className = "wide";
      const list = element(
        "datalist",
        { id: `list-${nameOf(path)}` },
        ...(schema.examples ?? []).map((one) => element("option", { value: one })),
      );
      input.setAttribute("list", list.id);
      return [input, list];
    }
    // The keyboard has the arrow keys in the text, so the slider is no second stop for it.
    const slider = element("input", {
      type: "range",
      tabindex: -1,
      hidden: true,
      "aria-label": `${words(path.at(-1))}, by dragging`,
    });
    slider.oninput = () => ((input.value = slider.value), input.oninput());
    input.onkeydown = (event) => {
      const way = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!way || slider.hidden) return;
      event.preventDefault();
      input.value = rounded(
        Number(NUMBER.test(input.value) ? input.value : slider.value) + way * slider.step,
        9,
      );
      input.oninput();
    };
    this.sliders.push({ slider, schema, path, size });
    return [input, label, slider];
  }

  /** To the values as the library read them, each within a range round its own. */
  moveSliders() {
    for (const { slider, schema, path, size } of this.sliders) {
      const number = lookUp(this.page.numbers(), path);
      const range = schema.range?.() ?? (number > 0 ? [number / 4, 2.5 * number] : undefined);
      slider.hidden = typeof number !== "number" || !range;
      if (slider.hidden || slider.matches(":active")) continue;
      const isCount =
        schema.type === "integer" || (!schema["x-kind"] && Number.isInteger(number) && number > 1);
      const [low, high] = [
        Math.max(range[0], schema.minimum ?? -Infinity),
        Math.min(Math.max(range[1], isCount ? 8 : 0), schema.maximum ?? Infinity),
      ].map((end) => end / size);
      const rough = (high - low) / 60;
      const power = 10 ** Math.floor(Math.log10(rough));
      const step = isCount ? 1 : rounded(power * (rough < 2.5 * power ? 1 : 5));
      Object.assign(slider, { step, min: rounded(Math.ceil(low / step) * step, 9), max: high });
      slider.value = number / size;
    }
  }

  /**
   * Marks each problem at its field, or as near as the form has one. An edit may spoil another
   * part, as a wider cover does the bars, so the one that began the trouble is marked too.
   */
  mark(problems) {
    for (const old of this.holder.querySelectorAll(".problem")) old.textContent = "";
    for (const old of this.holder.querySelectorAll("[aria-invalid]"))
      old.removeAttribute("aria-invalid");
    const boxes = [...this.holder.querySelectorAll("[data-path]")];
    const within = (name, path) =>
      name === path || name.startsWith(`${path}.`) || name.startsWith(`${path}[`);
    const placed = problems.map(([where, what]) => [
      boxes.findLast((one) => within(where || what.split(":")[0], one.dataset.path)),
      what,
    ]);
    if (!this.wasWrong) this.culprit = this.lastEdited;
    this.wasWrong = problems.length > 0;
    const edited =
      this.culprit === this.lastEdited &&
      boxes.find((one) => one.dataset.path === this.culprit && one.className === "field");
    if (edited && this.wasWrong && !placed.some(([box]) => box?.className === "field")) {
      if (placed[0][0]?.contains(edited)) placed[0][0] = edited;
      else placed.push([edited, problems[0].filter(Boolean).join(": ")]);
    }
    for (const [box, text] of placed.filter(([one]) => one)) {
      box.lastChild.textContent = `${box.lastChild.textContent}\n${text}`.trim();
      if (box.className === "field") box.children[1].setAttribute("aria-invalid", "true");
      for (let fold = box; (fold = fold.parentElement.closest("details"));) fold.open = true;
    }
  }
}
