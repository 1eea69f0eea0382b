package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A conversion in memory, and ways to look at its output. */
record Converted(Bytes file, ConversionReport report) {
    static ConvertOptions to(String target, LossKind... allowed) {
        return ConvertOptions.defaults().withTarget(Target.parse(target)).withAllowedLosses(List.of(allowed));
    }

    static Converted of(byte[] input, String target, LossKind... allowed) throws IOException {
        return of(input, to(target, allowed));
    }

    static Converted of(byte[] input, ConvertOptions options) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ConversionReport report = Converter.convert(source(input), Destination.of(out, "out"), options);
        return new Converted(Bytes.of(out.toByteArray()), report);
    }

    static Source source(byte[] file) {
        return Source.of(new ByteArrayInputStream(file), "in");
    }

    /** The losses that stop a conversion with no flag, as kind and count. */
    static Map<LossKind, Long> refusals(byte[] input, String target) {
        DataLossException refusal = catchThrowableOfType(DataLossException.class, () -> of(input, target));
        return refusal == null ? Map.of() : counts(refusal.losses());
    }

    static Map<LossKind, Long> counts(List<Loss> losses) {
        return losses.stream().collect(Collectors.toMap(Loss::kind, Loss::count));
    }

    byte[] bytes() {
        return file.toByteArray();
    }

    List<String> remarkIds() {
        return report.remarks().stream().map(Remark::id).toList();
    }

    RedisServer loadIn(String server, Path folder, String... config) throws IOException {
        return RedisServer.load(server, Files.write(folder.resolve("converted.rdb"), bytes()), config);
    }

    /** Each key's type byte. */
    Map<String, Integer> types() throws IOException {
        Map<String, Integer> types = new TreeMap<>();
        try (RecordDecoder reader = RecordDecoder.open(source(bytes()))) {
            while (reader.nextKey()) {
                types.put(reader.key().toString(), reader.storedType().code());
            }
        }
        return types;
    }

    Map<String, String> aux() throws IOException {
        try (RecordDecoder reader = RecordDecoder.open(source(bytes()))) {
            return reader.header().aux();
        }
    }

    /** The expiry of each element that has one, under "key/member". */
    Map<String, Long> elementExpiries() throws IOException {
        Map<String, Long> expiries = new TreeMap<>();
        try (RdbReader reader = RdbReader.open(source(bytes()))) {
            while (reader.nextKey()) {
                if (List.of(ValueType.HASH, ValueType.SET, ValueType.SORTED_SET).contains(reader.type())) {
                    for (ElementCursor element = reader.elements(); element.next(); ) {
                        expiries.put(reader.key() + "/" + element.member(), element.expiresAtMillis());
                    }
                }
            }
        }
        expiries.values().removeIf(at -> at == KeyHeader.NO_EXPIRY);
        return expiries;
    }
}
