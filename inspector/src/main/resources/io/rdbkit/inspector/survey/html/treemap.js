// The prefix tree, as tiles for the eye and as a list beside them for the keyboard and for screen readers.

const COLOUR_COUNT = 8;
const TILE_HEADING = 46;

/** Cuts a box into one for each node, in rows that keep them close to square. The nodes are sorted by size. */
function squarify(nodes, { x, y, width, height }) {
  const scale = (width * height) / nodes.reduce((sum, node) => sum + node.bytes, 0);
  const areas = nodes.map((node) => node.bytes * scale);
  const boxes = [];
  while (boxes.length < areas.length) {
    const first = boxes.length;
    const side = Math.min(width, height);
    const worstAspect = (sum, last) => Math.max((side / sum) ** 2 * areas[first], (sum / side) ** 2 / areas[last]);
    let end = first + 1;
    let sum = areas[first];
    while (end < areas.length && worstAspect(sum + areas[end], end) <= worstAspect(sum, end - 1)) {
      sum += areas[end++];
    }
    const thickness = sum / side;
    const isColumn = width >= height;
    let along = 0;
    for (const area of areas.slice(first, end)) {
      const length = area / thickness;
      boxes.push(
        isColumn
          ? { x, y: y + along, width: thickness, height: length }
          : { x: x + along, y, width: length, height: thickness },
      );
      along += length;
    }
    [x, width] = isColumn ? [x + thickness, width - thickness] : [x, width];
    [y, height] = isColumn ? [y, height] : [y + thickness, height - thickness];
  }
  return boxes;
}

const nameOf = (node) => node.pattern || "(empty name)";

/** Places a tile by its share of the frame, so that it follows when paper has another width than the screen. */
function makeTile(node, parent, box, frame, className) {
  const tile = element("div", { className });
  tile.title = `${nameOf(node)}\n${formatSize(node.bytes)}, ${formatKeys(node.keys)}`;
  const [left, width] = [box.x, box.width].map((length) => `${(100 * length) / frame.width}%`);
  const [top, height] = [box.y, box.height].map((length) => `${(100 * length) / frame.height}%`);
  Object.assign(tile.style, { left, top, width, height });
  if (box.width > 56 && box.height > 28) {
    tile.append(span("name", node.pattern.slice(parent.pattern.length) || nameOf(node)));
  }
  if (box.width > 56 && box.height > TILE_HEADING) {
    tile.append(span("size", formatSize(node.bytes)));
  }
  return tile;
}

function showPrefixes(memory) {
  const map = byId("treemap");
  const list = byId("branches");
  const path = [{ pattern: "", bytes: memory.bytes, children: memory.prefixes }];
  const colourOf = (index) => `colour-${index % COLOUR_COUNT}`;

  function drawTiles() {
    const parent = path.at(-1);
    const frame = { x: 0, y: 0, width: map.clientWidth, height: map.clientHeight };
    const boxes = squarify(parent.children, frame);
    const tiles = parent.children.map((node, index) => {
      const box = boxes[index];
      const tile = makeTile(node, parent, box, frame, `tile ${colourOf(index)}`);
      const inside = { x: 4, y: TILE_HEADING, width: box.width - 12, height: box.height - TILE_HEADING - 8 };
      if (node.children.length > 0) {
        tile.classList.add("group");
        tile.onclick = () => open(node);
      }
      if (inside.width > 40 && inside.height > 24) {
        const parts = squarify(node.children, inside);
        const withinBorder = { width: box.width - 4, height: box.height - 4 };
        tile.append(...node.children.map((child, at) => makeTile(child, node, parts[at], withinBorder, "tile inner")));
      }
      return tile;
    });
    map.replaceChildren(...tiles);
  }

  function makeRow(node, index) {
    const cells = [
      span(`swatch ${colourOf(index)}`),
      span("name", nameOf(node)),
      span("size", formatSize(node.bytes)),
      span("detail", `${formatKeys(node.keys)} · ${formatShare(node.bytes, memory.bytes)}`),
    ];
    const row = node.children.length > 0 ? button(() => open(node), ...cells) : element("div", {}, ...cells);
    row.className = "branch";
    row.onpointerenter = row.onfocus = () => map.children[index].classList.add("lit");
    row.onpointerleave = row.onblur = () => map.children[index]?.classList.remove("lit");
    return element("li", {}, row);
  }

  function draw() {
    const steps = path.map((node, depth) => {
      const step = button(
        () => goBack(depth),
        depth === 0 ? "All keys" : node.pattern.slice(path[depth - 1].pattern.length),
      );
      step.ariaCurrent = depth === path.length - 1 ? "location" : null;
      return step;
    });
    byId("path").replaceChildren(...steps);
    drawTiles();
    list.replaceChildren(...path.at(-1).children.map(makeRow));
    list.scrollTop = 0;
    byId("can-open").hidden = !path.at(-1).children.some((node) => node.children.length > 0);
    byId("can-go-back").hidden = path.length === 1;
  }

  /** Each move is an entry in the browser's history, which holds the path as indexes. */
  function remember() {
    history.pushState({ path: path.slice(1).map((node, depth) => path[depth].children.indexOf(node)) }, "");
  }

  function recall() {
    path.length = 1;
    for (const index of history.state?.path ?? []) {
      // The file may have been written anew since.
      const node = path.at(-1).children[index];
      if (node?.children.length > 0) {
        path.push(node);
      }
    }
    draw();
  }

  function open(node) {
    path.push(node);
    remember();
    draw();
    byId("path").lastChild.focus({ preventScroll: true });
  }

  function goBack(depth) {
    const [left] = path.splice(depth + 1);
    if (left) {
      remember();
      draw();
      list.children[path.at(-1).children.indexOf(left)].firstChild.focus();
    }
  }

  // It listens on the whole page, since a click on a leaf leaves the focus nowhere.
  document.onkeydown = (event) => {
    if (event.key === "Escape" && path.length > 1) {
      goBack(path.length - 2);
    }
  };
  window.onpopstate = recall;
  byId("too-many-names").hidden = memory.prefixes_exact;
  recall();
  new ResizeObserver(drawTiles).observe(map);
}
