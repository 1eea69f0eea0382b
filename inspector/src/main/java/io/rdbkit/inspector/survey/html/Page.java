package io.rdbkit.inspector.survey.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.report.ReportJson;
import io.rdbkit.converter.report.Sha256;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fills the slots of report.html. Whatever comes from the snapshot is in one block of JSON, which the script shows
 * only as text. The page's policy allows nothing but that script and its style, each by its hash.
 */
public final class Page {
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
    private static final List<String> SCRIPTS = List.of(
            "elements.js", "treemap.js", "charts.js", "tables.js", "keys.js", "servers.js", "growth.js", "report.js");

    /** One of the snapshots that the page is about. */
    public record Input(String name, SnapshotInfo info) {}

    private Page() {}

    public static void write(List<Input> inputs, MemoryReport memory, MemoryOptions options, OutputStream out)
            throws IOException {
        StringBuilder scripts = new StringBuilder();
        for (String file : SCRIPTS) {
            scripts.append('\n').append(resource(file));
        }
        String script = scripts.toString();
        String style = "\n" + resource("report.css");
        String data = ReportJson.toJson(memory, (json, unused) -> {
            ReportJson.writeObjects(json, "inputs", inputs, (inner, input) -> {
                inner.writeStringField("name", Bytes.of(input.name()).toString());
                inner.writeFieldName("info");
                inner.writeRawValue(input.info().toJson());
            });
            ReportJson.writeTexts(
                    json,
                    "older",
                    options.older().stream()
                            .map(older -> Bytes.of(older.name()))
                            .toList());
            json.writeBooleanField("filtered", options.filter().picksKeys());
            // The name is text that may have escapes in it already, so its backslashes stay single.
            json.writeStringField(
                    "filter", Bytes.of(options.filterName()).toString().replace("\\\\", "\\"));
            json.writeFieldName("memory");
            json.writeRawValue(memory.toJson());
        });
        Map<String, String> slots = Map.of(
                "policy",
                "default-src 'none'; style-src " + hash(style) + "; script-src " + hash(script)
                        + "; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
                "style",
                "<style>" + style + "</style>",
                "script",
                "<script type=\"module\">" + script + "</script>",
                // Without a "<", nothing in the block can end it or start a comment.
                "data",
                "<script type=\"application/json\" id=\"data\">" + data.replace("<", "\\u003c") + "</script>");
        String template = resource("report.html");
        int at = 0;
        for (Matcher slot = SLOT.matcher(template); slot.find(); at = slot.end()) {
            out.write(template.substring(at, slot.start()).getBytes(UTF_8));
            out.write(requireNonNull(slots.get(slot.group(1))).getBytes(UTF_8));
        }
        out.write(template.substring(at).getBytes(UTF_8));
    }

    /** A browser takes the hash after it has turned every line end into a line feed. */
    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        }
    }

    private static String hash(String text) {
        return "'sha256-"
                + Base64.getEncoder().encodeToString(Sha256.newDigest().digest(text.getBytes(UTF_8))) + "'";
    }
}
