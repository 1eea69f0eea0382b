// Building blocks. Text reaches the page only through element() and textContent, so it can never become markup.

const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const span = (className, ...children) => element("span", { className }, ...children);

const button = (onclick, ...children) => element("button", { type: "button", onclick }, ...children);

/** Fills a group with buttons of which one is pressed, and chooses the first. */
function makeSwitch(group, labels, choose) {
  const press = (chosen) => {
    buttons.forEach((each, index) => (each.ariaPressed = String(labels[index] === chosen)));
    choose(chosen);
  };
  const buttons = labels.map((label) => button(() => press(label), label));
  group.replaceChildren(...buttons);
  press(labels[0]);
}

const formatCount = (number) => number.toLocaleString("en-US");

const formatKeys = (number) => `${formatCount(number)} ${number === 1 ? "key" : "keys"}`;

const formatShare = (part, whole) => `${((100 * part) / (whole || 1)).toFixed(1)}%`;

const formatTime = (time) => time.replace("T", " ").replace(/(\.\d+)?Z/, " UTC");

function formatScaled(number, base, units, digits) {
  let unit = 0;
  for (; number >= base - 0.05 && unit < units.length - 1; unit++) {
    number /= base;
  }
  return number.toFixed(unit === 0 ? 0 : digits(number)) + units[unit];
}

const formatSize = (bytes) => formatScaled(bytes, 1000, [" B", " kB", " MB", " GB", " TB", " PB"], () => 1);

const formatPowerOfTwo = (bytes) => formatScaled(bytes, 1024, [" B", " KiB", " MiB", " GiB", " TiB", " PiB"], () => 0);

const formatSigned = (change, format) => (change > 0 ? "+" : change < 0 ? "−" : "") + format(Math.abs(change));

const formatGrowth = (before, now) =>
  before === 0 && now > 0 ? "new" : formatSigned(now - before, (change) => formatShare(change, before));

function formatDuration(seconds) {
  const units = { d: 86400, h: 3600, min: 60 };
  const [name, length] = Object.entries(units).find(([, length]) => seconds >= 2 * length) ?? ["s", 1];
  return `${formatCount(Math.floor(seconds / length))} ${name}`;
}
