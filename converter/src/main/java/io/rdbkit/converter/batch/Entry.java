package io.rdbkit.converter.batch;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the manifest says of one input. What is not known is empty.
 *
 * @param options the checksum of the options
 * @param outputSha256 after a failure, that of the output which an earlier run has left there
 */
record Entry(
        String input,
        String output,
        String error,
        String inputSha256,
        String outputSha256,
        String options,
        String target,
        long keyCount,
        List<String> warnings) {

    static Entry failed(String input, String output, String error, String earlierOutputSha256) {
        return new Entry(input, output, error, "", earlierOutputSha256, "", "", 0, List.of());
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
            json.writeNumberField("keys_written", keyCount);
            json.writeFieldName("warnings");
            json.writeArray(warnings.toArray(new String[0]), 0, warnings.size());
        } else {
            json.writeStringField("error", error);
            if (!outputSha256.isEmpty()) {
                json.writeStringField("earlier_output_sha256", outputSha256);
            }
        }
        json.writeEndObject();
    }

    /** Reads the object whose start is the current token. Unknown fields are passed over. */
    static Entry read(JsonParser json) throws IOException {
        if (!json.isExpectedStartObjectToken()) {
            throw new JsonParseException(json, "expected an object for a file");
        }
        Map<String, String> fields = new HashMap<>();
        List<String> warnings = new ArrayList<>();
        long keyCount = 0;
        for (String name; (name = json.nextFieldName()) != null; json.skipChildren()) {
            JsonToken value = json.nextToken();
            if (name.equals("warnings") && value == JsonToken.START_ARRAY) {
                for (; json.nextToken() != JsonToken.END_ARRAY; json.skipChildren()) {
                    warnings.add(json.getText());
                }
            } else if (name.equals("keys_written")) {
                keyCount = json.getValueAsLong();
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
        return new Entry(
                input,
                output,
                "",
                fields.getOrDefault("input_sha256", ""),
                fields.getOrDefault("output_sha256", ""),
                fields.getOrDefault("options_sha256", "").intern(),
                fields.getOrDefault("target", "").intern(),
                keyCount,
                List.copyOf(warnings));
    }
}
