package io.rdbkit.reader.source;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A zip archive, walked by its local headers so that a pipe or a cut file reads like a whole one. The streaming reader
 * of Commons Compress checks no CRC, takes a cut between members for the end, and holds a stored member of undeclared
 * size in memory; the JDK's refuses that member, and Deflate64, which Windows uses for large files.
 */
final class ZipArchive extends Archive {
    static final String END_MAGIC = "PK\005\006";
    private static final String DIRECTORY_MAGIC = "PK\001\002";
    private static final String END64_MAGIC = "PK\006\006";
    private static final String LOCATOR64_MAGIC = "PK\006\007";

    private final Lookahead in;
    private final Framing framing;
    private @Nullable ZipMember member;
    private long memberCount;

    ZipArchive(Lookahead in) {
        this.in = in;
        framing = new Framing(in, Wrapper.ZIP);
    }

    @Override
    @Nullable
    String nextMember() throws IOException {
        if (member != null) {
            member.skipRest();
            close();
        }
        if (!take(Wrapper.ZIP.magic)) {
            checkDirectory();
            return null;
        }
        member = new ZipMember(in, framing);
        memberCount++;
        return member.name();
    }

    private void checkDirectory() throws IOException {
        long listed = 0;
        for (; take(DIRECTORY_MAGIC); listed++) {
            framing.skip(24);
            long nameExtraAndCommentBytes = framing.readLe(2) + framing.readLe(2) + framing.readLe(2);
            framing.skip(12 + nameExtraAndCommentBytes);
        }
        if (take(END64_MAGIC)) {
            framing.skip(framing.readLe(8));
        }
        if (take(LOCATOR64_MAGIC)) {
            framing.skip(16);
        }
        if (!take(END_MAGIC)) {
            framing.skip(END_MAGIC.length());
            throw framing.damaged("an unknown header");
        }
        framing.skip(16);
        framing.skip(framing.readLe(2));
        if (listed != memberCount) {
            throw framing.damaged(memberCount + " members where the directory lists " + listed);
        }
        framing.expectOnlyPadding();
    }

    private boolean take(String magic) {
        boolean found = in.has(0, magic);
        in.consume(found ? magic.length() : 0);
        return found;
    }

    @Override
    boolean knowsMemberSize() {
        return requireNonNull(member).hasDeclaredSize();
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        return requireNonNull(member).readSome(target, offset, length);
    }

    @Override
    public void close() throws IOException {
        if (member != null) {
            member.close();
            member = null;
        }
    }
}
