// The tables of single keys. Names come as rdbkit shows them: \\ is a backslash, and \xHH any byte that is not text.

const SHOWN_CHARACTERS = 120;

/** Cuts a name into the pieces that each stand for one character or byte. */
const splitName = (name) => name.match(/\\x..|\\\\|./gsu) ?? [];

const isByte = (piece) => piece.startsWith("\\x");

const countBytes = (name) =>
  new TextEncoder().encode(
    splitName(name)
      .map((piece) => (piece[0] === "\\" ? "?" : piece))
      .join(""),
  ).length;

/** A clipboard holds only text, so a name with other bytes goes there in the quotes that redis-cli reads. */
function makeCopyButton(name) {
  const isText = !splitName(name).some(isByte);
  const text = isText ? name.replaceAll("\\\\", "\\") : `"${name.replaceAll('"', '\\"')}"`;
  const copy = button(async () => {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = isText ? "Copied" : "Copied, quoted for redis-cli";
      copy.onblur = () => (copy.textContent = "Copy");
    } catch {
      prompt("This browser keeps its clipboard from the page. Copy the name from here:", text);
    }
  }, "Copy");
  return Object.assign(copy, { className: "action copy", ariaLive: "polite" });
}

function makeName(key) {
  const name = key.whole_key ?? key.key;
  const isWhole = countBytes(name) === key.key_bytes;
  const pieces = splitName(name);
  const code = element("code", { className: "key" }, pieces.slice(0, SHOWN_CHARACTERS).join(""));
  const cell = span("prose", code);
  if (pieces.length > SHOWN_CHARACTERS) {
    const mark = span("muted cut", `… (${formatCount(key.key_bytes)} bytes)`);
    const more = button(
      () => {
        code.textContent = name;
        mark.hidden = isWhole;
        more.remove();
      },
      isWhole ? "Show all" : `Show the first ${formatCount(countBytes(name))} bytes`,
    );
    more.className = "action";
    cell.append(mark, more);
  }
  cell.append(isWhole ? makeCopyButton(name) : span("note", " Too long for this page; a CSV export has it whole."));
  return cell;
}

/** Shows some keys, which are the first in some order, and says so. */
function showKeys(id, keys, { memory, inputs }, ...moreColumns) {
  byId(`${id}-note`).textContent =
    keys.length < memory.keys
      ? `The top ${formatCount(keys.length)} of ${formatKeys(memory.keys)}. Sorting reorders only these.`
      : `All ${formatKeys(memory.keys)}.`;
  showTable(id, keys, [
    { ...textColumn("Key", "key"), show: (unused, key) => makeName(key) },
    ...moreColumns,
    memoryColumn(keys),
    textColumn("Type", "type"),
    textColumn("Encoding", "encoding"),
    countColumn("Elements", "elements"),
    countColumn("Longest", "largest_element_bytes"),
    ...(inputs.length > 1 ? [{ ...textColumn("Input", "input"), show: (name) => span("prose", name) }] : []),
    countColumn("DB", "database"),
    {
      title: "Expires",
      value: (key) => Date.parse(key.expires_at) || (key.expires_at ? Number.MAX_VALUE : Infinity),
      show: (unused, key) => (key.expires_at ? formatTime(key.expires_at) : span("muted", "never")),
    },
  ]);
}

function showTopKeys(report) {
  const { memory } = report;
  showKeys("largest", memory.largest_keys, report);
  showKeys("hottest", memory.hottest_keys, report, countColumn("Frequency", "frequency"));
  showKeys("coldest", memory.coldest_keys, report, { ...countColumn("Idle", "idle_seconds"), show: formatDuration });
}
