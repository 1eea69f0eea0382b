package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** Runs the common commands on a small file, so that the launcher can record the classes that they load and start faster next time. */
public final class Rehearsal {
    /**
     * The start of a version 9 snapshot: an aux field, an expiring string, a set, a hash and a list in ziplists, the
     * hash in LZF, and the header of a string of {@link #LONG_STRING_LENGTH} bytes.
     */
    private static final String SAMPLE = "524544495330303039 fa0161c001 fe00 fb0500 fc00d8c32cbb030000 00 0173 0176"
            + "02 0174 01 0161"
            + "0d 0168 c3 16 1b 0f 1b0000000d0000000200 000161 030b61 e00100 00ff"
            + "0e 016c 01 0e 0e0000000a0000000100 000161 ff"
            + "00 0162 80 00900000";

    /** Enough for the classes that only large files need. */
    private static final int LONG_STRING_LENGTH = 0x900000;

    /** The end opcode, and a checksum that is turned off. */
    private static final String END = "ff 0000000000000000";

    private Rehearsal() {}

    /** Takes no arguments, prints nothing and leaves no file. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("rdbkit-");
        Path in = folder.resolve("in.rdb");
        Path out = folder.resolve("out.rdb");
        try {
            try (OutputStream sample = Files.newOutputStream(in)) {
                sample.write(HexFormat.of().parseHex(SAMPLE.replace(" ", "")));
                sample.write(new byte[LONG_STRING_LENGTH]);
                sample.write(HexFormat.of().parseHex(END.replace(" ", "")));
            }
            run("convert", in.toString(), out.toString());
            run("verify", in.toString());
            run("diff", in.toString(), out.toString());
            run("convert", out.toString(), "--dry-run", "--to", "6.2", "--json");
            run("convert", "--help");
            run("explain", in.toString(), "--key", "h");
            for (String command : List.of("info", "memory")) {
                run(command, in.toString());
            }
            for (String format : List.of("jsonl", "resp", "csv")) {
                run("export", in.toString(), "--format", format);
            }
        } finally {
            Files.deleteIfExists(out);
            Files.deleteIfExists(in);
            Files.delete(folder);
        }
    }

    private static void run(String... arguments) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        if (Main.run(new Console(InputStream.nullInputStream(), nowhere, nowhere), arguments) != ExitCode.DONE) {
            throw new IllegalStateException("could not run " + String.join(" ", arguments));
        }
    }
}
