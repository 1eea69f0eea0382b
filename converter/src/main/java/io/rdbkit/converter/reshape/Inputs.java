package io.rdbkit.converter.reshape;

import io.rdbkit.converter.file.FileStamp;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sources that can be read more than once. A stream or a pipe is copied, as it is stored, to a temporary file. */
final class Inputs implements Closeable {
    private record Copy(long start, long end) {}

    private final List<Source> sources;
    private final Map<Integer, Copy> copies = new HashMap<>();
    private final List<FileStamp> stamps = new ArrayList<>();
    private final SpillFile copied = new SpillFile();

    Inputs(List<Source> sources) {
        this.sources = sources;
    }

    /** Without this, each source can be opened once only. */
    void prepareForRereading() throws IOException {
        for (int i = 0; i < sources.size(); i++) {
            if (sources.get(i).canBeReadAgain()) {
                stamps.add(new FileStamp(sources.get(i).path().orElseThrow()));
                continue;
            }
            long start = copied.size();
            try (InputStream in = sources.get(i).openStored()) {
                in.transferTo(copied);
            }
            copies.put(i, new Copy(start, copied.size()));
        }
    }

    int count() {
        return sources.size();
    }

    RecordDecoder open(int index) throws IOException {
        Source source = withoutProgress(index);
        return RecordDecoder.open(
                sources.get(index).progress().map(source::withProgress).orElse(source));
    }

    FileHeader header(int index) throws IOException {
        try (RecordDecoder file = RecordDecoder.open(withoutProgress(index))) {
            return file.header();
        }
    }

    private Source withoutProgress(int index) throws IOException {
        Source given = sources.get(index);
        Copy copy = copies.get(index);
        Source source = copy != null
                ? Source.of(copied.open(copy.start, copy.end), given.name())
                : given.path().isPresent()
                        ? Source.of(given.path().get())
                        : Source.of(given.openStored(), given.name());
        return given.member().map(source::withMember).orElse(source);
    }

    void checkUnchanged() throws IOException {
        for (FileStamp stamp : stamps) {
            stamp.checkUnchanged();
        }
    }

    @Override
    public void close() throws IOException {
        copied.close();
    }
}
