package io.rdbkit.converter.reshape;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.OutputCheck;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one output of a conversion or a merge. It is started when it is first needed. */
public final class SingleOutput implements Outputs, Closeable {
    private final Destination destination;
    private final List<Source> inputs;
    private final int threads;
    private final @Nullable OutputCheck check;
    private @Nullable OutputFile file;

    public SingleOutput(Destination destination, List<Source> inputs, ConvertOptions options) {
        this.destination = destination;
        this.inputs = inputs;
        check = options.check().orElse(null);
        threads = options.threads();
    }

    private OutputFile file() throws IOException {
        if (file == null) {
            file = OutputFile.create(destination, inputs).compressingOn(threads);
            if (check != null && !file.isStaged()) {
                throw new UsageException(destination + " cannot be read back to check it. Write to a file.");
            }
        }
        return file;
    }

    @Override
    public OutputStream open(int part) throws IOException {
        return file().stream();
    }

    @Override
    public boolean canRestart() throws IOException {
        return file().isStaged();
    }

    @Override
    public void restart() throws IOException {
        close();
    }

    /** Gives the output its name, unless a loss was not allowed or the check fails. Returns the report. */
    public ConversionReport commit(ConversionReport report) throws IOException {
        Conversion.refuseLosses(report);
        if (check != null) {
            check.check(file().finish().orElseThrow(), report);
        }
        file().commit();
        return report;
    }

    @Override
    public void close() throws IOException {
        OutputFile open = file;
        file = null;
        if (open != null) {
            open.close();
        }
    }
}
