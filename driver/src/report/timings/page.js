// Draws timings.html from its data. Names reach the page only as text, never as markup.
"use strict";

/**
 * Times are in microseconds, except the three totals.
 * @typedef {[worker: number, began: number, ended: number, kind: number, module: ?number, declaration: ?number, critical: number]} Slice
 * @typedef {{name: string, place: string, searched: string, phases: number[], time: number, steps: number, counters: number[]}} Declaration
 * @typedef {{phases: number[], children: Map<string, Folder>}} Folder
 * @typedef {{title: string, value: (row: Declaration) => string | number, show: (value: any) => string}} Column
 */

/** @type {(id: string) => any} */
const byId = (id) => document.getElementById(id);
/**
 * @type {{wall: number, work: number, span: number, phases: string[], counters: string[], slices: Slice[],
 *   modules: [file: string, phases: number[]][],
 *   declarations: [name: string, module: number, line: number, phases: number[], steps: number, counters: number[]][]}}
 */
const data = JSON.parse(byId("data").textContent);
const COLOURS = ["#e69f00", "#56b4e9", "#0072b2", "#cc79a7", "#009e73", "#7b61c4", "#f0e442", "#d55e00", "#8c6d31", "#76b7b2", "#9aa0a6"];
const [MODULE, DECLARATION, STORING] = [0, 1, 2];
const ROWS_AT_ONCE = 200;

/** @type {(values: number[]) => number} */
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** @type {(time: number) => string} */
const duration = (time) => (time >= 1e6 ? `${(time / 1e6).toFixed(2)} s` : `${(time / 1e3).toFixed(1)} ms`);

/** @type {(tag: string, properties: object, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @type {Declaration[][]} */
const byModule = data.modules.map(() => []);
for (const [name, module, line, phases, steps, counters] of data.declarations) {
  const place = `${data.modules[module][0]}:${line}`;
  const searched = `${name} ${place}`.toLowerCase();
  byModule[module].push({ name, place, searched, phases, time: sum(phases), steps, counters });
}

/** @returns {Folder} */
function gatherFolders() {
  /** @type {() => Folder} */
  const empty = () => ({ phases: data.phases.map(() => 0), children: new Map() });
  const root = empty();
  for (const [file, phases] of data.modules) {
    const path = [root];
    for (const part of file.split("/").filter(Boolean)) {
      const { children } = path[path.length - 1];
      if (!children.has(part)) children.set(part, empty());
      path.push(children.get(part));
    }
    for (const folder of path) phases.forEach((time, phase) => (folder.phases[phase] += time));
  }
  return root;
}

/** @param {Folder} root */
function showTotals(root) {
  const parallelism = data.span > 0 ? (data.work / data.span).toFixed(1) : "1";
  byId("totals").textContent =
    `${data.modules.length} modules, ${data.declarations.length} declarations. Wall ${duration(data.wall * 1e6)}, ` +
    `work ${duration(data.work * 1e6)}, critical path ${duration(data.span * 1e6)}, work ÷ path ${parallelism}.`;
  data.phases.forEach((name, phase) => {
    const key = element("span", { className: "key", style: `background: ${COLOURS[phase]}` });
    byId("legend").append(element("span", {}, key, `${name} ${duration(root.phases[phase])}`), " ");
  });
}

/** @type {(folder: Folder, depth: number, longest?: number) => HTMLElement[]} */
function folderRows(folder, depth, longest) {
  const children = [...folder.children].sort(([, a], [, b]) => sum(b.phases) - sum(a.phases));
  const scale = longest ?? Math.max(1, ...children.map(([, child]) => sum(child.phases)));
  return children.map(([name, child]) => {
    const parts = child.phases.map((time, phase) => {
      const style = `width: ${(100 * time) / scale}%; background: ${COLOURS[phase]}`;
      return element("span", { style, title: `${data.phases[phase]} ${duration(time)}` });
    });
    const row = element(
      child.children.size ? "summary" : "div",
      { className: "row" },
      element("span", { style: `padding-left: ${16 * depth}px` }, name),
      element("span", {}, duration(sum(child.phases))),
      element("span", { className: "bar" }, ...parts),
    );
    return child.children.size ? element("details", {}, row, ...folderRows(child, depth + 1, scale)) : row;
  });
}

/** @returns {void} */
function showTimeline() {
  const [LANE, AXIS, MARK] = [22, 18, 4];
  const canvas = byId("timeline");
  const workers = [...new Set(data.slices.map(([worker]) => worker))].sort((a, b) => a - b);
  const lanes = new Map(workers.map((worker, lane) => [worker, lane]));
  const whole = [data.slices[0]?.[1] ?? 0, data.slices.reduce((end, slice) => Math.max(end, slice[2]), 1)];
  let [from, to] = whole;
  let dragStart = 0;
  /** @type {(event: MouseEvent) => number} */
  const timeAt = (event) => from + ((to - from) * event.offsetX) / canvas.clientWidth;
  const colours = data.slices.map(([, , , kind, module, index]) => {
    const phases = kind === DECLARATION ? byModule[module][index].phases : [];
    return COLOURS[kind === MODULE ? 0 : phases.indexOf(Math.max(...phases))] ?? COLOURS[COLOURS.length - 1];
  });
  const draw = () => {
    const [width, height] = [canvas.clientWidth, AXIS + LANE * workers.length];
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    canvas.style.height = `${height}px`;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    const scale = width / (to - from);
    pen.fillStyle = "#7a7f87";
    for (let tick = 0; tick < 8; tick++) {
      pen.fillRect((tick * width) / 8, 2, 1, AXIS - 4);
      pen.fillText(duration(from + (tick * (to - from)) / 8), (tick * width) / 8 + 4, 12);
    }
    data.slices.forEach(([worker, began, ended, , , , critical], index) => {
      if (ended < from || began > to) return;
      const [x, y, length] = [(began - from) * scale, AXIS + LANE * lanes.get(worker), (ended - began) * scale];
      pen.fillStyle = colours[index];
      pen.fillRect(x, y, Math.max(length > 4 ? length - 1 : length, 0.3), LANE - MARK - 3);
      pen.fillStyle = "#e0182d";
      if (critical) pen.fillRect(x, y + LANE - MARK - 2, Math.max(length, 1), MARK);
      else if (length > 1) pen.clearRect(x, y + LANE - MARK - 2, length, MARK);
    });
  };
  canvas.onmousemove = (/** @type {MouseEvent} */ event) => {
    const [time, worker] = [timeAt(event), workers[Math.floor((event.offsetY - AXIS) / LANE)]];
    const slice = data.slices.findLast(([own, began, ended]) => own === worker && began <= time && time <= ended);
    if (!slice) return;
    const [, began, ended, kind, module, index, critical] = slice;
    const [file, declared] = [data.modules[module]?.[0], byModule[module]?.[index]];
    const others = { [MODULE]: `parsing ${file}`, [STORING]: `storing ${file}` };
    const what = declared ? `${declared.name} (${declared.place})` : others[kind];
    const remark = critical ? ", on the critical path" : "";
    byId("pointed").textContent = `Worker ${worker + 1}: ${what}, ${duration(ended - began)}${remark}`;
  };
  canvas.onmousedown = (/** @type {MouseEvent} */ event) => (dragStart = timeAt(event));
  canvas.onmouseup = (/** @type {MouseEvent} */ event) => {
    const ends = [dragStart, timeAt(event)].sort((a, b) => a - b);
    if (ends[1] - ends[0] > (to - from) / 200) [from, to] = ends;
    draw();
  };
  canvas.ondblclick = () => {
    [from, to] = whole;
    draw();
  };
  new ResizeObserver(draw).observe(document.body);
  draw();
}

/** @type {(view: string) => Column[]} */
function columnsOf(view) {
  /** @type {(time: number) => string} */
  const milliseconds = (time) => (time / 1e3).toFixed(2);
  const count = new Intl.NumberFormat("en").format;
  /** @type {(title: string, index: number) => Column} */
  const detail = (title, index) => ({
    title: title.replace("_", " "),
    value: (row) => row[view][index],
    show: view === "phases" ? milliseconds : count,
  });
  /** @type {Column[]} */
  const common = [
    { title: "name", value: (row) => row.name, show: String },
    { title: "file", value: (row) => row.place, show: String },
    { title: "total ms", value: (row) => row.time, show: milliseconds },
    { title: "steps", value: (row) => row.steps, show: count },
  ];
  // Parsing is charged to modules.
  return [...common, ...data[view].map(detail).filter(({ title }) => title !== "parsing")];
}

/** Only the first rows are made, so that the size of the project does not matter. @returns {void} */
function showDeclarations() {
  const [rows, table] = [byModule.flat(), byId("declarations")];
  let [sortedBy, descends, shown] = ["total ms", true, ROWS_AT_ONCE];
  const draw = () => {
    const columns = columnsOf(byId("view").value);
    const key = columns.find(({ title }) => title === sortedBy) ?? columns[2];
    const words = byId("filter").value.toLowerCase().split(/\s+/);
    const matches = rows.filter((row) => words.every((word) => row.searched.includes(word)));
    matches.sort((a, b) => (descends ? -1 : 1) * ((key.value(a) > key.value(b)) - (key.value(a) < key.value(b))));
    /** @type {(column: Column) => string} */
    const classOf = (column) => (column.show === String ? "text" : "");
    const heads = columns.map((column) => {
      const onclick = () => {
        [sortedBy, descends] = [column.title, column === key ? !descends : column.show !== String];
        draw();
      };
      const ariaSort = column !== key ? "none" : descends ? "descending" : "ascending";
      return element("th", { className: classOf(column), ariaSort }, element("button", { onclick }, column.title));
    });
    const lines = matches.slice(0, shown).map((row) => {
      const cells = columns.map((column) => {
        const text = column.show(column.value(row));
        return element("td", { className: classOf(column), title: classOf(column) && text }, text);
      });
      return element("tr", {}, ...cells);
    });
    table.tHead.replaceChildren(element("tr", {}, ...heads));
    table.tBodies[0].replaceChildren(...lines);
    byId("count").textContent = `${lines.length} of ${matches.length} shown`;
    byId("more").hidden = matches.length <= shown;
  };
  byId("filter").oninput = byId("view").onchange = draw;
  byId("more").onclick = () => {
    shown += ROWS_AT_ONCE;
    draw();
  };
  draw();
}

const root = gatherFolders();
showTotals(root);
byId("tree").append(...folderRows(root, 0));
showTimeline();
showDeclarations();
