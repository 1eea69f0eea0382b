package io.rdbkit.inspector.damage.explain;

import io.rdbkit.converter.encode.PayloadFooter;
import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.SequenceInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The input with its wrappers off, to be read as often as the explanation needs. A pipe is first copied to a spool,
 * unless it is a snapshot or a log that is explained whole, which takes one pass.
 */
public final class Content implements Closeable {
    private final Source source;
    private final boolean unwraps;
    private final Spool spool = new Spool();

    private Bytes head = Bytes.of("");
    private @Nullable InputStream onlyPass;
    private boolean isSpooled;
    private boolean isLog;
    private @Nullable Image image;
    private @Nullable RdbException spoolFault;
    private @Nullable PayloadFooter footer;

    private Content(Source source, boolean unwraps) {
        this.source = source;
        this.unwraps = unwraps;
    }

    public static Content open(Source source, ExplainOptions options) throws IOException {
        // A value's first bytes may happen to be a wrapper's magic, so one whose format is given is taken as it is.
        Content content = new Content(source, hasRecords(options.format().orElse(Explanation.Format.SNAPSHOT)));
        try {
            content.start(options.key().isEmpty() && options.offset().isEmpty());
            return content;
        } catch (IOException | RuntimeException e) {
            content.close();
            throw e;
        }
    }

    static boolean hasRecords(Explanation.Format format) {
        return format == Explanation.Format.SNAPSHOT || format == Explanation.Format.LOG;
    }

    private void start(boolean explainsAll) throws IOException {
        InputStream opened = open();
        isLog = opened instanceof SnapshotStream stream && stream.startsWithCommands();
        PushbackInputStream in = new PushbackInputStream(opened, FileHeader.SIZE);
        onlyPass = in;
        head = Bytes.of(in.readNBytes(FileHeader.SIZE));
        in.unread(head.toByteArray());
        if (explainsAll && unwraps && !source.canBeReadAgain() && (isSnapshot() || isLog)) {
            return;
        }
        onlyPass = null;
        try (in) {
            isSpooled = !source.canBeReadAgain();
            if (isSpooled) {
                in.transferTo(spool);
            }
        } catch (RdbException fault) {
            spoolFault = fault; // What came before a wrapper's damage can still be explained.
        }
    }

    String name() {
        return source.name();
    }

    /** The first bytes, as many as a snapshot's header has. */
    Bytes head() {
        return head;
    }

    boolean isSnapshot() {
        String start = head.utf8();
        return start.startsWith("REDIS") || start.startsWith("VALKEY");
    }

    /** Whether this is a log with no snapshot. */
    boolean isLog() {
        return isLog;
    }

    /** The bytes at any offset, for which a wrapped input is copied to a temporary file. */
    Image image() throws IOException {
        if (image == null) {
            image = Image.open(reopen());
        }
        return image;
    }

    InputStream open() throws IOException {
        if (onlyPass != null) {
            return onlyPass;
        }
        if (!isSpooled) {
            return unwraps ? SnapshotStream.open(source) : source.openStored();
        }
        return new SequenceInputStream(spool.open(), new BulkInputStream() {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                if (spoolFault != null) {
                    throw spoolFault;
                }
                return -1;
            }
        });
    }

    Source reopen() throws IOException {
        return onlyPass == null && !isSpooled ? source : Source.of(open(), name());
    }

    PayloadFooter footer() throws IOException {
        if (footer == null) {
            try (InputStream in = open()) {
                footer = PayloadFooter.read(in);
            }
        }
        return footer;
    }

    /** Whether there is room for all of the bytes, and for the copies that reading and mending them take. */
    boolean fitsMemory() throws IOException {
        return footer().contentLength()
                <= Math.min(Limits.MAX_HELD_BYTES - 1, Runtime.getRuntime().maxMemory() / 8);
    }

    byte[] whole() throws IOException {
        long length = footer().contentLength();
        if (!fitsMemory()) {
            throw new RdbException(
                            RdbException.Kind.LIMIT,
                            0,
                            "a bare value that fits an eighth of the Java heap",
                            length + " bytes")
                    .inSource(name())
                    .advise("Give Java more memory, as in JAVA_OPTS=-Xmx8g.");
        }
        try (InputStream in = open()) {
            return in.readNBytes((int) length);
        }
    }

    @Override
    public void close() throws IOException {
        Image opened = image;
        try (spool;
                opened) {
            if (onlyPass != null) {
                onlyPass.close();
            }
        }
    }
}
