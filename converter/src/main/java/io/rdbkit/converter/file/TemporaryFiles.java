package io.rdbkit.converter.file;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The unfinished outputs, which are removed when the JVM is told to stop. The one shutdown hook is registered only
 * while there are any, so a long-lived JVM keeps nothing, not even this class's loader.
 */
final class TemporaryFiles {
    private static final Set<Path> FILES = new HashSet<>();
    private static @Nullable Thread hook;
    private static boolean swept;

    private TemporaryFiles() {}

    static synchronized SeekableByteChannel create(Path file, FileAttribute<?>... attributes) throws IOException {
        beforeCreating();
        try {
            SeekableByteChannel channel = Files.newByteChannel(
                    file, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), attributes);
            FILES.add(file);
            return channel;
        } finally {
            removeIdleHook();
        }
    }

    /** Makes a folder for files only, which go with it. */
    static synchronized void createFolder(Path folder) throws IOException {
        beforeCreating();
        try {
            FILES.add(Files.createDirectory(folder));
        } finally {
            removeIdleHook();
        }
    }

    private static void beforeCreating() throws InterruptedIOException {
        if (swept) {
            throw new InterruptedIOException("The program is stopping");
        }
        if (hook == null) {
            addHook();
        }
    }

    /** A new hidden name. It is not made from the target's, which may already be as long as a name can be. */
    static String newName() {
        return ".rdbkit-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp";
    }

    /** Runs a step that a stop of the JVM waits for. */
    static synchronized void runUninterrupted(Step step) throws IOException {
        step.run();
    }

    interface Step {
        void run() throws IOException;
    }

    private static void remove(Path file) throws IOException {
        if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(file)) {
                for (Path child : children) {
                    Files.deleteIfExists(child);
                }
            }
        }
        Files.deleteIfExists(file);
    }

    static void delete(Path file) throws IOException {
        try {
            remove(file);
        } finally {
            forget(file);
        }
    }

    static synchronized boolean isHooked() {
        return hook != null;
    }

    private static synchronized void forget(Path file) {
        FILES.remove(file);
        removeIdleHook();
    }

    private static void addHook() {
        Thread sweeper = new Thread(TemporaryFiles::sweep, "rdbkit-cleanup");
        try {
            Runtime.getRuntime().addShutdownHook(sweeper);
            hook = sweeper;
        } catch (IllegalStateException stopping) {
            // The caller may itself be a shutdown hook, which the JVM lets finish and close its output.
        }
    }

    private static void removeIdleHook() {
        if (hook != null && FILES.isEmpty()) {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
                hook = null;
            } catch (IllegalStateException stopping) {
                // The hook is running, and finds nothing to do.
            }
        }
    }

    private static synchronized void sweep() {
        swept = true;
        for (Path file : FILES) {
            try {
                remove(file);
            } catch (IOException | RuntimeException e) {
                // Nobody is left to tell, and the other files must still go.
            }
        }
    }
}
