package io.rdbkit.converter.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;

/** A temporary file that takes its target's name once it is whole and on the disk. */
final class StagedFile implements Sink {
    /** The JDK copies each write to native memory of the same size, which the thread then keeps. */
    private static final int MAX_WRITE_BYTES = 1 << 20;

    private final Path target;
    private final boolean overwrites;
    private final Path temporary;
    private final SeekableByteChannel channel;
    private final BackgroundSync sync;

    private StagedFile(Path target, boolean overwrites, FileAttribute<?>... attributes) throws IOException {
        this.target = target;
        this.overwrites = overwrites;
        temporary = target.resolveSibling(TemporaryFiles.newName());
        channel = TemporaryFiles.create(temporary, attributes);
        sync = new BackgroundSync(this::force);
    }

    static StagedFile create(Path target, boolean overwrites, Permissions permissions) throws IOException {
        if (!target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return new StagedFile(target, overwrites);
        }
        Set<PosixFilePermission> cautious = permissions.forGroup(null);
        StagedFile file = new StagedFile(target, overwrites, PosixFilePermissions.asFileAttribute(cautious));
        // Only a real file shows which group the folder gives. Making a second one, unlike chmod, honours the umask.
        Set<PosixFilePermission> fitting;
        try {
            fitting = permissions.forGroup(Files.readAttributes(file.temporary, PosixFileAttributes.class)
                    .group());
        } catch (IOException | UnsupportedOperationException unknownGroup) {
            return file;
        }
        if (fitting.equals(cautious)) {
            return file;
        }
        file.close();
        return new StagedFile(target, overwrites, PosixFilePermissions.asFileAttribute(fitting));
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = channel.write(ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, MAX_WRITE_BYTES)));
            done += count;
            sync.grewBy(count);
        }
    }

    @Override
    public void finish() throws IOException {
        sync.finish();
        channel.close();
    }

    private void force() throws IOException {
        if (channel instanceof FileChannel file) {
            file.force(true);
        }
    }

    @Override
    public Optional<Path> temporaryFile() {
        return Optional.of(temporary);
    }

    @Override
    public void commit() throws IOException {
        if (overwrites) {
            replaceTarget();
        } else {
            claimTarget();
        }
        TemporaryFiles.delete(temporary);
        forceFolderOf(target);
    }

    private void replaceTarget() throws IOException {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new IOException("Something that is not a file has appeared under this name");
        }
        try {
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
        } catch (AtomicMoveNotSupportedException e) {
            Files.move(temporary, target, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** A link fails if the name is taken, in one step; a move looks first and renames a moment later. */
    private void claimTarget() throws IOException {
        try {
            Files.createLink(target, temporary);
        } catch (FileAlreadyExistsException e) {
            throw e;
        } catch (IOException | UnsupportedOperationException noHardLinks) {
            Files.move(temporary, target);
        }
    }

    static void forceFolderOf(Path target) {
        try (FileChannel folder = FileChannel.open(requireNonNull(target.getParent()))) {
            folder.force(true);
        } catch (IOException | UnsupportedOperationException e) {
            // Windows and some network file systems cannot force a folder. The file is whole and in place regardless.
        }
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            TemporaryFiles.delete(temporary);
        }
    }
}
