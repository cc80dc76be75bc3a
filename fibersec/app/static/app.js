// The page: what the user has entered, and what is asked and shown after each edit.

import { Form } from "./form.js";
import { byId, Channel, element, post, shown } from "./parts.js";
import { drawCurve, drawDiagram, drawSection, drawStresses } from "./pictures.js";

const start = await (await post("start", {})).json();
// Edits are kept for this tab, apart for each file that fibersec was started with.
const STORE = `fibersec ${JSON.stringify(start.keys)}`;
const kept = {
  keys: start.keys ?? structuredClone(start.starters.tied),
  axial: 0,
  angle: 0,
  units: "si",
  view: "state",
  settings: {
    height: 3000,
    support: "cantilever",
    drift: 3,
    code: "aci318",
    seismic: "ordinary",
    local_2: "y",
  },
  table: "",
  point: 199,
  before: [], // earlier sections, the last at the end
  ...JSON.parse(sessionStorage.getItem(STORE)),
};
const PICTURES = ["live", "diagram", "stresses", "view"];
const last = {}; // the newest good answers
let notices = [];
let failure; // of the last file that was opened or downloaded
let lastDrawing; // one that was refused, to be read again as its options change

const units = () => start.units[kept.units];
const entered = () => {
  const { keys, axial = 0, angle = 0, units, view, settings, table, point } = kept;
  return { keys, axial, angle, units, view, settings, table, point };
};

function keep() {
  try {
    sessionStorage.setItem(STORE, JSON.stringify(kept));
  } catch {
    notices = ["This section is too large to be kept over a reload. Download it."];
  }
}

const quantity = (kind, description, more) => ({
  type: ["number", "string"],
  "x-kind": kind,
  description,
  ...more,
});
const LOAD = {
  isPartial: true,
  required: ["axial", "angle"],
  properties: {
    axial: quantity("force", "Compression is positive.", {
      "x-label": "axial load",
      range: () =>
        last.diagram && [
          0.9 * Math.min(...last.diagram.axial),
          0.9 * Math.max(...last.diagram.axial),
        ],
    }),
    angle: quantity(
      "angle",
      "Of the bending: 0 compresses +y, which is up, and 90 compresses +x.",
      { range: () => [0, 360] },
    ),
  },
};
const SWAYING = {
  height: quantity("length", "The column's clear height."),
  support: {
    enum: ["cantilever", "fixed"],
    default: "cantilever",
    description: "Or fixed at both ends.",
  },
};
const SETTINGS = {
  earthquake: SWAYING,
  loops: {
    ...SWAYING,
    drift: {
      type: "number",
      "x-label": "drift, %",
      description: "The largest. Each quarter of it is cycled twice.",
    },
  },
  check: {
    code: { enum: ["aci318", "ec2"], default: "aci318" },
    length: quantity("length", "The clear height; by default that of the table's stations."),
    seismic: { enum: ["ordinary", "special", "dcm", "dch"], default: "ordinary" },
    local_2: {
      enum: ["x", "y"],
      default: "y",
      description: "The section's axis along ETABS's local 2.",
    },
    column: { type: "string", description: "Only this one's rows; by default all." },
    storey: { type: "string", description: "Only this one's rows; by default all." },
    more: {
      type: "object",
      description:
        'The column is braced unless this says otherwise. Any argument or option, like {"aggregate_size": 20} or {"mapping": {"N": "FX"}}.',
    },
  },
};

const page = {
  units,
  allUnits: Object.values(start.units),
  numbers: () => last.main?.numbers,
  changed,
};
const sectionForm = new Form(byId("form"), start.schema, () => kept.keys, page);
const loadForm = new Form(byId("load"), LOAD, () => kept, page);
const settingsForm = new Form(byId("settings"), {}, () => kept.settings, {
  ...page,
  numbers: () => ({}),
  changed: () => (keep(), askFurther()),
});

function showFigures() {
  const { main, diagram } = last;
  const own = { peak: main.curve.peak, ductility: main.curve.ductility, steel: diagram?.steel };
  const old = kept.pinned && { ...kept.pinned.curve, steel: kept.pinned.diagram.steel };
  const { axial, angle } = kept.pinned?.numbers ?? main.numbers;
  const isSameLoad = axial === main.numbers.axial && angle === main.numbers.angle;
  const under = isSameLoad ? "" : `, which had ${shown(axial, "force", units())} at ${angle}°`;
  for (const [name, kind] of Object.entries({
    peak: "moment",
    ductility: "",
    steel: "mass per length",
  })) {
    byId(name).textContent = shown(own[name], kind, units());
    const change = (100 * (own[name] / old?.[name] - 1)).toFixed(1);
    byId(`${name}-change`).textContent =
      old?.[name] && own[name]
        ? `${change > 0 ? "+" : ""}${change}% on the pinned${name === "steel" ? "" : under}`
        : "";
  }
  byId("ended").textContent = main.curve.ended_by;
  byId("unpin").hidden = !kept.pinned;
}

function showNotes() {
  const notes = [
    ...(failure ? [failure] : []),
    ...notices,
    ...(last.main?.warnings ?? []).map((text) => `Warning: ${text}.`),
  ];
  byId("notes").replaceChildren(...notes.map((text) => element("li", {}, text)));
}

const showCurve = () => drawCurve(last.main.curve, kept.pinned?.curve, kept.point, units());

function showMain() {
  drawSection(last.main.drawing, kept.pinned?.drawing);
  showCurve();
  showFigures();
  showNotes();
}

function showDiagram() {
  drawDiagram(
    last.diagram,
    kept.pinned?.diagram,
    last.main.numbers.axial,
    last.main.curve.peak,
    units(),
  );
  showFigures();
  loadForm.moveSliders();
}

function markProblems(refusal) {
  const problems = refusal?.problems ?? [];
  const isOfTheLoad = ([where, what]) => (where || what.split(":")[0]) in LOAD.properties;
  loadForm.mark(problems.filter(isOfTheLoad));
  sectionForm.mark(problems.filter((problem) => !isOfTheLoad(problem)));
  byId("status").textContent = refusal
    ? `${refusal.message}${last.main ? "\nThe grey pictures are of the last sound entry." : ""}`
    : "";
  for (const id of ["live", "stresses", "view"])
    byId(id).classList.toggle("stale", Boolean(refusal));
  for (const id of refusal ? PICTURES : ["live"]) byId(id).classList.remove("waiting");
}

const main = new Channel(
  "curve",
  entered,
  (answer, _, isLatest) => {
    const isFirst = !last.main;
    last.main = answer;
    byId("steel").parentElement.classList.add("behind"); // it comes with the diagram
    markProblems();
    showMain();
    if (isFirst) byId("curve").on("plotly_hover", ({ points }) => movePoint(points[0].pointNumber));
    document.dispatchEvent(new Event("redrawn"));
    // The rest waits for the frame that shows the section and its curve.
    requestAnimationFrame(() =>
      setTimeout(() => {
        diagram.ask();
        if (!isLatest) return;
        sectionForm.moveSliders();
        askFurther();
      }),
    );
  },
  (refusal) => {
    for (const channel of [diagram, stresses, further]) channel.cancel();
    markProblems(refusal);
  },
);
const diagram = new Channel(
  "diagram",
  entered,
  (answer) => {
    last.diagram = answer;
    byId("steel").parentElement.classList.remove("behind");
    byId("diagram").classList.remove("stale", "waiting");
    showDiagram();
  },
  (refusal) => {
    byId("diagram").classList.replace("waiting", "stale");
    if (!main.request) byId("status").textContent ||= `The N-M diagram: ${refusal.message}`;
  },
);
const stresses = new Channel(
  "state",
  entered,
  (answer) => {
    byId("stresses").classList.remove("waiting");
    drawStresses(answer, last.main.drawing);
  },
  () => {},
);
const further = new Channel(
  "view",
  entered,
  ({ html, images, verdict, passed }) => {
    settingsForm.mark([]);
    byId("view-status").textContent = "";
    byId("verdict").textContent = verdict ? `The column ${verdict}` : "";
    byId("verdict").className = passed ? "" : "fails";
    byId("view").className = "";
    byId("view").innerHTML = html; // from the library's template, which escapes all text
    byId("view").prepend(
      ...images.map((src) => element("img", { src, alt: "The picture of this view" })),
    );
  },
  (refusal) => {
    settingsForm.mark(refusal.problems);
    byId("view-status").textContent = refusal.message;
    byId("verdict").textContent = "";
    byId("view").className = "stale";
  },
  400,
);

function askFurther() {
  if (!last.main || byId("live").classList.contains("stale")) return;
  if (kept.view === "state") return stresses.ask();
  byId("view").classList.add("waiting");
  byId("verdict").textContent = "";
  further.send();
}

function changed() {
  keep();
  further.cancel();
  byId("verdict").textContent = "";
  for (const id of PICTURES) byId(id).classList.add("waiting");
  main.ask();
}

function movePoint(point) {
  if (point === kept.point || !last.main) return;
  kept.point = byId("point").value = point;
  keep();
  showCurve();
  if (kept.view === "state") stresses.ask();
}

function showView() {
  for (const tab of byId("tabs").children)
    tab.setAttribute("aria-pressed", tab.dataset.view === kept.view);
  byId("state").hidden = kept.view !== "state";
  byId("further").hidden = kept.view === "state";
  byId("table-row").hidden = kept.view !== "check";
  byId("table-name").textContent = kept.tableName ?? "or drop one on the page";
  for (const id of ["view", "view-status", "verdict"]) byId(id).replaceChildren();
  const properties = SETTINGS[kept.view] ?? {};
  settingsForm.schema = { properties, required: Object.keys(properties), isPartial: true };
  settingsForm.draw();
  further.cancel();
  askFurther();
}

function drawForms() {
  byId("units").value = kept.units;
  byId("undo").hidden = !kept.before.length;
  for (const form of [loadForm, sectionForm, settingsForm]) if (form.schema.properties) form.draw();
}

function replaceSection(keys, notes = [], before = [...kept.before.slice(-9), kept.keys]) {
  [kept.before, kept.keys, notices] = [before, keys, notes];
  sectionForm.lastEdited = undefined;
  sectionForm.shelved.clear();
  drawForms();
  showNotes();
  changed();
}

async function tell(work, about = "") {
  failure = undefined;
  try {
    await work();
  } catch (error) {
    failure = `${about}${error.message}`;
  }
  showNotes();
  if (failure) byId("notes").scrollIntoView({ block: "nearest" });
}

const isSection = (file) => /\.(toml|json|dxf)$/i.test(file.name);

async function openFile(file) {
  const query = new URLSearchParams([
    ["name", file.name],
    ...new FormData(byId("drawing-options")),
  ]);
  if (isSection(file)) {
    lastDrawing = /\.dxf$/i.test(file.name) ? file : undefined;
    if (lastDrawing) byId("drawing-fold").open = true;
    const { keys, drawn, notes } = await (await post(`open?${query}`, file)).json();
    const { concrete, steel } = { ...start.starters.tied, ...kept.keys };
    [lastDrawing, byId("drawing-fold").open] = [undefined, false];
    return replaceSection(keys ?? structuredClone({ ...drawn, concrete, steel }), notes);
  }
  const { ticket } = await (await post(`table?${query}`, file)).json();
  Object.assign(kept, { table: ticket, tableName: file.name, view: "check" });
  keep();
  showView();
}

function openFiles(files) {
  const about = files.some((file) => /\.dxf$/i.test(file.name))
    ? "The flags that this names are under DXF options. "
    : "";
  return tell(
    async () => {
      const sections = files.filter(isSection).length;
      if (sections > 1 || files.length - sections > 1)
        throw new Error("Drop one section and one table at most; none of these was read.");
      for (const file of files) await openFile(file);
    },
    `${files.map((file) => file.name).join(", ")}: ${about}`,
  );
}

async function download() {
  const name = byId("what").value;
  const content = await (await post(`download?name=${name}`, entered())).blob();
  const link = element("a", { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function pin(pinned) {
  kept.pinned = pinned;
  keep();
  showMain();
  showDiagram();
}

const help = byId("entry").appendChild(
  element("p", { id: "help", class: "help", "aria-hidden": "true" }),
);
const on = (id, event, act) => byId(id).addEventListener(event, act);
byId("kind").append(...Object.keys(start.starters).map((kind) => element("option", {}, kind)));
byId("point").value = kept.point;
on("entry", "submit", (event) => event.preventDefault());
on(
  "entry",
  "focusin",
  ({ target }) => (help.textContent = byId(`help-${target.id}`)?.textContent ?? ""),
);
on("new", "click", () => replaceSection(structuredClone(start.starters[byId("kind").value])));
on("undo", "click", () => replaceSection(kept.before.at(-1), [], kept.before.slice(0, -1)));
on("units", "change", () => ((kept.units = byId("units").value), drawForms(), changed()));
on("open", "click", () => byId("file").click());
on("choose-table", "click", () => byId("table").click());
for (const id of ["file", "table"]) {
  on(id, "change", ({ target }) => openFiles([...target.files]).then(() => (target.value = "")));
}
on("drawing-options", "change", () => lastDrawing && openFiles([lastDrawing]));
on("drawing-options", "submit", (event) => event.preventDefault());
on("download", "click", () => tell(download));
on(
  "pin",
  "click",
  () =>
    last.diagram &&
    !byId("results").querySelector("#live.stale, #diagram.waiting") &&
    pin({ ...last.main, diagram: last.diagram }),
);
on("unpin", "click", () => (pin(undefined), byId("pin").focus()));
on("point", "input", ({ target }) => movePoint(Number(target.value)));
on(
  "tabs",
  "click",
  ({ target }) => target.dataset.view && ((kept.view = target.dataset.view), keep(), showView()),
);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  openFiles([...event.dataTransfer.files]);
});

drawForms();
showView();
main.ask();
