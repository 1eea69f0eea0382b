package io.rdbkit.converter.write;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.NewKey;
import io.rdbkit.converter.RdbWriter;
import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.rewrite.Assembly;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The public {@link RdbWriter}. A key's record is made only when the caller moves on, as its value may be growing. */
public final class SnapshotWriter implements RdbWriter {
    private final OutputFile output;
    private final Assembly assembly;
    private final JavaValue key;
    private final ValueEncoder libraries;
    private long recordCount;

    /** Cleared while a step runs, so that one that fails leaves the writer unable to commit. */
    private boolean isUsable = true;

    private SnapshotWriter(OutputFile output, ConvertOptions options) throws IOException {
        this.output = output;
        Lzf lzf = options.usesLzf() ? new Lzf() : null;
        key = new JavaValue(lzf);
        libraries = new ValueEncoder(lzf);
        assembly = new Assembly(new FileHeader(1, Dialect.REDIS, Map.of()), options, output.stream());
    }

    public static RdbWriter open(Destination destination, ConvertOptions options) throws IOException {
        if (options.keepsCommands() || options.check().isPresent()) {
            throw new UsageException("a writer has no commands to keep and no snapshot to be checked against");
        }
        OutputFile output = OutputFile.create(destination, List.of()).compressingOn(options.threads());
        try {
            return new SnapshotWriter(output, options);
        } catch (IOException | RuntimeException e) {
            output.close();
            throw e;
        }
    }

    @Override
    public NewKey key(Bytes name) throws IOException {
        endKey();
        key.begin(JavaValue.view(name));
        isUsable = true;
        return new JavaKey(key);
    }

    @Override
    public NewKey keyLike(RdbReader reader) throws IOException {
        endKey();
        key.begin(reader.key());
        key.attributes.copyFrom(JavaValue.decoderOf(reader));
        isUsable = true;
        return new JavaKey(key);
    }

    @Override
    public void copy(RdbReader reader) throws IOException {
        endKey();
        assembly.add(JavaValue.decoderOf(reader), ++recordCount);
        isUsable = true;
    }

    @Override
    public void writeFunction(Bytes code) throws IOException {
        endKey();
        libraries.begin(ValueType.STRING);
        libraries.string(JavaValue.view(code));
        libraries.end();
        try {
            assembly.add(libraries.openFileRecord(Opcode.FUNCTION, null), ++recordCount);
        } catch (RdbException e) {
            throw new UsageException("a function library: expected " + e.expected() + ", found " + e.found(), e);
        }
        isUsable = true;
    }

    @Override
    public ConversionReport commit() throws IOException {
        endKey();
        ConversionReport report = assembly.finish(0, repeat -> {
            String name = "\"" + repeat.name().abbreviate(100) + "\"";
            String what = repeat.scope() >= 0
                    ? "the key " + name + " of database " + repeat.scope()
                    : (repeat.scope() == Repeats.LIBRARIES ? "the library " : "the function ") + name;
            throw new UsageException(what + " was written twice, and servers refuse such a file");
        });
        output.commit();
        return report;
    }

    private void endKey() throws IOException {
        if (!isUsable) {
            throw new IllegalStateException("the writer has been committed or closed, or an earlier call has failed");
        }
        isUsable = false;
        if (key.isOpen()) {
            assembly.add(key.open(), ++recordCount);
        }
    }

    @Override
    public void close() throws IOException {
        isUsable = false;
        try (output;
                assembly;
                libraries) {
            key.close();
        }
    }
}
