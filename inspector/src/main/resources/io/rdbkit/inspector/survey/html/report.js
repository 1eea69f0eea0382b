// Fills the page from its data: what `rdbkit info --json` prints for each input, and `rdbkit memory --json` for all.

const FAMILIES = { redis: "Redis", valkey: "Valkey", keydb: "KeyDB", dragonfly: "Dragonfly" };

const distinctOf = (inputs, describe) => [...new Set(inputs.map(({ info }) => describe(info)).filter(Boolean))].join(", ");

const formatSettings = (settings) => settings.map(({ name, value }) => `${name} ${value}`).join(", ");

function showHeader({ inputs, filtered, filter, memory }) {
  const fileName = inputs[0].name.split("/").findLast((part) => part) ?? inputs[0].name;
  const title = inputs.length > 1 ? `${fileName} and ${inputs.length - 1} more` : fileName;
  const writers = distinctOf(inputs, (info) => info.server_version && `${FAMILIES[info.dialect]} ${info.server_version}`);
  document.title = `${title} · rdbkit report`;
  byId("name").textContent = title;
  byId("origin").textContent = [
    distinctOf(inputs, (info) => `RDB ${info.rdb_version}`),
    writers && `written by ${writers}`,
    inputs.some(({ info }) => info.created_at) && formatTime(memory.reference_time),
  ]
    .filter(Boolean)
    .join(" · ");
  byId("filter").hidden = !filtered;
  byId("filter").append(filter ? element("code", {}, filter) : "a filter");
  makeSwitch(byId("theme"), ["Auto", "Light", "Dark"], (theme) => {
    document.documentElement.style.colorScheme = theme === "Auto" ? "" : theme.toLowerCase();
  });
}

function showFigures({ inputs, memory }) {
  const figure = (title, value, detail) =>
    element(
      "div",
      {},
      element("dt", {}, title),
      element("dd", {}, value),
      element("dd", { className: "note" }, detail),
    );
  const databaseCount = memory.databases.length;
  const lasting = memory.expiries.find((bin) => bin.period === "never");
  const snapshotBytes = inputs.reduce((sum, { info }) => sum + info.snapshot_bytes, 0);
  byId("figures").append(
    figure("Memory", formatSize(memory.bytes), `of keys, on ${memory.server} with ${memory.allocator}`),
    figure(
      "used_memory",
      formatSize(memory.used_memory),
      `of ${inputs.length > 1 ? `${inputs.length} idle servers` : "an idle server"} with these keys`,
    ),
    figure(
      "Never expires",
      formatSize(lasting.bytes),
      `${formatShare(lasting.bytes, memory.bytes)} of the memory, in ${formatKeys(lasting.keys)}`,
    ),
    figure(
      "Keys",
      formatCount(memory.keys),
      `in ${databaseCount} ${databaseCount === 1 ? "database" : "databases"}; ` +
        `${formatShare(memory.expiring_keys, memory.keys)} expire`,
    ),
    figure("Snapshot", formatSize(snapshotBytes), `checksum ${distinctOf(inputs, (info) => info.checksum)}`),
  );
}

function showRemarks({ inputs, memory }) {
  const add = (className, label, ...text) =>
    byId("remarks").append(element("li", {}, span(`pill ${className}`, label), " ", ...text));
  const addRemark = ({ warning, message }, lead) => add(warning ? "maybe" : "", warning ? "warning" : "note", lead, message);
  memory.exceeded_limits.forEach(({ message }) => add("no", "over a limit", message));
  for (const { name, info } of inputs) {
    info.remarks.forEach((remark) => addRemark(remark, inputs.length > 1 ? `${name}: ` : ""));
  }
  memory.remarks.forEach((remark) => addRemark(remark, ""));
  for (const { settings, keys, saved_bytes } of memory.advice) {
    const saving =
      ` would pack ${formatKeys(keys)} and save ${formatSize(saved_bytes)} of ${formatSize(memory.used_memory)}.` +
      " A packed value is slower to search and to change as it grows.";
    add("", "advice", element("code", {}, formatSettings(settings)), saving);
  }
  if (memory.settings.length > 0) {
    add("", "settings", element("code", {}, formatSettings(memory.settings)));
  }
}

/** The aux fields of a cluster's nodes would fill pages, so they are listed only for a single input. */
function showFiles(inputs) {
  const showAux = ({ name, value, value_bytes }) => [
    `Aux ${name}`,
    countBytes(value) < value_bytes ? `${value}… (${formatCount(value_bytes)} bytes)` : value,
  ];
  const facts = inputs.flatMap(({ info }) => [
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
    ...(inputs.length > 1 ? [["Keys", formatCount(info.keys)]] : info.aux.map(showAux)),
  ]);
  for (const [title, value] of facts.filter(([, value]) => value)) {
    byId("file").append(element("dt", {}, title), element("dd", {}, element("code", {}, value)));
  }
}

function showReport(report) {
  const { inputs, memory } = report;
  const encodings = memory.types.flatMap(({ type, encodings }) => encodings.map((each) => ({ type, ...each })));
  encodings.sort((one, other) => other.bytes - one.bytes);
  showHeader(report);
  showFigures(report);
  showRemarks(report);
  showComparison(memory);
  showGrowth(report);
  showPrefixes(memory);
  showCharts(memory, inputs.length);
  showTotals("types", encodings, textColumn("Type", "type"), textColumn("Encoding", "encoding"));
  showTotals(
    "databases",
    memory.databases,
    textColumn("Database", "database"),
    countColumn("Expiring", "expiring_keys"),
  );
  showTopKeys(report);
  showServers(report);
  showFiles(inputs);
  byId("prefixes").hidden = memory.keys === 0;
}

showReport(JSON.parse(byId("data").textContent));
