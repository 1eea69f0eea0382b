package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The wrappers that are open round the current position in an input, outermost first. */
final class Layers implements Closeable {
    /** An open wrapper, whose content is {@code stream}. */
    private record Layer(List<String> labels, InputStream stream) {}

    private final List<Layer> open = new ArrayList<>();
    private final WrapperLimits limits;

    Layers(WrapperLimits limits) {
        this.limits = limits;
    }

    int depth() {
        return open.size();
    }

    List<String> labels() {
        return open.stream().flatMap(layer -> layer.labels().stream()).toList();
    }

    Archive openArchive(Wrapper wrapper, Lookahead in) throws IOException {
        checkDepth();
        Archive archive = wrapper == Wrapper.TAR ? new TarArchive(in) : new ZipArchive(in);
        open.add(new Layer(List.of(wrapper.label), archive));
        return archive;
    }

    /** Takes off one compression. */
    Lookahead expand(Wrapper wrapper, Lookahead in) throws IOException {
        checkDepth();
        Wrapper codec = wrapper;
        if (wrapper == Wrapper.VCS) {
            codec = readVcsHeader(new Framing(in, wrapper));
        } else if (Wrapper.startsSkippableFrame(in)) {
            new Framing(in, wrapper).skipSkippableFrames();
            codec = in.has(0, Wrapper.LZ4.magic) ? Wrapper.LZ4 : Wrapper.ZSTD;
        }
        Expander expander = Expander.open(codec, in, limits);
        open.add(
                wrapper == Wrapper.VCS
                        ? new Layer(List.of(wrapper.label, codec.label), expander.ofSingleFrame())
                        : new Layer(List.of(codec.label), expander));
        return new Lookahead(expander);
    }

    /** Valkey's header is {@code VCS}, version 1, the codec, flags 0, and 1 for a snapshot. */
    private static Wrapper readVcsHeader(Framing framing) throws IOException {
        framing.skip(Wrapper.VCS.magic.length());
        byte[] fields = framing.readBytes(4);
        if (fields[0] != 1 || (fields[1] != 1 && fields[1] != 2) || fields[2] != 0 || fields[3] != 1) {
            throw framing.unsupported("version, codec, flags and kind "
                            + HexFormat.ofDelimiter(" ").formatHex(fields))
                    .advise(
                            "Check that rdbkit is as new as the server that wrote it, or save it again without file compression.");
        }
        return fields[1] == 1 ? Wrapper.LZ4 : Wrapper.ZSTD;
    }

    private void checkDepth() throws RdbException {
        if (depth() == WrapperLimits.MAX_DEPTH) {
            throw WrapperLimits.tooDeep();
        }
    }

    void closeDownTo(int depth) throws IOException {
        while (depth() > depth) {
            open.remove(depth() - 1).stream().close();
        }
    }

    @Override
    public void close() throws IOException {
        closeDownTo(0);
    }
}
