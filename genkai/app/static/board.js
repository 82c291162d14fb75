// Only what cannot wait for the server: pan, zoom, and the outline of a drag. Points are [x, y] in the building's mm.
const REACH_PX = 7;
const nearest = (list, at) => list.reduce((best, it) => (Math.abs(it - at) < Math.abs(best - at) ? it : best));

// The stretch between stops that a drag covers. A bay that the pointer is well inside counts whole.
function span(stops, a, b) {
  const cell = (at) => Math.max(0, Math.min(stops.length - 2, stops.findLastIndex((it) => it <= at)));
  const stop = (at, past) => cell(at) + ((at - stops[cell(at)]) / (stops[cell(at) + 1] - stops[cell(at)]) > past);
  const first = stop(Math.min(a, b), 0.7), last = stop(Math.max(a, b), 0.3), middle = cell((a + b) / 2);
  return first < last ? [stops[first], stops[last]] : [stops[middle], stops[middle + 1]];
}

export default {
  template: `
    <div class="board" :class="'is-' + (pan ? 'pan' : scene.gesture)" :data-edits="scene.edits">
      <svg @pointerdown="down" @pointermove="move" @pointerup="up" @pointercancel="drop" @pointerleave="at = null"
           @wheel.prevent="wheel" @contextmenu.prevent>
        <g v-if="box" class="world" :transform="world">
          <image v-if="scene.underlay" v-bind="scene.underlay" preserveAspectRatio="none" />
          <g :class="{ traced: scene.underlay }" :transform="'scale(' + scene.scale + ')'" v-html="drawing"></g>
          <path class="over is-mesh" :d="mesh" />
          <path v-for="(d, name) in scene.outlines" :class="'over is-' + name" :d="d" />
          <path :class="'over ghost is-' + scene.gesture" :d="ghost" />
        </g>
        <text v-if="size" class="size" :x="pixel[0] + 14" :y="pixel[1] - 12">{{ size }}</text>
      </svg>
    </div>`,
  props: { drawing: String, scene: Object, keys: Array },
  data: () => ({ box: null, centre: [0, 0], mm: 1, pixel: [0, 0], at: null, from: null, pan: null, alt: false }),
  computed: {
    world() {
      const [x, y] = this.centre;
      return `translate(${this.box[0] / 2} ${this.box[1] / 2}) scale(${1 / this.mm}) translate(${-x} ${y})`;
    },
    isFine() {
      return this.scene.fine || this.alt || this.scene.gesture === "grid";
    },
    mesh() {
      if (!this.isFine || ["none", "select", "free"].includes(this.scene.gesture)) return "";
      const [xs, ys] = this.scene.fine_stops;
      return [...xs.map((x) => `M${x} ${-ys[0]}V${-ys.at(-1)}`), ...ys.map((y) => `M${xs[0]} ${-y}H${xs.at(-1)}`)].join("");
    },
    shape() {
      const kind = this.scene.gesture, from = this.from ?? this.at, reach = REACH_PX * this.mm;
      if (!this.at || this.pan || kind === "none") return null;
      const isClick = Math.hypot(from[0] - this.at[0], from[1] - this.at[1]) < reach, to = isClick ? from : this.at;
      if (kind === "select" || kind === "free") return { start: from, end: to };
      const stops = this.isFine ? this.scene.fine_stops : this.scene.stops;
      const [a, b] = [from, to].map((point) => point.map((at, axis) => nearest(stops[axis], at)));
      if (kind === "point") return { start: b, end: b };
      if (kind === "grid") {
        const held = this.scene.lines.map((lines, axis) => nearest(lines, from[axis]));
        const gaps = held.map((at, axis) => Math.abs(at - from[axis])), axis = +(gaps[1] < gaps[0]);
        if (gaps[axis] > reach) return { start: b, end: b };
        return { start: b, end: isClick ? held : b, line: [axis, held[axis]] };
      }
      const spans = stops.map((own, axis) => span(own, from[axis], to[axis]));
      if (kind === "line") {
        const off = from.map((at, axis) => Math.abs(at - (isClick ? a : to)[axis])), across = +(off[1] < off[0]);
        if (a[0] !== b[0] && a[1] !== b[1] && off[across] > 3 * reach) return { start: a, end: b };
        if (isClick && off[across] > 4 * reach) return null;
        const along = from[1 - across];
        const isHit = ([axis, at, low, high]) => axis === across && at === a[across] && low < along && along < high;
        if (isClick && !this.isFine) spans[1 - across] = this.scene.bays.find(isHit)?.slice(2) ?? spans[1 - across];
        spans[across] = [a[across], a[across]];
      }
      return { start: spans.map((ends) => ends[0]), end: spans.map((ends) => ends[1]) };
    },
    axis() {
      return this.shape.line?.[0] ?? this.scene.axis;
    },
    ghost() {
      if (!this.shape || this.scene.gesture === "free") return "";
      const { start: [x0, y0], end: [x1, y1] } = this.shape, [left, bottom, right, top] = this.scene.bounds;
      if (this.scene.gesture !== "grid") return `M${x0} ${-y0}H${x1}V${-y1}H${x0}Z`;
      return this.axis ? `M${left} ${-y1}H${right}` : `M${x1} ${-bottom}V${-top}`;
    },
    size() {
      const kind = this.scene.gesture;
      if (!this.shape || kind === "select" || kind === "free") return "";
      const { start, end } = this.shape, sides = end.map((at, axis) => Math.abs(at - start[axis])).filter(Boolean);
      return (kind === "grid" ? [end[this.axis]] : sides).map((side) => side.toLocaleString("en")).join(" × ");
    },
  },
  watch: {
    "scene.name"() { this.fit(); },
    // A drawing that has outgrown the view is fitted again, but never under a drawing tool.
    "scene.bounds"(bounds) {
      const isOut = bounds.some((at, n) => Math.abs(at - this.centre[n % 2]) > (this.box?.[n % 2] * this.mm) / 2);
      if (isOut && !this.isMoved && ["select", "none"].includes(this.scene.gesture)) this.fit();
    },
    "scene.edits"() { document.body.classList.remove("is-waiting"); },
  },
  mounted() {
    this.watcher = new ResizeObserver(() => {
      this.box = [this.$el.clientWidth, this.$el.clientHeight];
      if (!this.isMoved) this.fit();
    });
    this.watcher.observe(this.$el);
    for (const type of ["keydown", "keyup"]) addEventListener(type, this.key);
  },
  unmounted() {
    this.watcher.disconnect();
    for (const type of ["keydown", "keyup"]) removeEventListener(type, this.key);
  },
  methods: {
    fit() {
      if (!this.box) return;
      const [left, bottom, right, top] = this.scene.bounds;
      this.centre = [(left + right) / 2, (bottom + top) / 2];
      this.mm = Math.max((right - left) / (this.box[0] - 16), (top - bottom) / (this.box[1] - 16), 0.1);
      this.isMoved = false;
    },
    zoom(factor, about = this.centre) {
      const mm = Math.min(2000, Math.max(0.2, this.mm / factor));
      this.centre = about.map((at, axis) => at + ((this.centre[axis] - at) * mm) / this.mm);
      [this.mm, this.isMoved] = [mm, true];
    },
    point(event) {
      const { left, top } = this.$el.getBoundingClientRect();
      const [x, y] = (this.pixel = [event.clientX - left, event.clientY - top]);
      return [this.centre[0] + (x - this.box[0] / 2) * this.mm, this.centre[1] - (y - this.box[1] / 2) * this.mm];
    },
    wheel(event) {
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), this.point(event));
    },
    down(event) {
      document.activeElement?.blur();
      event.currentTarget.setPointerCapture(event.pointerId);
      this.at = this.point(event);
      if (event.button || this.isSpace || this.scene.gesture === "none") this.pan = this.at;
      else this.from = this.at;
    },
    move(event) {
      [this.at, this.alt] = [this.point(event), event.altKey];
      if (!this.pan) return;
      this.centre = this.centre.map((at, axis) => at + this.pan[axis] - this.at[axis]);
      this.isMoved = true;
    },
    up(event) {
      this.move(event);
      if (this.from && this.shape) {
        document.body.classList.add("is-waiting");
        const shift = event.shiftKey || event.ctrlKey || event.metaKey;
        this.$emit("gesture", { ...this.shape, reach: REACH_PX * this.mm, shift });
      }
      this.drop();
    },
    drop() {
      this.from = this.pan = null;
    },
    key(event) {
      // By the key's place where a Japanese input method hides its letter.
      const letter = /^[!-~]$/.test(event.key) ? event.key.toUpperCase() : event.code.replace(/^(Key|Digit)/, "");
      const name = (event.ctrlKey || event.metaKey ? (event.shiftKey ? "Ctrl+Shift+" : "Ctrl+") : "") + letter;
      const isTyping = event.target.closest?.(".q-field"), isDown = event.type === "keydown";
      if (letter === "Space") this.isSpace = isDown && !isTyping;
      if (event.key === "Alt") {
        this.alt = isDown;
        event.preventDefault(); // or Windows would open the browser's menu
      }
      if (!isDown || event.altKey || document.querySelector(".q-dialog") || (isTyping && name !== "Ctrl+S")) return;
      if (name === "F") this.fit();
      else if (name === "Escape" && this.from) this.drop();
      else if (this.keys.includes(name)) {
        event.preventDefault();
        document.activeElement?.blur();
        document.body.classList.add("is-waiting");
        this.$emit("shortcut", name);
      }
    },
  },
};
