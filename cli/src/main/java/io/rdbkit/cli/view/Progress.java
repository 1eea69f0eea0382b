package io.rdbkit.cli.view;

import io.rdbkit.reader.ProgressListener;
import java.io.PrintStream;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** One bar for all of a command's inputs. It appears only once the command has taken a moment, and leaves no trace. */
final class Progress {
    private static final long DELAY_NANOS = 300_000_000;
    private static final int WIDTH = 78;
    private static final String CLEAR_LINE = "\r\033[K";

    private final PrintStream terminal;
    private final long delayNanos;
    private final long startNanos = System.nanoTime();
    private @Nullable ProgressBar bar;
    private volatile boolean ended;
    private boolean isShown;
    private long done;
    private long total;
    private boolean totalIsKnown = true;

    Progress(PrintStream terminal) {
        this(terminal, DELAY_NANOS);
    }

    Progress(PrintStream terminal, long delayNanos) {
        this.delayNanos = delayNanos;
        this.terminal = terminal;
    }

    ProgressListener newInput() {
        return new ProgressListener() {
            private long lastRead = Long.MAX_VALUE;

            @Override
            public void onProgress(long bytesRead, long byteCount) {
                // An input that is read again counts again.
                boolean starts = bytesRead < lastRead;
                advance(starts ? bytesRead : bytesRead - lastRead, starts ? byteCount : 0);
                lastRead = bytesRead;
            }
        };
    }

    private synchronized void advance(long moreDone, long moreTotal) {
        done += moreDone;
        total += moreTotal;
        totalIsKnown &= moreTotal >= 0;
        long elapsedNanos = System.nanoTime() - startNanos;
        if (bar == null && !ended && elapsedNanos >= delayNanos) {
            bar = new ProgressBarBuilder()
                    .setInitialMax(totalIsKnown ? total : -1)
                    .startsFrom(0, Duration.ofNanos(elapsedNanos))
                    .setUnit(" MB", 1_000_000)
                    .showSpeed()
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build();
        }
        if (bar != null) {
            bar.maxHint(totalIsKnown ? total : -1).stepTo(done);
        }
    }

    private void draw(String line) {
        synchronized (terminal) {
            if (!ended) {
                terminal.print(CLEAR_LINE + line);
                isShown = true;
            }
        }
    }

    /** What takes the bar off the terminal's line until it is next drawn. The caller holds the terminal's monitor. */
    String eraser() {
        return isShown ? CLEAR_LINE : "";
    }

    synchronized void end() {
        synchronized (terminal) {
            if (bar != null && !ended) {
                terminal.print(CLEAR_LINE);
            }
            ended = true;
            isShown = false;
        }
        if (bar != null) {
            bar.close();
            bar = null;
        }
    }
}
