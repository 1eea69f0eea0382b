package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.inspector.FoundSnapshot;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.SalvagedSnapshot;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The snapshots in an image, as a table or as JSON. */
public final class FoundSnapshots {
    private FoundSnapshots() {}

    public static void printList(Source input, SalvageOptions options, boolean json, Console console)
            throws IOException {
        List<FoundSnapshot> found = new ArrayList<>();
        Salvager.list(input, options, found::add);
        if (json) {
            Json.print(console, out -> {
                out.writeArrayFieldStart("snapshots");
                for (FoundSnapshot snapshot : found) {
                    out.writeStartObject();
                    writeJson(out, snapshot);
                    out.writeEndObject();
                }
                out.writeEndArray();
            });
            return;
        }
        Table table = new Table(">offset", ">bytes", "writer", "written", ">keys", "state");
        for (FoundSnapshot snapshot : found) {
            table.add(
                    Long.toString(snapshot.offset()),
                    Text.count(snapshot.endOffset() - snapshot.offset()),
                    snapshot.writer()
                            .orElse(snapshot.rdbVersion().stream()
                                    .mapToObj(version -> "RDB " + version)
                                    .findAny()
                                    .orElse("")),
                    snapshot.createdAt().map(Instant::toString).orElse(""),
                    Text.count(snapshot.keyCount()),
                    state(snapshot));
        }
        console.print(Text.inert(input.name()) + " holds "
                + (found.isEmpty() ? "no snapshot.\n" : Text.count(found.size(), "snapshot") + ":\n" + table.render()));
    }

    public static void printSalvaged(
            Source input, DestinationFolder folder, SalvageOptions options, boolean json, Console console)
            throws IOException {
        Salvager.salvageAll(input, folder, options, all -> {
            if (json) {
                Json.print(console, out -> writeJson(out, all));
                return;
            }
            String separator = "";
            for (SalvagedSnapshot salvaged : all) {
                String name = folder.path().resolve(salvaged.fileName()).toString();
                console.print(separator + SalvageSummary.text(salvaged.report(), name));
                separator = "\n";
            }
        });
    }

    private static String state(FoundSnapshot snapshot) {
        boolean saysGzipped = snapshot.state() == FoundSnapshot.State.GZIPPED;
        return (snapshot.isGzipped() && !saysGzipped ? "gzipped, " : "") + Text.label(snapshot.state());
    }

    private static void writeJson(JsonGenerator out, List<SalvagedSnapshot> all) throws IOException {
        out.writeArrayFieldStart("snapshots");
        for (SalvagedSnapshot salvaged : all) {
            out.writeStartObject();
            writeJson(out, salvaged.found());
            out.writeStringField("file", salvaged.fileName());
            out.writeObjectFieldStart("report");
            SalvageSummary.writeJson(out, salvaged.report());
            out.writeEndObject();
            out.writeEndObject();
        }
        out.writeEndArray();
    }

    private static void writeJson(JsonGenerator out, FoundSnapshot snapshot) throws IOException {
        out.writeNumberField("offset", snapshot.offset());
        out.writeNumberField("bytes", snapshot.endOffset() - snapshot.offset());
        out.writeStringField("state", Text.label(snapshot.state()));
        out.writeBooleanField("gzipped", snapshot.isGzipped());
        out.writeNumberField("keys", snapshot.keyCount());
        if (snapshot.rdbVersion().isPresent()) {
            out.writeNumberField("rdb_version", snapshot.rdbVersion().getAsInt());
        }
        if (snapshot.writer().isPresent()) {
            out.writeStringField("writer", snapshot.writer().get());
        }
        if (snapshot.createdAt().isPresent()) {
            out.writeStringField("created_at", snapshot.createdAt().get().toString());
        }
    }
}
