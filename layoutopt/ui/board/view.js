// The plan as it is looked at: its floors, zoom, flows, legend and search. Board, which follows, adds the dragging.
const READABLE = 9; // pixels; if names would be smaller with all floors shown, the plan opens on one
const FLOOR_EVENT = "layoutopt-floor";

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Replaces only what differs between two versions, since laying out all the text of a large plan again is slow.
function patch(shown, before, after) {
  if (before?.isEqualNode(after)) return;
  const parts = after.childNodes.length;
  if (parts === 0 || before?.childNodes.length !== parts || !before.cloneNode().isEqualNode(after.cloneNode())) {
    return shown.replaceWith(after.cloneNode(true));
  }
  [...shown.childNodes].forEach((part, k) => patch(part, before.childNodes[k], after.childNodes[k]));
}

class View {
  constructor(shadow, root) {
    Object.assign(this, { shadow, root, zoom: 1, floor: undefined }); // the floor is null for all of them
    for (const part of ["status", "find", "floors", "view", "sheet", "traffic", "legend"]) this[part] = root.querySelector(`.${part}`);
    root.querySelector(".in").onclick = () => this.zoomTo(this.zoom * 1.5);
    root.querySelector(".out").onclick = () => this.zoomTo(this.zoom / 1.5);
    root.querySelector(".fit").onclick = () => this.zoomTo(1);
    this.find.oninput = () => this.search(true);
    this.traffic.onchange = () => this.announce({ flows: this.traffic.value });
    this.sheet.onpointerover = ({ target }) => this.point(target.closest(".room")?.dataset.room);
    this.sheet.addEventListener("focusin", this.sheet.onpointerover);
    this.sheet.onpointerleave = () => this.point();
    const follow = ({ detail }) => (root.isConnected ? this.choose(detail) : removeEventListener(FLOOR_EVENT, follow));
    addEventListener(FLOOR_EVENT, follow);
  }

  // The plans of one page show the same floor and flows.
  announce(detail) {
    dispatchEvent(new CustomEvent(FLOOR_EVENT, { detail }));
  }

  choose({ floor, flows }) {
    if (floor !== undefined && floor !== this.floor) this.showFloor(floor, 1);
    if (flows !== undefined) this.showFlows(flows);
  }

  show(data) {
    const before = this.data;
    this.data = data;
    this.find.placeholder = this.find.ariaLabel = `Find a ${data.words.join(" or ")}`;
    this.root.style.setProperty("--tallest", `max(100vh - ${data.reserved + 34}px, 340px)`);
    this.root.classList.toggle("crowded", data.crowded);
    if (data.svg !== before?.svg) this.draw();
    this.showFlows(this.traffic.value || data.traffic);
  }

  draw() {
    const { spots, floors } = this.data;
    const drawn = element("div", { innerHTML: this.data.svg }).firstChild; // every name in it has been escaped
    patch(this.sheet.firstChild, this.drawn, drawn);
    this.drawn = drawn;
    this.rooms = [...this.sheet.querySelectorAll(".rooms .room")];
    this.labels = [...this.sheet.querySelectorAll(".labels .room")];
    this.spots = spots.map(([location, facility, floor]) => ({ location, facility, floor }));
    const isNews = ({ facility }, k) => this.rooms[k].classList.contains("moved") || this.data.editing?.proposed?.includes(facility);
    const changed = new Set(this.spots.filter(isNews).map(({ floor }) => floor));
    const buttons = [[null, "All floors"], ...floors].map(([floor, title]) => {
      const button = element("button", { title, ariaLabel: title, onclick: () => this.announce({ floor }) }, floor ?? "All");
      button.classList.toggle("changed", changed.has(floor));
      return Object.assign(button, { floor });
    });
    this.floors.replaceChildren(element("span", {}, "Floor"), ...buttons);
    this.floors.hidden = floors.length < 2;
    this.showFloor(this.floor, this.zoom);
    this.search(false);
  }

  firstFloor() {
    const { floors, whole, typeSize, reserved } = this.data;
    const [across, down] = [this.view.clientWidth || innerWidth, Math.max(innerHeight - reserved - 34, 340)];
    const scale = ([, , width, height]) => Math.min(across / width, down / height, 1.4);
    const [floor, , frame] = floors.find(([number]) => number >= 0) ?? floors[0];
    return scale(whole) * typeSize >= READABLE || scale(frame) < 1.25 * scale(whole) ? null : floor;
  }

  showFloor(wanted, zoom) {
    const { floors, whole } = this.data;
    this.floor = wanted === null || floors.some(([number]) => number === wanted) ? wanted : this.firstFloor();
    this.sheet.firstChild.setAttribute("viewBox", (floors.find(([number]) => number === this.floor)?.[2] ?? whole).join(" "));
    this.root.classList.toggle("one-floor", this.floor !== null);
    for (const button of this.floors.querySelectorAll("button")) button.ariaPressed = button.floor === this.floor;
    this.zoomTo(zoom);
  }

  shows(k) {
    return this.floor === null || this.spots[k].floor === this.floor;
  }

  showFlows(wanted) {
    const { flows, legend, flowMark, caption, crowded, words } = this.data;
    const [title, [under, over, about]] = flows.find(([title]) => title === wanted) ?? flows[0] ?? ["", ["", "", ""]];
    const titles = flows.map(([title]) => title);
    if (String([...this.traffic.options].map(({ value }) => value)) !== String(titles)) {
      this.traffic.replaceChildren(...titles.map((value) => element("option", { value }, value)));
    }
    Object.assign(this.traffic, { value: title, hidden: flows.length === 0 });
    this.sheet.querySelectorAll(".flows").forEach((layer, k) => {
      const lines = [under, over][k];
      if (layer.lines !== lines) Object.assign(layer, { lines, innerHTML: lines });
    });
    const entries = [...legend, ...(about ? [[flowMark, about]] : [])].map(([mark, text]) => {
      const entry = element("span", { innerHTML: `<svg class="plan" viewBox="-11 -8 22 16">${mark}</svg>` });
      entry.append(crowded && mark.includes("shaft") ? `Point at a ${words[0]} to see where it came from` : text);
      return entry;
    });
    this.legend.replaceChildren(...entries, element("span", { className: "caption" }, caption));
  }

  // Brings out the arrow of whoever is in a spot.
  point(k) {
    const number = this.data.facilities.names.indexOf(this.spots[k]?.facility);
    for (const move of this.sheet.querySelectorAll(".move")) move.classList.toggle("pointed", Number(move.dataset.facility) === number);
  }

  say(text = this.data.editing?.message ?? "") {
    this.status.textContent = text;
  }

  mark(name, test) {
    for (const layer of [this.rooms, this.labels]) layer.forEach((room, k) => room.classList.toggle(name, Boolean(test(this.spots[k], k))));
  }

  zoomTo(zoom) {
    const { view, sheet } = this;
    const { width, height } = sheet.firstChild.viewBox.baseVal;
    const across = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth;
    const down = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight;
    this.zoom = Math.min(Math.max(zoom, 1), 30);
    sheet.style.width = `calc(min(100%, var(--tallest) * ${width / height}, ${1.4 * width}px) * ${this.zoom})`;
    view.scrollTo(across * view.scrollWidth - view.clientWidth / 2, down * view.scrollHeight - view.clientHeight / 2);
  }

  search(reveal) {
    const wanted = this.find.value.trim().toLowerCase();
    const matches = ({ location, facility }) => wanted !== "" && `${location}\n${facility}`.toLowerCase().includes(wanted);
    this.mark("found", matches);
    if (!reveal) return;
    const found = [...this.spots.keys()].filter((k) => matches(this.spots[k]));
    this.say(wanted ? `${found.length} found` : undefined);
    if (found.length === 0) return;
    const k = found.find((k) => this.shows(k)) ?? found[0];
    if (!this.shows(k)) this.announce({ floor: this.spots[k].floor });
    if (found.length === 1) this.zoomTo(this.zoom * Math.max(1, 70 / this.rooms[k].getBoundingClientRect().width));
    const [box, frame] = [this.rooms[k].getBoundingClientRect(), this.view.getBoundingClientRect()];
    this.view.scrollBy(box.x - frame.x - (frame.width - box.width) / 2, box.y - frame.y - (frame.height - box.height) / 2);
  }
}
