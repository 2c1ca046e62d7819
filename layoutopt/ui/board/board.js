// Streamlit calls this whenever the data changes. The board itself is built once.
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".board");
  root.board ??= new Board(parentElement, root);
  root.board.update(data, (action) => setTriggerValue("action", action));
}

const DRAG_THRESHOLD = 5; // pixels; a shorter drag is a tap
const PIN_CORNER = 26; // a tap this near a room's top right corner is on its pin
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

class Board {
  constructor(shadow, root) {
    Object.assign(this, { shadow, root, zoom: 1, carried: null, press: null, deferred: null });
    for (const part of ["status", "find", "view", "sheet", "ghost"]) this[part] = root.querySelector(`.${part}`);
    root.querySelector(".in").onclick = () => this.zoomTo(this.zoom * 1.5);
    root.querySelector(".out").onclick = () => this.zoomTo(this.zoom / 1.5);
    root.querySelector(".fit").onclick = () => this.zoomTo(1);
    this.find.oninput = () => this.search(true);
    this.sheet.onpointerdown = (event) => this.pointerDown(event);
    this.sheet.onpointermove = (event) => this.pointerMove(event);
    this.sheet.onpointerup = (event) => this.pointerUp(event);
    this.sheet.onpointercancel = () => this.putDown();
    // Browsers ignore touch-action on the parts of an SVG, and would scroll the page instead.
    const holdPage = (event) => this.press && this.data.rooms[this.press.room][1] && event.preventDefault();
    this.sheet.addEventListener("touchmove", holdPage, { passive: false });
    root.onkeydown = (event) => this.keyDown(event);
  }

  update(data, send) {
    this.send = send;
    if (this.press || this.carried !== null) {
      this.deferred = data; // a redraw now would lose the drop
      return;
    }
    const redraw = data.svg !== this.data?.svg;
    this.data = data;
    if (redraw) this.draw();
    this.find.placeholder = this.find.ariaLabel = `Find a ${data.words}`;
    this.root.classList.toggle("editing", Boolean(data.editing));
    this.say(data.editing?.message ?? "", data.editing?.refused);
  }

  draw() {
    const focused = this.shadow.activeElement?.dataset.room;
    this.sheet.innerHTML = this.data.svg; // every name in it has been escaped
    this.rooms = [...this.sheet.querySelectorAll(".rooms .room")];
    this.labels = [...this.sheet.querySelectorAll(".labels .room")];
    if (this.data.editing) {
      this.rooms.forEach((room, k) => {
        room.setAttribute("role", "button");
        room.setAttribute("aria-label", room.querySelector("title").textContent);
        room.tabIndex = k === Number(focused ?? 0) ? 0 : -1;
      });
      this.rooms[focused]?.focus({ preventScroll: true });
    }
    this.zoomTo(this.zoom);
    this.search(false);
  }

  say(text, refused = false) {
    this.status.textContent = text;
    this.status.classList.toggle("refused", Boolean(refused));
  }

  mark(name, test) {
    for (const layer of [this.rooms, this.labels]) layer.forEach((room, k) => room.classList.toggle(name, test(k)));
  }

  zoomTo(zoom) {
    const { view, sheet } = this;
    const { width, height } = sheet.firstChild.viewBox.baseVal;
    const across = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth;
    const down = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight;
    this.zoom = Math.min(Math.max(zoom, 1), 30);
    const tallest = this.data.editing ? "max(100vh - 235px, 380px)" : "max(100vh - 290px, 380px)";
    sheet.style.width = `calc(min(100%, ${tallest} * ${width / height}, ${1.4 * width}px) * ${this.zoom})`;
    view.scrollTo(across * view.scrollWidth - view.clientWidth / 2, down * view.scrollHeight - view.clientHeight / 2);
  }

  search(reveal) {
    const wanted = this.find.value.trim().toLowerCase();
    const matches = this.data.rooms.map((names) => wanted !== "" && names.join("\n").toLowerCase().includes(wanted));
    this.mark("found", (k) => matches[k]);
    const count = matches.filter(Boolean).length;
    if (!reveal) return;
    this.say(wanted ? `${count} found` : (this.data.editing?.message ?? ""));
    if (count === 0) return;
    const room = this.rooms[matches.indexOf(true)];
    if (count === 1) this.zoomTo(this.zoom * Math.max(1, 70 / room.getBoundingClientRect().width));
    const [box, frame] = [room.getBoundingClientRect(), this.view.getBoundingClientRect()];
    this.view.scrollBy(box.x - frame.x - (frame.width - box.width) / 2, box.y - frame.y - (frame.height - box.height) / 2);
  }

  roomAt({ clientX, clientY }) {
    const room = this.shadow.elementsFromPoint(clientX, clientY).map((hit) => hit.closest(".rooms .room")).find(Boolean);
    return room ? Number(room.dataset.room) : null;
  }

  pickUp(k) {
    const name = this.data.rooms[k][1];
    if (!name) return;
    const permitted = Object.hasOwn(this.data.editing.permitted, name) && this.data.editing.permitted[name];
    this.carried = k;
    this.ghost.textContent = name;
    this.root.classList.add("carrying");
    this.mark("carried", (other) => other === k);
    this.mark("permitted", (other) => !permitted || permitted[other] === "1");
    this.say(`${name} may go where the outline is bold. Esc puts it back.`);
  }

  // Ends the carrying, with a drop if a room is given.
  putDown(k = null) {
    const action = k === null || this.carried === null ? null : { facility: this.data.rooms[this.carried][1], location: this.data.rooms[k][0] };
    const data = this.deferred ?? this.data;
    Object.assign(this, { carried: null, press: null, deferred: null });
    this.ghost.hidden = true;
    this.root.classList.remove("carrying");
    for (const name of ["carried", "permitted", "over"]) this.mark(name, () => false);
    this.update(data, this.send);
    if (action) this.send(action);
  }

  unpin(k) {
    const facility = this.data.rooms[k][1];
    this.putDown();
    this.send({ facility, location: null });
  }

  pointerDown(event) {
    const room = this.data.editing && event.button === 0 ? this.roomAt(event) : null;
    if (room === null) return;
    this.press = { room, x: event.clientX, y: event.clientY, dragging: false };
    this.sheet.setPointerCapture(event.pointerId);
  }

  pointerMove(event) {
    const { press, ghost, view } = this;
    if (!press || !this.data.rooms[press.room][1]) return;
    if (!press.dragging) {
      if (Math.hypot(event.clientX - press.x, event.clientY - press.y) < DRAG_THRESHOLD) return;
      press.dragging = true;
      this.pickUp(press.room);
    }
    Object.assign(ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    ghost.hidden = false;
    const over = this.roomAt(event);
    this.mark("over", (k) => k === over);
    const frame = view.getBoundingClientRect();
    const beyond = (at, low, high) => (at < low + 24 ? -14 : at > high - 24 ? 14 : 0);
    view.scrollBy(beyond(event.clientX, frame.left, frame.right), beyond(event.clientY, frame.top, frame.bottom));
  }

  pointerUp(event) {
    const { press } = this;
    if (!press) return;
    this.press = null;
    if (press.dragging || this.carried !== null) return this.putDown(this.roomAt(event));
    const room = this.rooms[press.room];
    const box = room.getBoundingClientRect();
    const corner = Math.min(PIN_CORNER, box.width / 3);
    if (room.classList.contains("pinned") && box.right - event.clientX < corner && event.clientY - box.top < corner) this.unpin(press.room);
    else if (this.data.rooms[press.room][1]) this.pickUp(press.room);
    else this.putDown();
  }

  keyDown(event) {
    event.stopPropagation(); // Streamlit's own shortcuts cannot see that we are typing
    const k = Number(event.target.dataset.room);
    if (event.key === "Escape") this.putDown();
    else if (Number.isNaN(k)) return;
    else if (event.key in ARROWS) this.step(k, ARROWS[event.key]);
    else if (event.key === "Enter" || event.key === " ") this.carried === null ? this.pickUp(k) : this.putDown(k);
    else if (["Delete", "Backspace"].includes(event.key) && this.rooms[k].classList.contains("pinned")) this.unpin(k);
    else return;
    event.preventDefault();
  }

  // Moves the focus to the nearest room in a direction, preferring those straight ahead.
  step(from, [dx, dy]) {
    const centres = this.rooms.map((room) => room.getBBox()).map((box) => [box.x + box.width / 2, box.y + box.height / 2]);
    const scores = centres.map(([x, y]) => {
      const [right, down] = [x - centres[from][0], y - centres[from][1]];
      const ahead = right * dx + down * dy;
      return ahead > 1 ? ahead + 3 * Math.abs(right * dy + down * dx) : Infinity;
    });
    const least = Math.min(...scores);
    if (least === Infinity) return;
    const next = this.rooms[scores.indexOf(least)];
    [this.rooms[from].tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
  }
}
