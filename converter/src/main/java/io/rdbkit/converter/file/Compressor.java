package io.rdbkit.converter.file;

import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import io.rdbkit.converter.Compression;
import io.rdbkit.reader.source.ZstdLibrary;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.lz4.LZ4FrameOutputStream.BLOCKSIZE;
import net.jpountz.lz4.LZ4FrameOutputStream.FLG;
import net.jpountz.xxhash.XXHashFactory;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZ;
import org.tukaani.xz.XZOutputStream;

/** Compresses an output on its way to a sink. */
final class Compressor {
    private static final int BUFFER_BYTES = 32 << 10;
    /** The usual preset, 6, takes 93 MiB of heap, and this one 9. */
    private static final int XZ_PRESET = 1;

    /** zstd's own choice is four times this, and each worker holds several. */
    private static final int ZSTD_JOB_BYTES = 2 << 20;

    private static final int MAX_ZSTD_WORKERS = 4;
    private static final long HEAP_FOR_EACH_GZIP_THREAD = 8 << 20;

    private final Outlet outlet;
    private final OutputStream stream;

    /** With no threads, it takes least memory. With one or more, its bytes are the same however many. */
    Compressor(Compression compression, Sink sink, int threads) throws IOException {
        outlet = new Outlet(sink);
        // Buffered on both sides: callers may write single bytes, and bzip2 always does.
        stream = new BufferedOutputStream(open(compression, new BufferedOutputStream(outlet, BUFFER_BYTES), threads));
    }

    private static OutputStream open(Compression compression, OutputStream out, int threads) throws IOException {
        return switch (compression) {
            case NONE -> out;
            case GZIP ->
                threads == 0 ? new GZIPOutputStream(out, BUFFER_BYTES) : new ParallelGzip(out, threadsThatFit(threads));
            case ZSTD -> zstd(out, Math.min(threads, MAX_ZSTD_WORKERS));
            // Checksums on blocks, because for one on the content lz4-java picks native code or Unsafe by itself.
            case LZ4 ->
                new LZ4FrameOutputStream(
                        out,
                        BLOCKSIZE.SIZE_256KB,
                        -1,
                        LZ4Factory.safeInstance().fastCompressor(),
                        XXHashFactory.safeInstance().hash32(),
                        FLG.Bits.BLOCK_INDEPENDENCE,
                        FLG.Bits.BLOCK_CHECKSUM);
            case XZ -> new XZOutputStream(out, new LZMA2Options(XZ_PRESET));
            case BZIP2 -> new BZip2CompressorOutputStream(out);
        };
    }

    private static OutputStream zstd(OutputStream out, int workers) throws IOException {
        ZstdLibrary.load();
        ZstdOutputStreamNoFinalizer zstd = new ZstdOutputStreamNoFinalizer(out).setChecksum(true);
        return workers == 0 ? zstd : zstd.setWorkers(workers).setJobSize(ZSTD_JOB_BYTES);
    }

    private static int threadsThatFit(int threads) {
        return (int) Math.max(1, Math.min(threads, Runtime.getRuntime().maxMemory() / HEAP_FOR_EACH_GZIP_THREAD));
    }

    void write(byte[] bytes, int offset, int length) throws IOException {
        stream.write(bytes, offset, length);
    }

    void finish() throws IOException {
        stream.close();
    }

    /** Frees native memory. The trailer goes nowhere, as it would make a part look whole to the reader of a pipe. */
    void abandon() {
        outlet.severed = true;
        try {
            stream.close();
        } catch (IOException e) {
            // xz repeats the failure for which the output is being abandoned.
        }
    }

    private static final class Outlet extends OutputStream {
        private final Sink sink;
        private boolean severed;

        Outlet(Sink sink) {
            this.sink = sink;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (!severed) {
                sink.write(bytes, offset, length);
            }
        }
    }
}
