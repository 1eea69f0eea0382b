package io.rdbkit.live.wire;

import io.rdbkit.live.ServerException;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.buffer.BulkOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A TCP or Unix socket on which every wait ends. Java has no time-out for a write, nor for any use of a Unix socket, so
 * a background thread closes the socket when a call has blocked for too long. One thread at a time may use it.
 *
 * <p>The time-out covers a whole reply, and starts again only after 64 KiB of it. A server that drips a byte now and
 * then therefore cannot hold the caller for ever.
 */
final class TimedSocket implements Closeable {
    private static final int PIECE = 64 * 1024;
    private static final int SEND_BUFFER_SIZE = 1 << 20;
    private static final long NOT_WAITING = Long.MAX_VALUE;
    private static final long WATCH_MILLIS = 50;
    private static final ScheduledThreadPoolExecutor WATCHER = newWatcher();

    private final long timeoutNanos;
    private final long startNanos = System.nanoTime();
    private final Function<@Nullable IOException, ServerException> failures;
    private final Future<?> watch;
    private volatile Closeable socket = () -> {};
    private volatile long deadlineNanos = NOT_WAITING;
    private volatile boolean hasTimedOut;
    private InputStream in = InputStream.nullInputStream();
    private OutputStream out = OutputStream.nullOutputStream();
    private long waitedNanos;
    private long receivedBytes;

    final InputStream input = new BulkInputStream() {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            return receive(target, offset, Math.min(length, PIECE));
        }
    };

    final OutputStream output = new BulkOutputStream() {
        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += PIECE) {
                send(bytes, offset + done, Math.min(length - done, PIECE));
            }
        }
    };

    /** The function words a failure of the socket, or with null a time-out. */
    TimedSocket(Duration timeout, Function<@Nullable IOException, ServerException> failures) {
        this.timeoutNanos = timeout.toNanos();
        this.failures = failures;
        watch = WATCHER.scheduleWithFixedDelay(this::closeIfLate, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Its thread ends soon after the last socket has closed. */
    private static ScheduledThreadPoolExecutor newWatcher() {
        ScheduledThreadPoolExecutor watcher = new ScheduledThreadPoolExecutor(1, task -> {
            Thread thread = new Thread(task, "rdbkit-timeouts");
            thread.setDaemon(true);
            return thread;
        });
        watcher.setRemoveOnCancelPolicy(true);
        watcher.setKeepAliveTime(1, TimeUnit.SECONDS);
        watcher.allowCoreThreadTimeOut(true);
        return watcher;
    }

    void adopt(Socket connected) throws IOException {
        socket = connected;
        in = connected.getInputStream();
        out = connected.getOutputStream();
    }

    void connectTo(String socketFile) throws IOException {
        SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
        socket = channel;
        // Unlike that of TCP, this buffer does not grow by itself, and a server idles whenever it runs dry.
        channel.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER_SIZE);
        deadlineNanos = elapsedNanos() + timeoutNanos;
        try {
            channel.connect(UnixDomainSocketAddress.of(socketFile));
        } catch (IOException e) {
            throw hasTimedOut ? new IOException("it accepts no connection") : e;
        } finally {
            deadlineNanos = NOT_WAITING;
        }
        in = Channels.newInputStream(channel);
        out = Channels.newOutputStream(channel);
    }

    /** Gives the next reply the whole time-out. */
    void restartClock() {
        waitedNanos = 0;
        receivedBytes = 0;
    }

    /** Never returns -1: a server has no reason to hang up while a reply is awaited. */
    private int receive(byte[] target, int offset, int length) throws ServerException {
        long start = elapsedNanos();
        deadlineNanos = start + timeoutNanos - waitedNanos;
        try {
            int count = in.read(target, offset, length);
            if (count < 0) {
                throw new EOFException("closed by the server");
            }
            waitedNanos += elapsedNanos() - start;
            receivedBytes += count;
            if (receivedBytes >= PIECE) {
                restartClock();
            }
            return count;
        } catch (IOException e) {
            throw failures.apply(hasTimedOut ? null : e);
        } finally {
            deadlineNanos = NOT_WAITING;
        }
    }

    private void send(byte[] bytes, int offset, int length) throws ServerException {
        deadlineNanos = elapsedNanos() + timeoutNanos;
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            throw failures.apply(hasTimedOut ? null : e);
        } finally {
            deadlineNanos = NOT_WAITING;
        }
    }

    private long elapsedNanos() {
        return System.nanoTime() - startNanos;
    }

    private void closeIfLate() {
        if (elapsedNanos() > deadlineNanos) {
            hasTimedOut = true;
            close();
        }
    }

    /** Does not block, even under TLS, since Jedis turns lingering off. */
    @Override
    public void close() {
        watch.cancel(false);
        try {
            socket.close();
        } catch (IOException e) {
            // Every reply that matters has been read or given up by now.
        }
    }
}
