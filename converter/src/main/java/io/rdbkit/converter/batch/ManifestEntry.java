package io.rdbkit.converter.batch;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.CountedLoss;
import io.rdbkit.converter.report.ReportJson;
import io.rdbkit.converter.report.StatedRemark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What the manifest says of one input. What is not known is empty.
 *
 * @param options the checksum of the options
 * @param outputSha256 after a failure, that of the output which an earlier run has left there
 */
record ManifestEntry(
        String input,
        String output,
        String error,
        String inputSha256,
        String outputSha256,
        String options,
        String target,
        long keysWritten,
        List<Loss> losses,
        List<Remark> remarks) {

    static ManifestEntry failed(String input, String output, String error, String earlierOutputSha256) {
        return new ManifestEntry(input, output, error, "", earlierOutputSha256, "", "", 0, List.of(), List.of());
    }

    ManifestEntry withNames(String newInput, String newOutput) {
        return new ManifestEntry(
                newInput, newOutput, error, inputSha256, outputSha256, options, target, keysWritten, losses, remarks);
    }

    void write(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("input", input);
        json.writeStringField("output", output);
        json.writeStringField("status", error.isEmpty() ? "converted" : "failed");
        if (error.isEmpty()) {
            json.writeStringField("input_sha256", inputSha256);
            json.writeStringField("output_sha256", outputSha256);
            json.writeStringField("options_sha256", options);
            json.writeStringField("target", target);
            json.writeNumberField("keys_written", keysWritten);
            writeLosses(json);
            ReportJson.writeRemarks(json, remarks);
        } else {
            json.writeStringField("error", error);
            if (!outputSha256.isEmpty()) {
                json.writeStringField("earlier_output_sha256", outputSha256);
            }
        }
        json.writeEndObject();
    }

    /** Samples are left out, so that a manifest names no key. */
    private void writeLosses(JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("losses");
        for (Loss loss : losses) {
            json.writeStartObject();
            json.writeStringField("kind", loss.kind().label());
            json.writeNumberField("count", loss.count());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    /** Reads the object whose start is the current token. Unknown fields are passed over. */
    static ManifestEntry read(JsonParser json) throws IOException {
        if (!json.isExpectedStartObjectToken()) {
            throw new JsonParseException(json, "expected an object for a file");
        }
        Map<String, String> fields = new HashMap<>();
        List<Loss> losses = List.of();
        List<Remark> remarks = List.of();
        long keysWritten = 0;
        for (String name; (name = json.nextFieldName()) != null; json.skipChildren()) {
            JsonToken value = json.nextToken();
            if (name.equals("losses")) {
                losses = readObjects(json, ManifestEntry::toLoss);
            } else if (name.equals("remarks")) {
                remarks = readObjects(json, ManifestEntry::toRemark);
            } else if (name.equals("keys_written")) {
                keysWritten = json.getValueAsLong();
            } else if (value == JsonToken.VALUE_STRING) {
                fields.put(name, json.getText());
            }
        }
        String input = fields.get("input");
        String output = fields.get("output");
        if (input == null || output == null) {
            throw new JsonParseException(json, "expected a file's input and output");
        }
        if (!"converted".equals(fields.get("status"))) {
            return failed(
                    input,
                    output,
                    fields.getOrDefault("error", "failed"),
                    fields.getOrDefault("earlier_output_sha256", ""));
        }
        return new ManifestEntry(
                input,
                output,
                "",
                fields.getOrDefault("input_sha256", ""),
                fields.getOrDefault("output_sha256", ""),
                fields.getOrDefault("options_sha256", "").intern(),
                fields.getOrDefault("target", "").intern(),
                keysWritten,
                losses,
                remarks);
    }

    /** Reads an array of flat objects. */
    private static <T> List<T> readObjects(JsonParser json, Function<Map<String, String>, T> maker) throws IOException {
        List<T> items = new ArrayList<>();
        while (json.nextToken() == JsonToken.START_OBJECT) {
            Map<String, String> fields = new HashMap<>();
            for (String name; (name = json.nextFieldName()) != null; json.skipChildren()) {
                json.nextToken();
                fields.put(name, json.getText());
            }
            try {
                items.add(maker.apply(fields));
            } catch (IllegalArgumentException e) {
                throw new JsonParseException(json, "expected a known kind and a count", e);
            }
        }
        if (json.currentToken() != JsonToken.END_ARRAY) {
            throw new JsonParseException(json, "expected an array of objects");
        }
        return List.copyOf(items);
    }

    private static Loss toLoss(Map<String, String> fields) {
        return new CountedLoss(
                LossKind.parse(fields.getOrDefault("kind", "")),
                Long.parseLong(fields.getOrDefault("count", "")),
                List.of(),
                true);
    }

    private static Remark toRemark(Map<String, String> fields) {
        return new StatedRemark(
                fields.getOrDefault("id", ""),
                true,
                Long.parseLong(fields.getOrDefault("count", "")),
                fields.getOrDefault("message", ""));
    }
}
