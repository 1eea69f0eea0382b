package io.rdbkit.converter.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/**
 * The manifest's new entries, one a line, until the run ends. An entry is on the disk before its output gets its name,
 * so a killed run leaves no output that the next one does not know. The file's lock keeps other runs out.
 */
final class Journal implements Closeable {
    static final String NAME = ".rdbkit-journal";

    private final Path file;
    private final FileChannel channel;

    /** Other file systems, such as a zip's, store a file only when its channel is closed. */
    private final boolean isOnDisk;

    /** Whether an earlier run did not end. */
    final boolean wasLeft;

    Journal(Path folder) throws IOException {
        file = folder.resolve(NAME);
        wasLeft = Files.exists(file);
        isOnDisk = folder.getFileSystem().equals(FileSystems.getDefault());
        FileAttribute<?>[] ownerOnly =
                folder.getFileSystem().supportedFileAttributeViews().contains("posix")
                        ? new FileAttribute<?>[] {
                            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                        }
                        : new FileAttribute<?>[0];
        channel = FileChannel.open(
                file, Set.of(StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE), ownerOnly);
        if (!takeLock()) {
            channel.close();
            throw new FileSystemException(folder.toString(), null, "Another batch is writing here; wait for it to end");
        }
    }

    private boolean takeLock() {
        try {
            // The run that held the lock may have deleted the file since it was opened.
            return channel.tryLock() != null && (!isOnDisk || Files.exists(file));
        } catch (OverlappingFileLockException heldInThisJvm) {
            return false;
        } catch (IOException noLocks) {
            return true; // Some network file systems have none. Outputs are whole or absent regardless.
        }
    }

    /** Reads through the locked channel, because closing any other on this file would release the lock. */
    void replayInto(BatchManifest manifest) throws IOException {
        replay(Channels.newInputStream(channel), manifest);
    }

    static void replay(InputStream journal, BatchManifest manifest) throws IOException {
        BufferedReader lines = new BufferedReader(new InputStreamReader(journal, UTF_8));
        for (String line; (line = lines.readLine()) != null; ) {
            try (JsonParser json = BatchManifest.JSON.createParser(line)) {
                json.nextToken();
                manifest.put(ManifestEntry.read(json));
            } catch (JsonProcessingException torn) {
                // The run was killed before this entry was whole, and so before its output appeared.
            }
        }
    }

    synchronized void append(ManifestEntry entry) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        line.write('\n'); // First, to end a torn line.
        try (JsonGenerator json = BatchManifest.JSON.createGenerator(line)) {
            entry.write(json);
        }
        line.writeTo(Channels.newOutputStream(channel));
        channel.force(false);
    }

    /** For when the manifest holds all that this does. */
    void delete() throws IOException {
        if (!isOnDisk) {
            channel.close();
        }
        Files.deleteIfExists(file);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
