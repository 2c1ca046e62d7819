// One floor on the screen. Points are [x, y] in metres with y up; pixels are [across, down] within the view.

// Children are added as nodes or as text, so that no name is ever read as markup.
function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const halfway = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
const sidesOf = (ring) => ring.map((corner, k) => [corner, ring[(k + 1) % ring.length]]);
const LETTER = 6.6; // pixels; about the width of one

function distanceToLine(point, [a, b]) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const share = Math.min(1, Math.max(0, ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1)));
  return distance(point, [a[0] + share * dx, a[1] + share * dy]);
}

function encloses(space, [x, y]) {
  const crosses = ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
  return space.rings.flatMap(sidesOf).filter(crosses).length % 2 === 1;
}

class View {
  // `marks` gives what the tool in use shows on top of the floor.
  constructor(svg, marks) {
    Object.assign(this, { svg, marks, centre: [0, 0], scale: 10, fitted: true, spaces: [], doors: [] });
    for (const part of ["world", "underlay", "overlay"]) this[part] = svg.querySelector(`.${part}`);
    new ResizeObserver(() => (this.fitted ? this.fit() : this.refresh())).observe(svg);
  }

  show(data, floor) {
    this.floor = floor;
    this.spaces = data.spaces.filter((space) => space.floor === floor.number);
    this.doors = data.ways.filter((way) => way.floor === floor.number);
    this.linked = new Set(data.ways.filter((way) => !way.ends && !way.closed).flatMap((way) => way.spaces));
    this.svg.classList.toggle("pictured", Boolean(floor.picture));
    this.underlay.style.display = floor.picture ? "" : "none";
    if (floor.picture) {
      const [left, bottom, right, top] = floor.bounds;
      for (const [name, value] of Object.entries({ x: left, y: -top, width: right - left, height: top - bottom, href: floor.picture })) {
        if (this.underlay.getAttribute(name) !== String(value)) this.underlay.setAttribute(name, value);
      }
    }
    const path = (ring) => `M${ring.map(([x, y]) => `${x} ${-y}`).join("L")}`;
    const outline = (space) => shape(
      "path",
      { class: `space ${space.use} ${space.cutOff ? "cut-off" : ""}`, d: `${space.rings.map(path).join("Z")}Z`, "data-name": space.name },
      shape("title", {}, [space.name, space.label, space.use, `${space.area} m²`].filter(Boolean).join(" · ")),
    );
    const leaf = (door) => shape(
      "path",
      { class: `door ${door.kind} ${door.closed ? "closed" : door.closedTo.length ? "barred" : ""}`, d: path(door.ends), "data-name": door.name },
      shape("title", {}, door.name),
    );
    this.svg.querySelector(".spaces").replaceChildren(...this.spaces.map(outline));
    this.svg.querySelector(".doors").replaceChildren(...this.doors.map(leaf));
  }

  choose(spaces, door) {
    for (const node of this.svg.querySelectorAll(".space")) node.classList.toggle("chosen", spaces.includes(node.dataset.name));
    for (const node of this.svg.querySelectorAll(".door")) node.classList.toggle("chosen", node.dataset.name === door);
  }

  get size() {
    return [this.svg.clientWidth, this.svg.clientHeight];
  }

  toPixel([x, y], [width, height] = this.drawnSize) {
    return [width / 2 + (x - this.centre[0]) * this.scale, height / 2 - (y - this.centre[1]) * this.scale];
  }

  pointOf({ clientX, clientY }) {
    const { left, top, width, height } = this.svg.getBoundingClientRect();
    return [this.centre[0] + (clientX - left - width / 2) / this.scale, this.centre[1] - (clientY - top - height / 2) / this.scale];
  }

  spaceAt(point) {
    return this.spaces.filter((space) => encloses(space, point)).sort((a, b) => a.area - b.area)[0];
  }

  doorAt(point) {
    const away = (door) => distanceToLine(point, door.ends) * this.scale;
    return this.doors.filter((door) => away(door) < 6).sort((a, b) => away(a) - away(b))[0];
  }

  fit() {
    const boxes = [this.floor?.bounds, ...this.spaces.map((space) => space.bounds)].filter(Boolean);
    const [width, height] = this.size;
    if (boxes.length && width) {
      const [left, bottom, right, top] = [Math.min, Math.min, Math.max, Math.max].map((most, k) => most(...boxes.map((box) => box[k])));
      const margin = this.floor.picture ? 0 : 70;
      this.centre = halfway([left, bottom], [right, top]);
      this.scale = this.whole = Math.min((width - margin / 2) / (right - left), (height - margin) / (top - bottom));
    }
    this.fitted = true;
    this.refresh();
  }

  reveal({ bounds: [left, bottom, right, top], centre }) {
    this.scale = Math.max(this.scale, 70 / Math.max(right - left, top - bottom));
    this.moveTo(centre);
  }

  moveTo(centre) {
    Object.assign(this, { centre, fitted: false });
    this.refresh();
  }

  zoom(factor, about = this.centre) {
    const scale = Math.min(Math.max(this.scale * factor, (this.whole ?? 1) / 2), (this.whole ?? 1) * 200);
    const shrink = this.scale / scale;
    this.scale = scale;
    this.moveTo(about.map((value, k) => value + (this.centre[k] - value) * shrink));
  }

  refresh() {
    if (!this.floor) return;
    this.drawnSize = this.size;
    const [across, down] = this.toPixel([0, 0]);
    this.world.setAttribute("transform", `translate(${across} ${down}) scale(${this.scale})`);
    this.overlay.replaceChildren(...this.spaces.flatMap((space) => this.lettering(space)), ...this.ruler(), ...this.marks());
  }

  // Always of one size, and only as much as fits.
  lettering(space) {
    const [x, y] = this.toPixel(space.centre);
    const [left, bottom, right, top] = space.bounds;
    const [letters, height] = [Math.floor(((right - left) * this.scale) / LETTER), (top - bottom) * this.scale];
    const name = space.name + (this.linked.has(space.name) ? " ↕" : "");
    const hidden = x < 0 || y < 0 || x > this.drawnSize[0] || y > this.drawnSize[1];
    const says = space.use !== "corridor" || space.label; // its colour says enough, and its name would lie over rooms
    if (hidden || !says || height < 11 || letters < Math.min(name.length, 5)) return [];
    const cut = (text) => (text.length > letters ? `${text.slice(0, letters - 1)}…` : text);
    if (!space.label || space.label === space.name || height < 28 || letters < 6) return [shape("text", { x, y: y + 4, class: "name" }, cut(name))];
    return [shape("text", { x, y: y - 2, class: "name" }, cut(name)), shape("text", { x, y: y + 11 }, cut(space.label))];
  }

  ruler() {
    if (!this.floor.scaled) return [];
    const power = 10 ** Math.floor(Math.log10(120 / this.scale));
    const metres = power * ([5, 2].find((step) => step * power * this.scale <= 120) ?? 1);
    const [length, y] = [metres * this.scale, this.drawnSize[1] - 10];
    return [
      shape("path", { class: "stroke ruler", d: `M12 ${y - 5}v5h${length}v-5` }),
      shape("text", { x: 12 + length / 2, y: y - 5 }, `${Number(metres.toPrecision(1))} m`),
    ];
  }

  line(points, kind = "") {
    return shape("polyline", { class: `stroke ${kind}`, points: points.map((point) => this.toPixel(point)).join(" ") });
  }

  spot(point, kind = "dot", r = 5, more = {}) {
    const [cx, cy] = this.toPixel(point);
    return shape("circle", { class: kind, cx, cy, r, ...more });
  }
}
