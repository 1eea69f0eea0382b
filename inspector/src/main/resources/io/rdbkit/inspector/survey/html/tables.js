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
  Object.assign(holder, { tabIndex: 0, role: "group" });
  holder.classList.add("table", sortable ? "limited" : "whole");
  holder.ariaLabel = holder.closest("section").querySelector("h2").textContent;
  holder.append(element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body));

  // A phone shows no scroll bar, so words have to say that there is more.
  const cue = element("p", { className: "note cue" }, "Scroll sideways for more columns →");
  holder.before(cue);
  const updateCue = () => (cue.hidden = holder.scrollWidth <= holder.clientWidth + 1);
  new ResizeObserver(updateCue).observe(holder);
  updateCue();
}

function makeTableRow(row, columns) {
  const cells = columns.map(({ title, value, show = String, numeric }) => {
    const cell = element("td", { className: numeric ? "number" : "" }, show(value(row), row));
    cell.dataset.title = title;
    return cell;
  });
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
