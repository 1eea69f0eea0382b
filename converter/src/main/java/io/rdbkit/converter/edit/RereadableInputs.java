package io.rdbkit.converter.edit;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.file.FileStamp;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Sources that can be read more than once. A stream or a pipe is copied, as it is stored, to a temporary file. */
public final class RereadableInputs implements Closeable {
    private final List<Source> sources;
    private final ConvertOptions options;
    private final List<FileStamp> stamps = new ArrayList<>();
    private final SpillFile copies = new SpillFile();

    public RereadableInputs(List<Source> sources, ConvertOptions options) {
        this.options = options;
        this.sources = new ArrayList<>(sources);
    }

    /** Without this, each source can be opened once only. */
    public void prepareForRereading() throws IOException {
        for (int i = 0; i < sources.size(); i++) {
            Source source = sources.get(i);
            if (!source.canBeReadAgain()) {
                sources.set(i, copy(source));
            } else if (source.path().isPresent()) {
                stamps.add(new FileStamp(source.path().get()));
            }
        }
    }

    private Source copy(Source source) throws IOException {
        long start = copies.size();
        try (InputStream in = source.openStored()) {
            in.transferTo(copies);
        }
        long end = copies.size();
        Source copy = source.withContent(() -> copies.open(start, end));
        copy = source.member().map(copy::withMember).orElse(copy);
        return source.progress().map(copy::withProgress).orElse(copy);
    }

    public int count() {
        return sources.size();
    }

    public RecordDecoder open(int index) throws IOException {
        return open(sources.get(index), options);
    }

    /** A log with no snapshot is of use only where its commands are kept. */
    public static RecordDecoder open(Source input, ConvertOptions options) throws IOException {
        return options.keepsCommands() ? RecordDecoder.openLog(input) : RecordDecoder.open(input);
    }

    public FileHeader header(int index) throws IOException {
        try (RecordDecoder file = open(sources.get(index).withoutProgress(), options)) {
            return file.header();
        }
    }

    public void checkUnchanged() throws IOException {
        for (FileStamp stamp : stamps) {
            stamp.checkUnchanged();
        }
    }

    @Override
    public void close() throws IOException {
        copies.close();
    }
}
