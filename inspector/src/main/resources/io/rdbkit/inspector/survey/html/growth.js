// The change since an older snapshot, by type and by prefix.

const MAX_CHANGES = 100;

const leavesOf = (prefixes) => prefixes.flatMap((node) => (node.children.length > 0 ? leavesOf(node.children) : [node]));

function showChanges(id, rows, nameColumn) {
  const sizeColumn = (title, field) => ({ ...countColumn(title, field), show: formatSize });
  const showChange = (change) => span(change > 0 ? "up" : "", formatSigned(change, formatSize));
  showTable(id, rows, [
    nameColumn,
    { ...countColumn("Change", "change"), show: showChange },
    {
      title: "By",
      value: (row) => row.change / row.bytes_before,
      show: (unused, row) => formatGrowth(row.bytes_before, row.bytes),
      numeric: true,
    },
    sizeColumn("Before", "bytes_before"),
    sizeColumn("Now", "bytes"),
    {
      title: "Keys",
      value: (row) => row.keys - row.keys_before,
      show: (change) => formatSigned(change, formatCount),
      numeric: true,
    },
  ]);
}

function showGrowth({ memory: { growth, used_memory }, older }) {
  byId("growth").hidden = !growth;
  if (!growth) {
    return;
  }
  const changed = leavesOf(growth.prefixes)
    .filter((leaf) => leaf.change !== 0 || leaf.keys !== leaf.keys_before)
    .sort((one, other) => Math.abs(other.change) - Math.abs(one.change));
  const showPattern = (unused, node) => span("prose", element("code", {}, nameOf(node)));
  showChanges("type-changes", growth.types, textColumn("Type", "type"));
  showChanges("prefix-changes", changed.slice(0, MAX_CHANGES), { ...textColumn("Prefix", "pattern"), show: showPattern });
  const since = older.join(", ") + (growth.since ? ` (${formatTime(growth.since)})` : "");
  byId("type-changes-note").textContent =
    `Since ${since}, the keys went from ${formatSize(growth.bytes_before)} to ${formatSize(growth.bytes)} ` +
    `(${formatGrowth(growth.bytes_before, growth.bytes)}), and used_memory from ` +
    `${formatSize(growth.used_memory_before)} to ${formatSize(used_memory)}.`;
  byId("prefix-changes-note").textContent =
    changed.length > MAX_CHANGES
      ? `The ${MAX_CHANGES} largest changes of ${formatCount(changed.length)}.`
      : "Every prefix that has changed.";
}
