package io.rdbkit.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ProgressTest {
    private static final String CLEAR_LINE = "\r\033[K";

    private final BlockingQueue<String> drawn = new LinkedBlockingQueue<>();
    private final PrintStream terminal = new PrintStream(OutputStream.nullOutputStream(), true, UTF_8) {
        @Override
        public void print(String text) {
            drawn.add(text);
        }
    };

    @Test
    @Timeout(60)
    void showsAllInputsInOneBarAndLeavesNoTrace() throws InterruptedException {
        Progress progress = new Progress(terminal, 0);
        progress.newInput().onProgress(10_000_000, 10_000_000);
        progress.newInput().onProgress(10_000_000, 30_000_000);

        String line;
        do {
            line = drawn.take();
        } while (!line.contains("20/40 MB"));
        assertThat(line).startsWith(CLEAR_LINE).contains("50%").hasSizeLessThanOrEqualTo(80 + CLEAR_LINE.length());

        progress.end();
        assertThat(List.copyOf(drawn)).last().isEqualTo(CLEAR_LINE);
    }

    @Test
    void drawsNothingForACommandThatIsSoonDone() {
        Progress progress = new Progress(terminal, Long.MAX_VALUE);
        progress.newInput().onProgress(1, 2);
        progress.end();
        assertThat(drawn).isEmpty();
    }
}
