// Tables. A column has a title and a value for each row, and may say how to show that value.

function showTable(id, rows, columns, { sortable = true } = {}) {
  const holder = byId(id);
  if (rows.length === 0) {
    holder.closest("section").hidden = true;
    return;
  }
  const body = element("tbody");
  const fill = (ordered) => body.replaceChildren(...ordered.map((row) => makeTableRow(row, columns)));
  const headings = columns.map((column) => {
    const heading = element("th", { scope: "col", className: column.numeric ? "number" : "" });
    heading.append(sortable ? button(() => sortBy(column, heading), column.title) : column.title);
    return heading;
  });

  function sortBy(column, heading) {
    const isDescending = heading.ariaSort ? heading.ariaSort === "ascending" : Boolean(column.numeric);
    headings.forEach((each) => (each.ariaSort = null));
    heading.ariaSort = isDescending ? "descending" : "ascending";
    const compare = (one, other) => (one < other ? -1 : one > other ? 1 : 0) * (isDescending ? -1 : 1);
    fill([...rows].sort((one, other) => compare(column.value(one), column.value(other))));
  }

  fill(rows);
  Object.assign(holder, { className: sortable ? "table limited" : "table", tabIndex: 0, role: "group" });
  holder.ariaLabel = holder.previousElementSibling.textContent;
  holder.append(element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body));
}

function makeTableRow(row, columns) {
  const cells = columns.map(({ value, show = String, numeric }) =>
    element("td", { className: numeric ? "number" : "" }, show(value(row), row)),
  );
  return element("tr", {}, ...cells);
}

const textColumn = (title, field) => ({ title, value: (row) => row[field] });

const countColumn = (title, field) => ({ title, value: (row) => row[field], show: formatCount, numeric: true });

function memoryColumn(rows) {
  const highest = Math.max(1, ...rows.map((row) => row.bytes));
  const show = (bytes) => {
    const fill = span("fill");
    fill.style.width = `${(100 * bytes) / highest}%`;
    return span("gauge", formatSize(bytes), span("track", fill));
  };
  return { title: "Memory", value: (row) => row.bytes, show, numeric: true };
}

function showTotals(id, rows, ...nameColumns) {
  showTable(id, rows, [...nameColumns, countColumn("Keys", "keys"), memoryColumn(rows)]);
}

function showKeys(id, keys, ...moreColumns) {
  showTable(id, keys, [
    { ...textColumn("Key", "key"), show: (key) => element("code", { className: "key" }, key) },
    ...moreColumns,
    memoryColumn(keys),
    textColumn("Type", "type"),
    textColumn("Encoding", "encoding"),
    countColumn("Elements", "elements"),
    countColumn("Longest", "largest_element_bytes"),
    countColumn("DB", "database"),
    {
      title: "Expires",
      value: (key) => Date.parse(key.expires_at) || (key.expires_at ? Number.MAX_VALUE : Infinity),
      show: (unused, key) => (key.expires_at ? formatTime(key.expires_at) : span("muted", "never")),
    },
  ]);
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

function describeLosses(losses) {
  const describe = ({ kind, count, consequence, samples }) =>
    element(
      "div",
      { className: "loss" },
      span("pill maybe", `${kind}: ${formatCount(count)}`),
      span("muted", ` ${consequence} `),
      ...samples.slice(0, 3).map((sample) => element("code", { className: "sample" }, sample)),
    );
  return losses.length === 0 ? span("pill yes", "nothing") : span("prose", ...losses.map(describe));
}

function showServers(servers) {
  const describeLoading = (loads, { reasons }) =>
    span("prose", span(`pill ${loads}`, loads), span("muted", ` ${reasons.join("; ")}`));
  const columns = [
    textColumn("Server", "name"),
    { ...textColumn("Loads it as it is", "loads"), show: describeLoading },
    { ...textColumn("Converting loses", "losses"), show: describeLosses },
  ];
  showTable("servers", groupServers(servers), columns, { sortable: false });
}
