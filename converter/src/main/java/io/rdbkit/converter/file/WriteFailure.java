package io.rdbkit.converter.file;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Restates a failure under the name that the user gave, in place of a temporary file's name or of none. */
final class WriteFailure {
    private WriteFailure() {}

    static FileSystemException naming(String name, IOException cause) {
        String reason = cause instanceof FileSystemException known
                ? known.getReason()
                : Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
        FileSystemException failure;
        if (cause instanceof FileAlreadyExistsException) {
            failure = new FileAlreadyExistsException(name, null, "The file exists already");
        } else if (cause instanceof AccessDeniedException) {
            failure = new AccessDeniedException(name, null, Objects.toString(reason, "Permission denied"));
        } else if (cause instanceof NoSuchFileException) {
            failure = new NoSuchFileException(
                    name, null, Objects.toString(reason, "The unfinished file or its folder was removed"));
        } else {
            failure = new FileSystemException(name, null, reason);
        }
        failure.initCause(cause);
        return failure;
    }
}
