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

const formatPowerOfTwo = (bytes) => formatScaled(bytes, 1024, ["", "K", "M", "G", "T", "P"], () => 0);

const formatBriefly = (number) => formatScaled(number, 1000, ["", "k", "M", "G", "T"], (left) => (left < 10 ? 1 : 0));
