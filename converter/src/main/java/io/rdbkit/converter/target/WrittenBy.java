package io.rdbkit.converter.target;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Release;
import java.util.List;
import java.util.Optional;

/** Matches a snapshot's header to the targets. */
public final class WrittenBy {
    /** The format of Redis 7.0, which is the default target. */
    private static final int DEFAULT_VERSION = 10;

    private WrittenBy() {}

    /** The release that the file names. Release candidates and builds from source have numbers that fit none. */
    public static Optional<Target> named(FileHeader header) {
        Release release = header.release();
        return Target.all().stream()
                .filter(target -> target.dialect() == header.dialect())
                .filter(target -> target.dialect() == Dialect.KEYDB
                        || (target.isAtLeast(release.major(), release.minor())
                                && !target.isAtLeast(release.major(), release.minor() + 1)))
                .findFirst();
    }

    /** The named release if it writes this header, or else the last that does, or else the oldest of all. */
    public static Target likely(FileHeader header) {
        Target last = Target.all().get(0);
        for (Target target : Target.all()) {
            boolean isFamily = target.dialect() == Dialect.REDIS || target.dialect() == header.dialect();
            last = isFamily && target.rdbVersion() == header.version() ? target : last;
        }
        return named(header)
                .filter(writer -> writer.rdbVersion() == header.version())
                .orElse(last);
    }

    /** Redis 7.0, unless the file's format is newer: then its writer, or the first of its family with that format. */
    public static Target defaultTarget(FileHeader header) {
        int version = Math.max(header.version(), DEFAULT_VERSION);
        List<Target> targets = Target.all().stream()
                .filter(target -> target.rdbVersion() == version)
                .toList();
        return named(header)
                .filter(targets::contains)
                .or(() -> targets.stream()
                        .filter(target -> target.dialect() == header.dialect())
                        .findFirst())
                .orElse(targets.get(0));
    }
}
