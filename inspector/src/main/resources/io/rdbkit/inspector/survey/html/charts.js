// Histograms of key sizes and of times to live.

const PERIODS = {
  expired: "past",
  hour: "1 h",
  day: "1 d",
  week: "7 d",
  month: "30 d",
  year: "1 y",
  later: "later",
  never: "never",
};

/** Draws a bar for each bin, by memory or by keys. A label that does not fit is still read out. */
function showHistogram(id, bins, labelOf) {
  makeSwitch(byId(`${id}-measure`), ["Memory", "Keys"], (measure) => {
    const valueOf = (bin) => (measure === "Keys" ? bin.keys : bin.bytes);
    const highest = Math.max(1, ...bins.map(valueOf));
    const columns = bins.map((bin) => {
      const value = valueOf(bin);
      const bar = span(value > 0 ? "bar" : "bar empty");
      bar.style.height = `${(80 * value) / highest}%`;
      const description = `${labelOf(bin)}: ${formatKeys(bin.keys)}, ${formatSize(bin.bytes)}`;
      return element(
        "div",
        { role: "listitem", title: description, ariaLabel: description },
        span("value", value > 0 ? formatBriefly(value) : ""),
        bar,
        span("label", labelOf(bin)),
      );
    });
    byId(id).replaceChildren(...columns);
    byId(id).classList.toggle("dense", bins.length > 10);
  });
}

function showCharts(memory) {
  showHistogram("sizes", memory.sizes, (bin) => formatPowerOfTwo(bin.up_to_bytes));
  showHistogram("expiries", memory.expiries, (bin) => PERIODS[bin.period]);
  byId("expiries-note").textContent = `Times count from ${formatTime(memory.reference_time)}.`;
}
