package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.encode.ValuePourer;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PouredValuesTest {
    static List<Dump> dumps() {
        return Dumps.sound();
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void everyValueComesThroughTheEncoderWithNoDifference(Dump dump) throws IOException {
        ConvertOptions options = dump.origin().equals("keydb") ? Exports.to("keydb") : ConvertOptions.defaults();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordDecoder in = RecordDecoder.open(Source.of(dump.path()));
                ValueEncoder encoder = new ValueEncoder(new Lzf());
                ValuePourer pourer = new ValuePourer();
                Conversion conversion = new Conversion(Conversion.targetFor(options, in.header()), options, out)) {
            while (in.next()) {
                if (in.kind() == RecordKind.KEY) {
                    pourer.pour(in, encoder);
                    conversion.addRecord(encoder.openKey(in.key(), new KeyAttributes().copyFrom(in)));
                } else {
                    conversion.addRecord(in);
                }
            }
            Conversion.refuseLosses(conversion.finish());
        }
        List<Difference> differences = new ArrayList<>();
        Differ.diff(
                Source.of(dump.path()), Exports.source(out.toByteArray()), DiffOptions.defaults(), differences::add);
        assertThat(differences).isEmpty();
    }
}
