// Streamlit calls this whenever the data changes. The editor itself is built once.
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".canvas");
  root.editor ??= new Editor(root);
  root.editor.update(data, (action) => setTriggerValue("action", action));
}

const DRAG_THRESHOLD = 5; // pixels; a shorter drag is a click
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ASK_AGAIN_AFTER = 8000; // milliseconds; the server does each action only once

class Editor {
  constructor(root) {
    Object.assign(this, { root, tool: selectTool, selected: null, points: [], queue: [], walk: [], press: null });
    this.trip = { start: "", end: "", traffic: "" };
    this.tracing = { room: true, corridor: false, stairs: false, lift: false };
    for (const part of ["status", "panel", "tools", "floor", "find"]) this[part] = root.querySelector(`.${part}`);
    const svg = root.querySelector(".view");
    const view = (this.view = new View(svg, () => this.marks()));
    root.querySelector(".in").onclick = () => view.zoom(1.5);
    root.querySelector(".out").onclick = () => view.zoom(1 / 1.5);
    root.querySelector(".fit").onclick = () => view.fit();
    this.floor.onchange = () => this.showFloor(Number(this.floor.value));
    this.find.onchange = () => this.search();
    this.panel.onchange = (event) => (event.target.isTyped = false);
    this.panel.oninput = (event) => (event.target.isTyped = true);
    svg.onpointerdown = (event) => this.pointerDown(event);
    svg.onpointermove = (event) => this.pointerMove(event);
    svg.onpointerup = (event) => this.pointerUp(event);
    svg.onpointercancel = () => (this.press = null);
    svg.oncontextmenu = (event) => event.preventDefault();
    svg.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    root.onkeydown = (event) => this.keyDown(event);
  }

  update(data, trigger) {
    this.trigger = trigger;
    this.root.classList.toggle("dark", getComputedStyle(this.root).color.match(/[\d.]+/g)[1] > 128);
    const content = JSON.stringify(data);
    if (content === this.content) return;
    const before = this.data;
    Object.assign(this, { data, content });
    this.root.classList.toggle("editing", Boolean(data.editing));
    this.floor.replaceChildren(...data.floors.map((floor) => new Option(floor.title, floor.number)));
    this.floor.hidden = data.floors.length < 2;
    this.root.querySelector("datalist").replaceChildren(...data.spaces.map((space) => new Option(space.label, space.name)));

    const reply = data.editing?.reply;
    const done = reply && reply.id === this.queue[0]?.id ? this.queue.shift() : null;
    if (done) this.answered(reply);
    else if (before?.editing?.edition !== data.editing?.edition) this.answered({ message: "" }); // undone or redone
    this.selected &&= (this.selected.rings ? data.spaces : data.ways).find((part) => part.name === this.selected.name);
    const number = [this.view.floor?.number, 0].find((wanted) => data.floors.some((floor) => floor.number === wanted));
    this.showFloor(number ?? data.floors[0].number, !data.editing || (done?.do === "scale" && !reply.refused));
    if (done) this.post();
  }

  answered({ message, refused = false, walk = [], space, renamed = [] }) {
    // A refusal stays up while the clicks that were made after it are worked off.
    const refusal = refused ? message : this.refusal;
    this.say(refusal || message, Boolean(refusal));
    this.refusal = this.queue.length ? refusal : "";
    this.walk = walk;
    for (const [old, name] of renamed) {
      for (const action of this.queue) if (action.space === old) action.space = name;
      if (this.selected?.rings && this.selected.name === old) this.selected = this.space(name);
    }
    if (space && !this.points.length) this.selected = this.space(space);
  }

  // Clicks may come faster than answers, so they wait in line.
  send(action) {
    this.queue.push({ ...action, id: `${Date.now()} ${Math.random()}` });
    if (this.queue.length === 1) this.post();
    this.view.refresh();
  }

  post() {
    clearTimeout(this.timer);
    this.root.ariaBusy = String(this.queue.length > 0);
    if (!this.queue.length || !this.root.isConnected) return;
    this.trigger(this.queue[0]);
    this.timer = setTimeout(() => this.post(), ASK_AGAIN_AFTER);
  }

  space(name) {
    return this.data.spaces.find((space) => space.name === name);
  }

  say(text, refused = false) {
    this.status.textContent = text;
    this.status.classList.toggle("refused", refused);
  }

  showFloor(number, refit = false) {
    const { view, data } = this;
    const [before, floor] = [view.floor, data.floors.find((other) => other.number === number)];
    const isOther = before?.number !== number || String(before.bounds) !== String(floor.bounds);
    view.show(data, floor);
    this.floor.value = number;
    if (isOther) this.points = [];
    if (this.selected && this.selected.floor !== number) this.selected = null;
    if (data.editing && !floor.scaled) this.tool = scaleTool;
    else if (data.editing && (before ? !before.scaled : !view.spaces.length)) this.tool = view.spaces.length ? selectTool : roomTool;
    if (isOther || refit) view.fit();
    this.render();
  }

  render() {
    const { view, tool, selected, trip } = this;
    view.choose(tool === walkTool ? [trip.start, trip.end] : [selected?.rings && selected.name], selected?.ends && selected.name);
    view.refresh();
    if (!this.data.editing) return;
    if (!this.tools.children.length) this.tools.append(...TOOLS.map((each) => button(each.title, () => this.use(each), { title: each.about })));
    TOOLS.forEach((each, k) => Object.assign(this.tools.children[k], { ariaPressed: String(each === tool), disabled: !view.floor.scaled && each !== scaleTool }));
    this.root.classList.toggle("marking", tool !== selectTool);
    this.root.classList.toggle("outlining", Boolean(tool.outline));
    fillPanel(this.panel, tool.panel(this));
  }

  marks() {
    const { view, press, queue } = this;
    const waiting = queue.filter((action) => (action.floor ?? this.selected?.floor) === view.floor.number);
    const outlines = [press?.outline, ...waiting.map((action) => action.points)].filter(Boolean);
    return [
      ...(press?.outline ? [] : (this.tool.marks?.(this) ?? [])),
      ...outlines.map((points) => view.line([...points, points[0]])),
      ...waiting.filter((action) => action.at).map((action) => view.spot(action.at, "waiting", 9)),
    ];
  }

  use(tool) {
    Object.assign(this, { tool, points: [], walk: [], selected: tool === selectTool ? this.selected : null });
    Object.assign(this.trip, { start: "", end: "" });
    this.say("");
    this.render();
  }

  select(part) {
    this.selected = part;
    this.say("");
    this.render();
  }

  goTo(space) {
    this.selected = space;
    this.showFloor(space.floor);
    this.view.reveal(space);
  }

  search() {
    const wanted = this.find.value.trim().toLowerCase();
    if (!wanted) return;
    const { spaces } = this.data;
    const found = spaces.find((space) => space.name.toLowerCase() === wanted) ?? spaces.find((space) => titleOf(space).toLowerCase().includes(wanted));
    if (!found) return this.say(`Nothing is called "${this.find.value}".`, true);
    if (this.tool !== walkTool) this.use(selectTool);
    this.goTo(found);
  }

  pointerDown(event) {
    const corners = event.target.dataset.corners?.split(",").map(Number);
    const { selected, view } = this;
    view.svg.focus({ preventScroll: true }); // so that a field is sent before the selection changes
    const marks = event.button === 0 && !event.shiftKey && Boolean(this.data.editing);
    this.press = { from: view.pointOf(event), pixel: [event.clientX, event.clientY], marks, space: marks && corners && selected, corners };
    view.svg.setPointerCapture(event.pointerId);
  }

  pointerMove(event) {
    const { press, view } = this;
    const point = (this.hover = view.pointOf(event));
    if (press && distance(press.pixel, [event.clientX, event.clientY]) >= DRAG_THRESHOLD) press.dragging = true;
    if (!press?.dragging) return this.points.length && view.refresh();
    const { from } = press;
    if (press.space) press.outline = withMoved(press.space.rings[0], press.corners, from, point);
    else if (press.marks && this.tool.outline && !this.points.length) press.outline = [from, [point[0], from[1]], point, [from[0], point[1]]];
    else return view.moveTo(view.centre.map((value, k) => value + from[k] - point[k]));
    view.refresh();
  }

  pointerUp() {
    const { press } = this;
    this.press = null;
    if (!press?.marks) return;
    if (!press.dragging) this.tool.click(this, press.from);
    else if (press.space) this.send({ do: "reshape", space: press.space.name, points: press.outline });
    else if (press.outline) this.tool.outline(this, press.outline);
  }

  wheel(event) {
    if (!this.data.editing && !event.ctrlKey) return; // a preview lets the page scroll
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.view.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.006 : 0.002)), this.view.pointOf(event));
  }

  keyDown(event) {
    event.stopPropagation(); // Streamlit's own shortcuts cannot see that we are typing
    const { view, selected, points } = this;
    const { key } = event;
    if (event.target.matches("input") && key === "Enter" && !event.target.form) return view.svg.focus({ preventScroll: true });
    if (event.target !== view.svg || event.ctrlKey || event.metaKey) return;
    if (key in ARROWS) view.moveTo(view.centre.map((value, k) => value + (ARROWS[key][k] * 60) / view.scale));
    else if (["+", "=", "-"].includes(key)) view.zoom(key === "-" ? 1 / 1.5 : 1.5);
    else if (key === "Enter") finishOutline(this);
    else if (key === "Escape") Object.assign(this, { points: [], press: null }).select(null);
    else if (!["Backspace", "Delete"].includes(key)) return;
    else if (points.length) Object.assign(this, { points: points.slice(0, -1) }).render();
    else if (selected) this.send({ do: "remove", [selected.rings ? "space" : "way"]: selected.name });
    event.preventDefault();
  }
}
