// What the data takes on each chosen server, and what each release makes of the files.

const VERDICTS = ["no", "maybe", "yes"];
const SAMPLE_BYTES = 256;

function showComparison({ servers }) {
  const sizeRow = (name, sizeOf) => ({ name, cells: servers.map((each) => formatSize(sizeOf(each))) });
  const rows = [
    ...servers[0].types.map(({ type }, index) => sizeRow(type, (each) => each.types[index].bytes)),
    sizeRow("all keys", (each) => each.bytes),
    sizeRow("used_memory", (each) => each.used_memory),
    {
      name: "against the first",
      cells: servers.map((each, index) => (index === 0 ? "" : formatGrowth(servers[0].used_memory, each.used_memory))),
    },
  ];
  const columns = servers.map(({ server }, index) => ({ title: server, value: (row) => row.cells[index], numeric: true }));
  showTable("comparison", servers.length > 1 ? rows : [], [textColumn("Type", "name"), ...columns], { sortable: false });
}

/** What one release makes of all inputs: the worst verdict, every reason and need, and each file's losses. */
function mergeFits(inputs, index) {
  const fits = inputs.map(({ info }) => info.servers[index]);
  const distinct = (field) => [...new Set(fits.flatMap((fit) => fit[field]))];
  return {
    server: fits[0].server,
    loads: VERDICTS.find((verdict) => fits.some((fit) => fit.loads === verdict)),
    reasons: distinct("reasons"),
    needs: distinct("needs"),
    losses: fits.flatMap((fit, at) =>
      fit.losses.map((loss) => ({ ...loss, where: inputs.length > 1 ? ` of ${inputs[at].name}` : "" })),
    ),
  };
}

/** Joins the releases of one family that fare alike. */
function groupServers(servers) {
  const groups = [];
  for (const { server, ...outcome } of servers) {
    const [family, release] = server.split("-");
    const signature = JSON.stringify([family, outcome]);
    if (groups.at(-1)?.signature === signature) {
      groups.at(-1).name = `${groups.at(-1).server} to ${release}`;
    } else {
      groups.push({ name: server, server, signature, ...outcome });
    }
  }
  return groups;
}

function describeLoss({ kind, amount, where, consequence, samples }) {
  const showSample = (name) =>
    element("code", { className: "sample" }, countBytes(name) < SAMPLE_BYTES ? name : `${splitName(name).slice(0, 60).join("")}…`);
  return element(
    "div",
    { className: "loss" },
    span("pill maybe", kind),
    ` ${amount}${where}: `,
    span("muted", `${consequence} `),
    ...samples.slice(0, 3).map(showSample),
  );
}

/** Green means that the converted file is whole, and that a stock server starts on it. */
function describeConversion(losses, { needs }) {
  if (losses.length + needs.length === 0) {
    return span("pill yes", "nothing");
  }
  const need = element(
    "div",
    { className: "loss" },
    losses.length === 0 ? "no data, but the server " : "The server ",
    span("pill no", "will not start"),
    ` without ${needs.join(" and ")}`,
  );
  return span("prose", ...losses.map(describeLoss), needs.length > 0 ? need : "");
}

function showServers({ inputs, filtered }) {
  const describeLoading = (loads, { reasons }) =>
    span("prose", span(`pill ${loads}`, loads), span("muted", ` ${reasons.join("; ")}`));
  const columns = [
    textColumn("Server", "name"),
    { ...textColumn("Loads it as it is", "loads"), show: describeLoading },
    { ...textColumn("Converting loses", "losses"), show: describeConversion },
  ];
  const fits = inputs[0].info.servers.map((unused, index) => mergeFits(inputs, index));
  showTable("servers", groupServers(fits), columns, { sortable: false });
  byId("servers-note").hidden = !filtered;
}
