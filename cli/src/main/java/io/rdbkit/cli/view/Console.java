package io.rdbkit.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Source;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The standard streams. Data goes to standard output; progress and remarks go to standard error. */
public final class Console implements Closeable {
    private final InputStream in;
    private final OutputStream out;
    private final PrintStream err;
    private final boolean isSystem;
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private @Nullable Progress progress;
    private boolean outputCarriesData;
    private boolean readerLeft;

    public Console(InputStream in, OutputStream out, OutputStream err) {
        this(in, out, err, false);
    }

    private Console(InputStream in, OutputStream out, OutputStream err, boolean isSystem) {
        this.in = in;
        this.out = out;
        this.err = new PrintStream(err, true, UTF_8);
        this.isSystem = isSystem;
    }

    /** Not {@code System.out}, which hides its failures and follows the locale. */
    public static Console system() {
        return new Console(
                System.in, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err), true);
    }

    /** Closing it does nothing. If the shell has closed it, its descriptor is now one of the JVM's own files. */
    public InputStream in() {
        return new FilterInputStream(in) {
            @Override
            public void close() {}
        };
    }

    /** Standard output for a file's worth of data, unbuffered. A report then goes to standard error instead. */
    public OutputStream data() {
        outputCarriesData = true;
        return new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                send(bytes, offset, length);
            }

            @Override
            public void close() {}
        };
    }

    /** Standard output for a report that the library writes itself, in blocks. */
    public OutputStream report() {
        return new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                endProgress();
                send(bytes, offset, length);
            }
        };
    }

    /** Writes part of a report. Users' bytes must be in their safe form already. */
    public void print(String report) throws IOException {
        endProgress();
        if (outputCarriesData) {
            err.print(report);
            return;
        }
        text.writeBytes(report.getBytes(UTF_8));
        if (text.size() >= 8192) {
            flush();
        }
    }

    public void println(String line) throws IOException {
        print(line + "\n");
    }

    /** Writes a line to standard error. */
    public void remark(String line) {
        synchronized (err) {
            // The bar goes on below the line, as there may be more to read.
            err.print((progress == null ? "" : progress.eraser()) + line + "\n");
        }
    }

    /** Writes each remark to standard error, after the report so far. The prefix says which input it is about. */
    public void remark(List<Remark> remarks, String prefix) throws IOException {
        flush();
        for (Remark remark : remarks) {
            remark(prefix + describe(remark, ""));
        }
    }

    /** Writes remarks on an input as it is opened, on any thread. The subject comes before each message. */
    public void remarkOnOpening(List<Remark> remarks, String subject) {
        remarks.forEach(remark -> remark(describe(remark, subject)));
    }

    private static String describe(Remark remark, String subject) {
        return (remark.isWarning() ? "warning: " : "note: ") + Text.inert(subject + remark.message());
    }

    public void flush() throws IOException {
        byte[] bytes = text.toByteArray();
        text.reset();
        try {
            if (bytes.length > 0) {
                send(bytes, 0, bytes.length);
            }
        } catch (IOException e) {
            throw (IOException) new FileSystemException("standard output", null, e.getMessage()).initCause(e);
        }
    }

    private void send(byte[] bytes, int offset, int length) throws IOException {
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            readerLeft = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
            throw e;
        }
    }

    /** Whether standard output's reader has gone, as {@code head} does once it has enough. */
    public boolean hasReaderLeft() {
        return readerLeft;
    }

    public boolean isInputTerminal() {
        return isTerminal(0);
    }

    public boolean isOutputTerminal() {
        return isTerminal(1);
    }

    /** The source, with a progress bar while it is read if standard error is a terminal. */
    public Source showingProgress(Source source) {
        if (!isTerminal(2)) {
            return source;
        }
        if (progress == null) {
            progress = new Progress(err);
        }
        return source.withProgress(progress.newInput());
    }

    private void endProgress() {
        if (progress != null) {
            progress.end();
        }
    }

    private boolean isTerminal(int descriptor) {
        if (!isSystem) {
            return false;
        }
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException | InvalidPathException e) {
            // Java itself cannot tell for one stream, so away from Linux the launcher does.
            return System.getProperty("rdbkit.terminals", "").contains(Integer.toString(descriptor));
        }
    }

    @Override
    public void close() throws IOException {
        endProgress();
        flush();
    }
}
