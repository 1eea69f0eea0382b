// Histograms of key sizes, times to live and idle times.

const PERIODS = {
  expired: "expired",
  minute: "≤ 1 min",
  hour: "≤ 1 hour",
  day: "≤ 1 day",
  week: "≤ 7 days",
  month: "≤ 30 days",
  year: "≤ 1 year",
  later: "later",
  longer: "longer",
  never: "never",
};

/** Draws a row for each bin, with a bar by memory or by keys. Rows have room for their figures at any width. */
function showHistogram(id, bins, labelOf) {
  byId(id).closest("section").hidden = !bins.some((bin) => bin.keys > 0);
  makeSwitch(byId(`${id}-measure`), ["Memory", "Keys"], (measure) => {
    const valueOf = (bin) => (measure === "Keys" ? bin.keys : bin.bytes);
    const highest = Math.max(1, ...bins.map(valueOf));
    const rows = bins.map((bin) => {
      const bar = span(bin.keys > 0 ? "bar" : "bar empty");
      bar.style.width = `${(100 * valueOf(bin)) / highest}%`;
      return element(
        "div",
        { role: "listitem" },
        span("label", labelOf(bin)),
        span("lane", bar),
        span("value", bin.keys > 0 ? formatSize(bin.bytes) : ""),
        span("count", formatKeys(bin.keys)),
      );
    });
    byId(id).replaceChildren(...rows);
  });
}

function showCharts(memory, inputCount) {
  showHistogram("sizes", memory.sizes, (bin) => `≤ ${formatPowerOfTwo(bin.up_to_bytes)}`);
  showHistogram("expiries", memory.expiries, (bin) => PERIODS[bin.period]);
  showHistogram("idle", memory.idle_times, (bin) => PERIODS[bin.period]);
  const start = inputCount > 1 ? "when each snapshot was written" : formatTime(memory.reference_time);
  byId("expiries-note").textContent = `Times count from ${start}.`;
}
