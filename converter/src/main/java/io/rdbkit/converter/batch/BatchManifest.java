package io.rdbkit.converter.batch;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The list, in an output folder, of what each output was made from. Several threads may use it. */
final class BatchManifest {
    static final String NAME = "manifest.json";
    static final JsonFactory JSON = new JsonFactory();
    private static final String FORMAT = "rdbkit-batch-1";

    private final Path folder;

    /** By output. */
    private final SortedMap<String, ManifestEntry> entries = new TreeMap<>();

    BatchManifest(Path folder) {
        this.folder = folder;
    }

    /** Reads the folder's manifest, if it has one. A file of that name that is none stops the run, unless it may be replaced. */
    void read(boolean mayReplace) throws IOException {
        Path file = folder.resolve(NAME);
        if (!Files.exists(file)) {
            return;
        }
        try (JsonParser json = JSON.createParser(Files.newInputStream(file))) {
            parse(json).forEach(this::put);
        } catch (JsonProcessingException | CharConversionException e) {
            JsonLocation place = e instanceof JsonProcessingException fault ? fault.getLocation() : null;
            if (!mayReplace) {
                throw new UsageException(
                        file + (place == null ? "" : ", line " + place.getLineNr())
                                + ": this is not a batch's manifest, or it is damaged. Choose another folder, or convert everything again with --force.",
                        e);
            }
        }
    }

    private static List<ManifestEntry> parse(JsonParser json) throws IOException {
        List<ManifestEntry> read = new ArrayList<>();
        String format = "";
        if (json.nextToken() == JsonToken.START_OBJECT) {
            for (String name; (name = json.nextFieldName()) != null; json.skipChildren()) {
                if (json.nextToken() == JsonToken.START_ARRAY && name.equals("files")) {
                    while (json.nextToken() != JsonToken.END_ARRAY) {
                        read.add(ManifestEntry.read(json));
                    }
                } else if (name.equals("format")) {
                    format = json.getText();
                }
            }
        }
        if (!format.equals(FORMAT)) {
            throw new JsonParseException(json, "expected the format " + FORMAT);
        }
        return read;
    }

    synchronized @Nullable ManifestEntry get(String output) {
        return entries.get(output);
    }

    synchronized void put(ManifestEntry entry) {
        entries.put(entry.output(), entry);
    }

    /** Writes the entries of this run's outputs, and of earlier ones that are still there. */
    synchronized void write(Set<String> outputs, List<Source> inputs) throws IOException {
        try (OutputFile file =
                OutputFile.create(Destination.of(folder.resolve(NAME)).withOverwrite(true), inputs)) {
            try (JsonGenerator json = JSON.createGenerator(file.stream()).useDefaultPrettyPrinter()) {
                json.writeStartObject();
                json.writeStringField("format", FORMAT);
                json.writeArrayFieldStart("files");
                for (ManifestEntry entry : entries.values()) {
                    if (outputs.contains(entry.output()) || isPresent(entry.output())) {
                        entry.write(json);
                    }
                }
                json.writeEndArray();
                json.writeEndObject();
                json.writeRaw('\n');
            }
            file.commit();
        }
    }

    private boolean isPresent(String output) {
        try {
            return Files.isRegularFile(
                    folder.resolve(FileNames.pathOf(FileNames.fromManifest(output), folder.getFileSystem())));
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}
