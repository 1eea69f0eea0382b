// Fills the page from its data: what `rdbkit info --json` and `rdbkit memory --json` print.

const FAMILIES = { redis: "Redis", valkey: "Valkey", keydb: "KeyDB", dragonfly: "Dragonfly" };

function showHeader({ name, filtered, info }) {
  const fileName = name.split("/").findLast((part) => part) ?? name;
  document.title = `${fileName} · rdbkit report`;
  byId("name").textContent = fileName;
  byId("origin").textContent = [
    `RDB ${info.rdb_version}`,
    info.server_version && `written by ${FAMILIES[info.dialect]} ${info.server_version}`,
    info.created_at && formatTime(info.created_at),
    filtered && "only the keys that pass a filter",
  ]
    .filter(Boolean)
    .join(" · ");
  makeSwitch(byId("theme"), ["Auto", "Light", "Dark"], (theme) => {
    document.documentElement.style.colorScheme = theme === "Auto" ? "" : theme.toLowerCase();
  });
}

function showFigures({ info, memory }) {
  const figure = (title, value, detail) =>
    element(
      "div",
      {},
      element("dt", {}, title),
      element("dd", {}, value),
      element("dd", { className: "note" }, detail),
    );
  const databaseCount = memory.databases.length;
  byId("figures").append(
    figure("Memory", formatSize(memory.bytes), `on ${memory.server} with ${memory.allocator}`),
    figure("Keys", formatCount(memory.keys), `in ${databaseCount} ${databaseCount === 1 ? "database" : "databases"}`),
    figure(
      "Expiring",
      formatShare(memory.expiring_keys, memory.keys),
      `${formatKeys(memory.expiring_keys)} with an expiry`,
    ),
    figure("Snapshot", formatSize(info.snapshot_bytes), `checksum ${info.checksum}`),
  );
  for (const { warning, message } of [...info.remarks, ...memory.remarks]) {
    const label = span(warning ? "pill maybe" : "pill", warning ? "warning" : "note");
    byId("remarks").append(element("li", {}, label, ` ${message}`));
  }
}

function showFile(info) {
  const facts = [
    ...info.files.flatMap((file) => [
      ["File", `${file.name}, ${formatCount(file.bytes)} bytes`],
      ["SHA-256", file.sha256],
    ]),
    ["Wrapped in", info.wrappers.join(", ")],
    ["Functions", info.function_libraries.join(", ")],
    ...info.modules.map((module) => [
      "Module",
      `${module.name} version ${module.version}, keys: ${module.keys}, aux records: ${module.aux_records}`,
    ]),
    ...info.aux.map((field) => [`Aux ${field.name}`, field.value]),
  ];
  for (const [title, value] of facts.filter(([, value]) => value)) {
    byId("file").append(element("dt", {}, title), element("dd", {}, element("code", {}, value)));
  }
}

function showReport(report) {
  const { info, memory } = report;
  const encodings = memory.types.flatMap(({ type, encodings }) => encodings.map((each) => ({ type, ...each })));
  encodings.sort((one, other) => other.bytes - one.bytes);
  showHeader(report);
  showFigures(report);
  showPrefixes(memory);
  showCharts(memory);
  showTotals("types", encodings, textColumn("Type", "type"), textColumn("Encoding", "encoding"));
  showTotals(
    "databases",
    memory.databases,
    textColumn("Database", "database"),
    countColumn("Expiring", "expiring_keys"),
  );
  showKeys("largest", memory.largest_keys);
  showKeys("hottest", memory.hottest_keys, countColumn("Frequency", "frequency"));
  showServers(info.servers);
  showFile(info);
  for (const id of memory.keys === 0 ? ["treemap", "sizes", "expiries"] : []) {
    byId(id).closest("section").hidden = true;
  }
}

showReport(JSON.parse(byId("data").textContent));
