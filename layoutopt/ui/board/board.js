// Streamlit calls this whenever the data changes. The board itself is built once.
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".board");
  root.board ??= new Board(parentElement, root);
  root.board.update(data, (action) => setTriggerValue("action", action));
}

const DRAG_THRESHOLD = 5; // pixels; a shorter drag is a tap
const PIN_REACH = 14; // a tap this near a pin is on it
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const STOREYS = { PageUp: 1, PageDown: -1 };

class Board extends View {
  constructor(shadow, root) {
    super(shadow, root);
    Object.assign(this, { carried: null, press: null, deferred: null, answered: undefined });
    for (const part of ["table", "tray", "reach", "refusal", "ghost"]) this[part] = root.querySelector(`.${part}`);
    this.table.onpointerdown = (event) => this.pointerDown(event);
    this.table.onpointermove = (event) => this.pointerMove(event);
    this.table.onpointerup = (event) => this.pointerUp(event);
    this.table.onpointercancel = () => this.putDown();
    // Browsers ignore touch-action on the parts of an SVG, and would scroll the page instead.
    this.sheet.addEventListener("touchmove", (event) => this.press?.facility && event.preventDefault(), { passive: false });
    this.view.onscroll = () => this.placeRefusal();
    root.onkeydown = (event) => this.keyDown(event);
  }

  update(data, send) {
    this.send = send;
    if (this.press || this.carried) {
      this.deferred = data; // a redraw now would lose the drop
      return;
    }
    const { editing, words, facilities } = data;
    const focused = this.shadow.activeElement?.dataset.room;
    const wasAt = this.spots?.[focused];
    this.root.classList.toggle("editing", Boolean(editing));
    this.reach.hidden = !editing || facilities.rooms.every((count) => count === 1);
    if (!this.reach.length) this.reach.append(new Option("Drag a whole department", ""), new Option(`Drag one ${words[1]}`, "one"));
    this.fillTray(editing?.tray, facilities, words);
    this.show(data);
    this.say();
    this.mark("proposed", ({ facility }) => editing?.proposed?.includes(facility));
    if (editing) this.offerToKeyboard(wasAt);
    this.showRefusal(editing?.refusal);
  }

  offerToKeyboard(wasAt) {
    const there = [...this.spots.keys()].filter((k) => this.spots[k].location === wasAt?.location);
    const focused = there.find((k) => this.spots[k].facility === wasAt.facility) ?? there[0];
    for (const room of this.rooms) {
      const label = room.querySelector("title").textContent;
      if (room.ariaLabel !== label) Object.assign(room, { role: "button", ariaLabel: label });
    }
    this.tabTo(focused);
    this.rooms[focused]?.focus({ preventScroll: true });
  }

  // One spot at a time is a stop of the Tab key.
  tabTo(wanted) {
    const stop = wanted ?? this.spots.findIndex((_, k) => this.shows(k));
    this.rooms.forEach((room, k) => {
      const index = k === stop ? "0" : "-1";
      if (room.getAttribute("tabindex") !== index) room.setAttribute("tabindex", index);
    });
  }

  showFloor(floor, zoom) {
    const before = this.floor;
    super.showFloor(floor, zoom);
    if (this.data.editing) this.tabTo();
    if (before !== this.floor) this.closeRefusal();
  }

  zoomTo(zoom) {
    super.zoomTo(zoom);
    this.placeRefusal();
  }

  fillTray(names, facilities, words) {
    this.tray.hidden = !names;
    const buttons = (names ?? []).map((facility) => {
      const count = facilities.rooms[facilities.names.indexOf(facility)];
      return element("button", { facility }, count > 1 ? `${facility} (${count} ${words[1]}s)` : facility);
    });
    this.tray.replaceChildren(element("p", {}, buttons.length ? `Not placed yet: ${buttons.length}` : "All are placed"), ...buttons);
  }

  // It stands by the room of the drop, until the planner does something else.
  showRefusal(refusal) {
    if (refusal?.serial !== undefined && refusal.serial === this.answered) return this.placeRefusal();
    this.closeRefusal();
    if (!refusal) return;
    const button = (label, action) => element("button", { onclick: () => (this.closeRefusal(), action && this.send(action)) }, label);
    this.refusal.replaceChildren(element("p", {}, refusal.text), ...refusal.offers.map((offer) => button(...offer)), button("Close"));
    this.mark("refused", ({ location }, k) => location === refusal.location && !this.rooms[k].classList.contains("guest"));
    [this.answered, this.refusal.hidden] = [refusal.serial, false];
    this.placeRefusal();
  }

  placeRefusal() {
    if (this.refusal.hidden) return;
    const [home, frame] = [this.root.getBoundingClientRect(), this.view.getBoundingClientRect()];
    const room = (this.sheet.querySelector(".rooms .refused") ?? this.view).getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.refusal;
    const within = (value, low, high) => Math.max(low, Math.min(value, high));
    const bottom = innerHeight - 4;
    const top = room.bottom + height + 8 <= bottom ? room.bottom + 8 : room.top - height - 8;
    this.refusal.style.left = `${within(room.x + (room.width - width) / 2, frame.left, frame.right - width) - home.x}px`;
    this.refusal.style.top = `${within(top, Math.max(home.top, 60), bottom - height) - home.y}px`;
  }

  closeRefusal() {
    this.refusal.hidden = true;
    this.mark("refused", () => false);
  }

  spotAt({ clientX, clientY }) {
    const room = this.shadow.elementsFromPoint(clientX, clientY).map((hit) => hit.closest(".rooms .room")).find(Boolean);
    return room ? Number(room.dataset.room) : null;
  }

  // What taking hold of a spot means: its facility, and the `source` if just this one of its rooms is meant.
  grip(k, { shiftKey }) {
    const { facility, location } = this.spots[k];
    const { names, rooms } = this.data.facilities;
    const one = rooms[names.indexOf(facility)] > 1 && Boolean(this.reach.value) !== shiftKey;
    return one ? { facility, source: location } : { facility };
  }

  pickUp({ facility, source }) {
    if (!facility) return;
    const { permitted = {} } = this.data.editing;
    const mask = Object.hasOwn(permitted, facility) && permitted[facility];
    const places = new Map([...new Set(this.spots.map(({ location }) => location))].map((location, k) => [location, k]));
    this.carried = { facility, source };
    this.ghost.textContent = source ? `${facility}, ${source} only` : facility;
    this.root.classList.add("carrying");
    this.mark("carried", (spot) => spot.facility === facility && (!source || spot.location === source));
    this.mark("permitted", ({ location }) => !mask || mask[places.get(location)] === "1");
    for (const button of this.tray.children) button.classList.toggle("carried", button.facility === facility);
    const floors = this.floor === null || this.floors.hidden ? "" : "\nFor another floor, carry it over that floor's number.";
    this.say(`${facility} may go where the outline is bold. Esc puts it back.${floors}`);
  }

  // Ends the carrying: with a drop if a location is given, and by letting go of the facility if that is null.
  putDown(location) {
    const action = this.carried && location !== undefined && { ...this.carried, location };
    const { deferred } = this;
    if (action) this.send(action); // first, so that the server works while the board is tidied
    Object.assign(this, { carried: null, press: null, deferred: null });
    this.ghost.hidden = true;
    this.root.classList.remove("carrying");
    for (const name of ["carried", "permitted", "over"]) this.mark(name, () => false);
    this.tray.querySelector(".carried")?.classList.remove("carried");
    if (deferred) this.update(deferred, this.send);
    else this.say();
  }

  letGo(k, event) {
    this.carried = this.grip(k, event);
    this.putDown(null);
  }

  pointerDown(event) {
    if (!this.data.editing || event.button !== 0) return;
    this.closeRefusal();
    const spot = this.spotAt(event);
    if (spot === null && !event.target.facility) return;
    const held = spot === null ? { facility: event.target.facility } : this.grip(spot, event);
    this.press = { ...held, spot, x: event.clientX, y: event.clientY, dragging: false };
    this.table.setPointerCapture(event.pointerId);
  }

  pointerMove(event) {
    const { press, ghost, view } = this;
    if (!press?.facility) return;
    if (!press.dragging) {
      if (Math.hypot(event.clientX - press.x, event.clientY - press.y) < DRAG_THRESHOLD) return;
      press.dragging = true;
      this.pickUp(press);
    }
    Object.assign(ghost.style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    ghost.hidden = false;
    const floor = this.shadow.elementFromPoint(event.clientX, event.clientY)?.floor;
    if (floor !== undefined) this.announce({ floor });
    const over = this.spots[this.spotAt(event)]?.location;
    this.mark("over", ({ location }, k) => location === over && !this.rooms[k].classList.contains("guest"));
    const frame = view.getBoundingClientRect();
    const beyond = (at, low, high) => (at < low + 24 ? -14 : at > high - 24 ? 14 : 0);
    view.scrollBy(beyond(event.clientX, frame.left, frame.right), beyond(event.clientY, frame.top, frame.bottom));
  }

  pointerUp(event) {
    const { press } = this;
    if (!press) return;
    this.press = null;
    if (press.dragging || (this.carried && press.spot !== null)) {
      const inTray = this.shadow.elementsFromPoint(event.clientX, event.clientY).includes(this.tray);
      return this.putDown(inTray ? null : this.spots[this.spotAt(event)]?.location);
    }
    const pin = this.labels[press.spot]?.querySelector(".pin")?.getBoundingClientRect();
    const reach = pin && Math.min(PIN_REACH, this.rooms[press.spot].getBoundingClientRect().width / 4);
    if (pin && Math.hypot(pin.x + pin.width / 2 - event.clientX, pin.y + pin.height / 2 - event.clientY) < reach) this.letGo(press.spot, event);
    else if (press.facility) this.pickUp(press);
    else this.putDown();
  }

  keyDown(event) {
    event.stopPropagation(); // Streamlit's own shortcuts cannot see that we are typing
    const { key, target } = event;
    const [k, chosen] = [Number(target.dataset.room), key === "Enter" || key === " "];
    if (key === "Escape") {
      this.putDown();
      this.closeRefusal();
    } else if (chosen && target.facility) {
      this.pickUp(target);
      this.focusOn(this.rooms.findIndex((room) => room.tabIndex === 0));
    } else if (Number.isNaN(k)) return;
    else if (key in ARROWS) this.step(k, ARROWS[key]);
    else if (key in STOREYS) this.climb(k, STOREYS[key]);
    else if (chosen) this.carried ? this.putDown(this.spots[k].location) : this.pickUp(this.grip(k, event));
    else if (["Delete", "Backspace"].includes(key) && this.spots[k].facility && (!this.tray.hidden || this.rooms[k].classList.contains("pinned"))) this.letGo(k, event);
    else return;
    event.preventDefault();
  }

  focusOn(k) {
    if (!this.rooms[k]) return;
    if (!this.shows(k)) this.announce({ floor: this.spots[k].floor });
    this.tabTo(k);
    this.rooms[k].focus();
  }

  // Focuses the spot with the least score, given how far right and down it lies from another.
  focusBest(from, score) {
    const centres = this.rooms.map((room) => {
      const { x, y, width, height } = room.getBBox();
      return [x + width / 2, room.classList.contains("shared") ? y : y + height / 2]; // its tiles fill its middle
    });
    const scores = centres.map(([x, y], k) => score(x - centres[from][0], y - centres[from][1], k));
    const least = Math.min(...scores);
    if (least < Infinity) this.focusOn(scores.indexOf(least));
  }

  // To the nearest in a direction, preferring those straight ahead.
  step(from, [dx, dy]) {
    this.focusBest(from, (right, down, k) => {
      const ahead = right * dx + down * dy;
      return ahead > 1 && this.shows(k) ? ahead + 3 * Math.abs(right * dy + down * dx) : Infinity;
    });
  }

  // To the same place on the floor above or below.
  climb(from, storeys) {
    const floors = this.data.floors.filter(([floor]) => this.spots.some((spot) => spot.floor === floor));
    const here = floors.findIndex(([floor]) => floor === this.spots[from].floor);
    if (!floors[here + storeys]) return;
    const [[, , [x, y]], [floor, , [toX, toY]]] = [floors[here], floors[here + storeys]];
    this.focusBest(from, (right, down, k) => (this.spots[k].floor === floor ? Math.hypot(right + x - toX, down + y - toY) : Infinity));
  }
}
